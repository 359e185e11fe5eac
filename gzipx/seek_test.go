package gzipx_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
	"github.com/gzx/gzx/lz77"
)

func run(t testing.TB, input []byte, program string, args ...string) []byte {
	t.Helper()
	cmd := exec.Command(testenv.Program(t, program), args...)
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %v: %v: %s", program, args, err, &stderr)
	}
	return out
}

func indexOf(file []byte, spacing int) []byte {
	var index bytes.Buffer
	must(0, gzipx.WriteIndex(&index, bytes.NewReader(file), spacing))
	return index.Bytes()
}

func open(file, index []byte) (*gzipx.File, error) {
	return gzipx.Open(bytes.NewReader(file), bytes.NewReader(index), gzipx.Options{Workers: 2})
}

// wantRanges reads f whole, and at random from two goroutines.
func wantRanges(t *testing.T, f *gzipx.File, data []byte) {
	t.Helper()
	var whole bytes.Buffer
	if _, err := f.WriteTo(&whole); err != nil || !bytes.Equal(whole.Bytes(), data) || f.Size() != int64(len(data)) {
		t.Fatalf("WriteTo: %d of %d bytes, %v", whole.Len(), len(data), err)
	}
	var wg sync.WaitGroup
	for seed := range uint64(2) {
		wg.Go(func() {
			rng := rand.New(rand.NewPCG(seed, 0))
			for range 25 {
				offset, p := rng.IntN(len(data)+1), make([]byte, 1+rng.IntN(40_000))
				n, err := f.ReadAt(p, int64(offset))
				if !bytes.Equal(p[:n], data[offset:min(len(data), offset+len(p))]) || (n < len(p)) != (err == io.EOF) || n == len(p) && err != nil {
					t.Errorf("ReadAt(%d bytes, %d): %d, %v", len(p), offset, n, err)
				}
			}
		})
	}
	wg.Wait()
}

// oneBlock returns a member whose data is all in one block.
func oneBlock(data []byte, kind deflate.BlockType) []byte {
	file := bytes.NewBuffer(member("")[:10])
	must(0, deflate.NewBlockWriter(file).WriteBlock(lz77.Tokenize(data), kind, true))
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(file.Bytes(), crc32.ChecksumIEEE(data)), uint32(len(data)))
}

func TestIndexAnyFile(t *testing.T) {
	data := sample.Mixed(400_000, 1)
	var members []byte
	for rest, size := data, 0; len(rest) > 0; size = (size*7 + 13) % 30_000 {
		n := min(size, len(rest))
		members, rest = append(must(gzipx.Compress(members, rest[:n], 1)), member("")...), rest[n:]
	}
	files := map[string]func(*testing.T) []byte{
		"gzx":     func(*testing.T) []byte { return must(gzipx.Compress(nil, data, 6)) },
		"stored":  func(*testing.T) []byte { return oneBlock(data, deflate.Stored) },
		"fixed":   func(*testing.T) []byte { return oneBlock(data, deflate.Fixed) },
		"dynamic": func(*testing.T) []byte { return oneBlock(data, deflate.Dynamic) },
		"members": func(*testing.T) []byte { return append(members, 0, 0, 0) },
	}
	for _, program := range []string{"gzip", "pigz", "igzip", "bgzip"} {
		files[program] = func(t *testing.T) []byte { return run(t, data, program, "-c") }
	}
	for name, make := range files {
		t.Run(name, func(t *testing.T) {
			file := make(t)
			for _, spacing := range []int{0, 4096, 50_000} {
				index := indexOf(file, spacing)
				if count := binary.LittleEndian.Uint64(index[len(index)-24:]); spacing > 0 && int(count) < len(data)/(spacing+1000) {
					t.Errorf("spacing %d: only %d checkpoints", spacing, count)
				}
				wantRanges(t, must(open(file, index)), data)
			}
		})
	}
}

func TestDefaultSpacingFollowsTheData(t *testing.T) {
	if testing.Short() {
		t.Skip("needs several spans of the default size")
	}
	const size = 9 << 20
	for _, c := range []struct {
		name  string
		data  []byte
		spans uint64
	}{{"log", sample.Log(size, 1), 9}, {"text", sample.Text(size, 1), 5}, {"noise", sample.Random(size, 1), 3}} {
		file := must(gzipx.Compress(nil, c.data, 1))
		index := indexOf(file, 0)
		if spans := binary.LittleEndian.Uint64(index[len(index)-24:]) - 1; spans < c.spans || len(index) > size*8/1000 {
			t.Errorf("%s: %d spans in %d bytes, want at least %d in under 0.8 %%", c.name, spans, len(index), c.spans)
		}
		wantRanges(t, must(open(file, index)), c.data)
	}
}

