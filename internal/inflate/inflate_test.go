package inflate

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/lookahead"
	"github.com/gzx/gzx/internal/testkit/guard"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/streamgen"
)

func compress(t *testing.T, data []byte, level int) []byte {
	var stream bytes.Buffer
	w, err := flate.NewWriter(&stream, level)
	if err == nil {
		_, err = w.Write(data)
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return stream.Bytes()
}

// bytewise hides a reader's type, so that only the careful loop runs.
type bytewise struct{ *bytes.Reader }

func readAll(z *Stream) (data []byte, err error) {
	for err == nil {
		var piece []byte
		piece, err = z.Next(0)
		data = append(data, piece...)
	}
	if err == io.EOF {
		err = nil
	}
	return data, err
}

// wantLoopsAgree decodes stream with the careful loop, then with the fast loop
// and the kernel, each between unreadable pages and with room for just the output.
func wantLoopsAgree(t *testing.T, stream []byte) ([]byte, error) {
	t.Helper()
	var src lookahead.Source
	var z Stream
	src.Reset(bytewise{bytes.NewReader(stream)})
	z.Reset(&src, nil)
	want, wantErr := readAll(&z)

	for _, side := range guard.Sides {
		in, room := guard.Copy(t, side, stream), guard.Copy(t, side, make([]byte, len(want)))
		check := func() {
			got, end, err := Append(room[:0], in, 0, math.MaxInt)
			if !bytes.Equal(got, want) || !reflect.DeepEqual(err, wantErr) || err == nil && int64(end) != src.Offset() {
				t.Fatalf("kernel %v: %d bytes and %v, but the careful loop gives %d and %v", kernel.Enabled, len(got), err, len(want), wantErr)
			}
		}
		check()
		kernel.Without(check)
	}
	return want, wantErr
}

func TestLoopsAgreeOnEveryShortPeriod(t *testing.T) {
	for period := 1; period <= 70; period++ {
		var data []byte
		for length := period + 3; length < period+300; length += 1 + length/16 {
			data = append(data, bytes.Repeat(sample.Random(period, uint64(length)), 300)[:length]...)
		}
		if got, err := wantLoopsAgree(t, compress(t, data, 9)); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("period %d: wrong data, %v", period, err)
		}
	}
}

func TestLoopsAgreeNearTheEnds(t *testing.T) {
	text := sample.Text(20_000, 1)
	for tail := 0; tail < 400; tail += 1 + tail/100*6 {
		for _, data := range [][]byte{text[:tail], append(text[:len(text):len(text)], text[:tail]...)} {
			if got, err := wantLoopsAgree(t, compress(t, data, 6)); err != nil || !bytes.Equal(got, data) {
				t.Fatalf("%d bytes: wrong data, %v", len(data), err)
			}
		}
	}
}

func TestResumeFromEveryCheckpoint(t *testing.T) {
	data := sample.Mixed(200_000, 1)
	for _, level := range []int{flate.NoCompression, flate.HuffmanOnly, 6} {
		stream := compress(t, data, level)
		var src, resumedSrc lookahead.Source
		var z, resumed Stream
		src.Reset(bytes.NewReader(stream))
		z.Reset(&src, nil)
		checkpoints := 0
		for done := 0; done < len(data); {
			if at, ok := z.Checkpoint(); ok {
				checkpoints++
				if err := resumed.Resume(&resumedSrc, bytes.NewReader(stream), at, z.Window()); err != nil {
					t.Fatal(err)
				}
				if rest, err := readAll(&resumed); err != nil || !bytes.Equal(rest, data[done:]) {
					t.Fatalf("level %d, from %+v: wrong data, %v", level, at, err)
				}
			}
			const hint = 9000
			piece, err := z.Next(hint)
			if done += len(piece); err != nil && done < len(data) || len(piece) > hint+format.MaxMatch {
				t.Fatalf("a piece of %d bytes, %v", len(piece), err)
			}
		}
		if checkpoints < 20 {
			t.Errorf("level %d: only %d checkpoints", level, checkpoints)
		}
	}
}

func TestResumeRefusesForgedCheckpoints(t *testing.T) {
	stored := bytes.NewReader(compress(t, []byte("abc"), flate.NoCompression))
	for _, at := range []Checkpoint{{-8, 0}, {8, 0}, {0, 8}, {0, 41}, {0, 800}, {0, math.MaxInt64}, {math.MaxInt64, math.MaxInt64}} {
		if err := new(Stream).Resume(new(lookahead.Source), stored, at, nil); err == nil {
			t.Errorf("%+v was accepted", at)
		}
	}
}

// mostSubtableEntries searches all complete codes of up to so many symbols for
// the one whose subtables are largest.
func mostSubtableEntries(symbols, rootBits int) int {
	// Codewords are placed in order, so each subtable is as deep as its last.
	// A state is the current length, the patterns of it that are free, and the
	// symbols left.
	type state struct{ length, free, left int }
	memo := map[state]int{}
	var most func(s state) int
	most = func(s state) int {
		if s.free == 0 {
			return 0
		}
		if s.free > s.left || s.length > format.MaxCodeBits {
			return math.MinInt / 2
		}
		best, ok := memo[s]
		if !ok {
			best = most(state{s.length, s.free - 1, s.left - 1})
			if size := 1 << max(0, s.length-rootBits); size > 1 && (s.free-1)%size == 0 {
				best += size // that codeword completed a subtable
			}
			best = max(best, most(state{s.length + 1, 2 * s.free, s.left}))
			memo[s] = best
		}
		return best
	}
	return most(state{1, 2, symbols})
}

func TestTablesHaveRoomForEveryCode(t *testing.T) {
	if testing.Short() {
		t.Skip("an exhaustive search")
	}
	const overread = 17 // entries that a kernel's 128-byte load can reach past its own
	got := []int{
		mostSubtableEntries(format.LitLenSymbols, narrowRootBits),
		mostSubtableEntries(format.LitLenSymbols, middleRootBits),
		mostSubtableEntries(format.LitLenSymbols, wideRootBits),
		mostSubtableEntries(format.DistSymbols, distRootBits),
	}
	if slices.Max(got[:3])+overread > litLenTableSize-1<<wideRootBits || got[3]+overread > distTableSize-1<<distRootBits || slices.Min(got) < 100 {
		t.Errorf("subtables need %v entries", got)
	}
	t.Log(got)
}

func TestLoopsAgreeOnUnusualStreams(t *testing.T) {
	seeds := uint64(40)
	if testing.Short() {
		seeds = 4
	}
	for seed := range seeds {
		stream, plain := streamgen.Generate(seed, 100_000)
		if got, err := wantLoopsAgree(t, stream); err != nil || !bytes.Equal(got, plain) {
			t.Fatalf("seed %d: wrong data, %v", seed, err)
		}
		for i := range 4 {
			at := len(stream) * (4 - i) / 5
			wantLoopsAgree(t, stream[:at])
			stream[at] ^= 1 << i
			wantLoopsAgree(t, stream)
		}
	}
}
