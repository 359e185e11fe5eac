package huffman

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"
)

func writeAdaptive[S Symbol](dst io.Writer, a Adaptive, message []S) error {
	w := must(NewAdaptiveWriter(dst, a))
	for _, symbol := range message {
		if err := w.WriteSymbol(int(symbol)); err != nil {
			return err
		}
	}
	return w.Close()
}

func adaptiveStream[S Symbol](a Adaptive, message []S) []byte {
	var stream bytes.Buffer
	return must(&stream, writeAdaptive(&stream, a, message)).Bytes()
}

func readAdaptive[S Symbol](src io.Reader) (message []S, a Adaptive, err error) {
	r, err := NewAdaptiveReader(src)
	if err != nil {
		return nil, a, err
	}
	for {
		symbol, err := r.ReadSymbol()
		if err == io.EOF {
			return message, r.Adaptive(), nil
		} else if err != nil {
			return message, a, err
		}
		message = append(message, S(symbol))
	}
}

var (
	goldenSettings = Adaptive{Size: 256, Interval: 8}
	goldenMessage  = []byte(strings.Repeat("ABRACADABRA, MISSISSIPPI: the quick brown fox jumps over the lazy dog. ", 3))
)

// Streams of version 1 are stored, so the golden file never changes.
func TestAdaptiveGolden(t *testing.T) {
	golden := must(os.ReadFile("testdata/adaptive-v1.bin"))
	if got := adaptiveStream(goldenSettings, goldenMessage); !bytes.Equal(got, golden) {
		t.Errorf("wrote %x, want %x", got, golden)
	}
	src := bytes.NewReader(append(golden, "rest"...))
	got, a, err := readAdaptive[byte](src)
	if err != nil || a != goldenSettings || !bytes.Equal(got, goldenMessage) || src.Len() != len("rest") {
		t.Errorf("read %q with %+v, leaving %d bytes, error %v", got, a, src.Len(), err)
	}
}

func TestAdaptiveFollowsItsDescription(t *testing.T) {
	// Twice the escape (1) and symbol 2 (10). Counts 1, 2, 2 then give the code
	// 10, 11, 0 for the end, the escape and symbol 2. So: 110 110 0 10.
	want := []byte("HUF\x01\x00\x00\x00\x04\x00\x00\x00\x02\xd9\x00")
	want = binary.BigEndian.AppendUint32(want, crc32.ChecksumIEEE(want))
	if got := adaptiveStream(Adaptive{Size: 4, Interval: 2}, []int{2, 2, 2}); !bytes.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestAdaptiveRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := Adaptive{rapid.SampledFrom([]int{1, 2, 5, 256, 1_000_000, math.MaxInt32}).Draw(t, "size"), rapid.IntRange(1, 40).Draw(t, "interval")}
		message := slices.Repeat(rapid.SliceOf(rapid.IntRange(0, a.Size-1)).Draw(t, "message"), 5)
		got, _, err := readAdaptive[int](iotest.OneByteReader(bytes.NewReader(adaptiveStream(a, message))))
		if err != nil || !slices.Equal(got, message) {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}

func TestAdaptiveApproachesTheTwoPassCode(t *testing.T) {
	message := bytes.Repeat(goldenMessage, 200)
	stream := adaptiveStream(Adaptive{Size: 256, Interval: 100}, message)
	if best := measureBest(must(Count(message, 256))).Bits.Int64() / 8; int64(len(stream)) > best*102/100 {
		t.Errorf("%d bytes, against %d in two passes", len(stream), best)
	}
	if got, _, err := readAdaptive[byte](bytes.NewReader(stream)); err != nil || !bytes.Equal(got, message) {
		t.Errorf("got %d bytes, error %v", len(got), err)
	}
}

func TestAdaptiveDamage(t *testing.T) {
	stream := adaptiveStream(goldenSettings, goldenMessage)
	for i := range stream {
		got, _, err := readAdaptive[byte](bytes.NewReader(stream[:i]))
		if !errors.Is(err, io.ErrUnexpectedEOF) || !bytes.HasPrefix(goldenMessage, got) {
			t.Fatalf("cut at %d: got %q, %v", i, got, err)
		}
		_, _, err = readAdaptive[byte](io.MultiReader(bytes.NewReader(stream[:i]), iotest.ErrReader(iotest.ErrTimeout)))
		if err != iotest.ErrTimeout {
			t.Fatalf("failed read at %d: got %v", i, err)
		}
		for bit := range 8 {
			damaged := bytes.Clone(stream)
			damaged[i] ^= 1 << bit
			if _, _, err := readAdaptive[byte](bytes.NewReader(damaged)); !errors.Is(err, ErrCorrupt) && !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Fatalf("bit %d of byte %d flipped: got %v", bit, i, err)
			}
		}
	}
}

func TestAdaptiveWriterErrors(t *testing.T) {
	for _, a := range []Adaptive{{}, {Size: 1}, {Size: -1, Interval: 1}} {
		if _, err := NewAdaptiveWriter(io.Discard, a); err == nil {
			t.Errorf("%+v was accepted", a)
		}
	}
	w := must(NewAdaptiveWriter(io.Discard, goldenSettings))
	for _, symbol := range []int{-1, 256} {
		if err := w.WriteSymbol(symbol); !errors.Is(err, ErrNoCodeword) {
			t.Errorf("symbol %d: got %v", symbol, err)
		}
	}
	if first, second, late := w.Close(), w.Close(), w.WriteSymbol(0); first != nil || second != nil || late == nil {
		t.Errorf("Close, Close, WriteSymbol: got %v, %v, %v", first, second, late)
	}
	r, broken := io.Pipe()
	r.Close()
	for _, times := range []int{1, 50} {
		if err := writeAdaptive(broken, goldenSettings, bytes.Repeat(goldenMessage, times)); err != io.ErrClosedPipe {
			t.Errorf("failed write: got %v", err)
		}
	}
}

// A message has only one stream, so whatever is accepted must be written again
// byte for byte.
func FuzzAdaptiveReader(f *testing.F) {
	f.Add(adaptiveStream(goldenSettings, goldenMessage))
	f.Add(adaptiveStream(Adaptive{Size: 1, Interval: 1}, []int{0, 0}))
	f.Fuzz(func(t *testing.T, stream []byte) {
		stream = stream[:min(len(stream), 1024):min(len(stream), 1024)]
		// A right checksum lets changed streams get as far as being accepted.
		stream = binary.BigEndian.AppendUint32(stream, crc32.ChecksumIEEE(stream))
		message, a, err := readAdaptive[int](bytes.NewReader(stream))
		if err == nil && !bytes.HasPrefix(stream, adaptiveStream(a, message)) {
			t.Errorf("accepted a stream that the writer would not make of %v", message)
		}
		if err != nil && !errors.Is(err, ErrCorrupt) && !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("got %v", err)
		}
	})
}