// Such spans outgrow the buffer that they begin to be decoded into.
func TestSpansLargerThanTheDefault(t *testing.T) {
	if testing.Short() {
		t.Skip("needs several spans above the default size")
	}
	data := sample.Log(16<<20, 1)
	file := must(gzipx.Compress(nil, data, 1))
	wantRanges(t, must(open(file, indexOf(file, 5<<20))), data)
}

// A first read inside a span is copied out as it is decoded, ahead of the check.
func TestRefusedReadLeavesNoBytes(t *testing.T) {
	file := must(gzipx.Compress(nil, sample.Text(20_000, 1), 0))
	index := indexOf(file, 0)
	file[10_000] ^= 1
	p := make([]byte, 1000)
	if n, err := must(open(file, index)).ReadAt(p, 9500); n != 0 || !errors.Is(err, gzipx.ErrIndex) || slices.Max(p) != 0 {
		t.Errorf("%d bytes and %v, leaving %.20q", n, err, p)
	}
}

func TestFileIsAReadSeeker(t *testing.T) {
	for _, data := range [][]byte{nil, sample.Text(20_000, 1)} {
		file := member(string(data))
		f := must(open(file, indexOf(file, 4096)))
		if err := iotest.TestReader(f, data); err != nil {
			t.Error(err)
		}
		for _, offset := range []int{0, len(data) / 2, len(data), len(data) + 1} {
			must(f.Seek(int64(offset), io.SeekStart))
			var rest bytes.Buffer
			if must(f.WriteTo(&rest)); !bytes.Equal(rest.Bytes(), data[min(offset, len(data)):]) {
				t.Errorf("WriteTo from %d: wrong data", offset)
			}
		}
	}
}

func TestIndexOfAFileWithTrailingData(t *testing.T) {
	file := append(member("data"), "TAIL"...)
	var index bytes.Buffer
	if err := gzipx.WriteIndex(&index, bytes.NewReader(file), 0); err != gzipx.ErrTrailingData {
		t.Fatal(err)
	}
	f := must(open(file, index.Bytes()))
	if wantRanges(t, f, []byte("data")); f.InputSize() != int64(len(file)-4) {
		t.Errorf("the members end at %d", f.InputSize())
	}
}

// rightOrRefused reads every part of a file, and reports whether any was refused.
func rightOrRefused(t *testing.T, f *gzipx.File, err error, data []byte) (refused bool) {
	t.Helper()
	p := make([]byte, 3000)
	for offset := 0; f != nil && offset+len(p) <= len(data); offset += len(p) {
		n, readErr := f.ReadAt(p, int64(offset))
		if err = errors.Join(err, readErr); !bytes.Equal(p[:n], data[offset:offset+n]) {
			t.Fatalf("wrong bytes at %d", offset)
		}
	}
	if f != nil {
		_, wholeErr := f.WriteTo(io.Discard)
		err = errors.Join(err, wholeErr)
	}
	if err != nil && !errors.Is(err, gzipx.ErrIndex) {
		t.Fatalf("the error does not wrap ErrIndex: %v", err)
	}
	return err != nil
}

func TestDamageNeverGivesWrongBytes(t *testing.T) {
	data := sample.Text(36_000, 1)
	file := slices.Concat(member(string(data[:20_000])), member(string(data[20_000:])))
	index := indexOf(file, 8192)
	step := 37
	if testing.Short() {
		step = 997
	}
	for at := 0; at < len(index); at += max(1, min(step, (len(index)-at)/100)) {
		damaged := bytes.Clone(index)
		damaged[at] ^= 1
		f, err := open(file, damaged)
		// A window may be damaged where no match refers to it.
		if refused := rightOrRefused(t, f, err, data); !refused && (at < 12 || at >= len(index)-24-6*40) {
			t.Errorf("damage at byte %d of the index went unnoticed", at)
		}
		if _, err := open(file, index[:at]); !errors.Is(err, gzipx.ErrIndex) {
			t.Errorf("an index cut at %d: %v", at, err)
		}
	}
	for at := 0; at < len(file); at += step {
		damaged := bytes.Clone(file)
		damaged[at] ^= 1
		f, err := open(damaged, index)
		_, serialErr := gzipx.Decompress(nil, damaged, len(data))
		if refused := rightOrRefused(t, f, err, data); !refused && serialErr != nil {
			t.Errorf("damage at byte %d of the file went unnoticed", at)
		}
	}
	if _, err := open(append(bytes.Clone(file), member("more")...), index); !errors.Is(err, gzipx.ErrIndex) {
		t.Errorf("a stale index: %v", err)
	}
}

// The golden pair was written by the first release, and must always open.
func TestIndexVersion1(t *testing.T) {
	file, index := must(os.ReadFile("../testdata/index-v1.gz")), must(os.ReadFile("../testdata/index-v1.gz.gzx"))
	data := must(gzipx.Decompress(nil, file, 1<<20))
	if len(data) != 30_000 || crc32.ChecksumIEEE(data) != 0x77835ebf {
		t.Fatalf("%d bytes with CRC %#x", len(data), crc32.ChecksumIEEE(data))
	}
	wantRanges(t, must(open(file, index)), data)
}

func TestSeekPast4GiB(t *testing.T) {
	if !*huge {
		t.Skip("needs -huge")
	}
	const size = 4<<30 + 50<<20
	for _, level := range []int{0, 1} {
		out := must(os.Create(filepath.Join(t.TempDir(), "huge.gz")))
		defer out.Close()
		w := must(gzipx.NewWriterOptions(out, level, gzipx.Options{Workers: 2}))
		must(io.Copy(w, io.NewSectionReader(pattern{}, 0, size)))
		must(0, w.Close())
		file := io.NewSectionReader(out, 0, must(out.Stat()).Size())
		var index bytes.Buffer
		must(0, gzipx.WriteIndex(&index, file, 0))
		f := must(gzipx.Open(file, bytes.NewReader(index.Bytes()), gzipx.Options{}))
		got, want := make([]byte, 200_000), make([]byte, 200_000)
		for _, offset := range []int64{1<<31 - 100, 1<<32 - 100, 1<<32 + 20<<20, size - 200_000} {
			must(f.ReadAt(got, offset))
			if must(pattern{}.ReadAt(want, offset)); !bytes.Equal(got, want) {
				t.Errorf("level %d: wrong data at %d", level, offset)
			}
		}
	}
}

// FuzzIndex feeds both index parsers. It mends the table's checksum, or no
// change would get past that. A forged index may then move a span's bytes to
// another offset, so only a whole-file read is held to the data.
func FuzzIndex(f *testing.F) {
	data := sample.Log(14_000, 1)
	file := slices.Concat(member(string(data[:9000])), member(string(data[9000:])))
	blocks := bgzf(data, 1, 4000)
	var gzi bytes.Buffer
	must(0, gzipx.WriteGZI(&gzi, bytes.NewReader(blocks)))
	f.Add(indexOf(file, 4096))
	f.Add(indexOf(file, 0))
	f.Add(gzi.Bytes())
	f.Fuzz(func(t *testing.T, index []byte) {
		index = bytes.Clone(index)
		if n := len(index); n >= 36 {
			if count := binary.LittleEndian.Uint64(index[n-24:]); count <= uint64(n-36)/40 {
				binary.LittleEndian.PutUint32(index[n-4:], crc32.ChecksumIEEE(index[n-24-int(count)*40:n-4]))
			}
		}
		indexed, err := open(file, index)
		if err != nil {
			indexed, err = gzipx.OpenGZI(bytes.NewReader(blocks), bytes.NewReader(index), gzipx.Options{})
		}
		if err == nil {
			_, _ = indexed.ReadAt(make([]byte, 100), indexed.Size()/2)
			var got bytes.Buffer
			if _, err = indexed.WriteTo(&got); !bytes.HasPrefix(data, got.Bytes()) {
				t.Fatal("wrong bytes")
			}
		}
		if err != nil && !errors.Is(err, gzipx.ErrIndex) {
			t.Fatalf("the error does not wrap ErrIndex: %v", err)
		}
	})
}
