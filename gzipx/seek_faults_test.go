package gzipx_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// A hookedFile calls before ahead of each read, and fails if that does.
type hookedFile struct {
	*bytes.Reader
	before func(size int) error
}

func (f hookedFile) ReadAt(p []byte, offset int64) (int, error) {
	if err := f.before(len(p)); err != nil {
		return 0, err
	}
	return f.Reader.ReadAt(p, offset)
}

// checkpointBits returns where in the gzip file each checkpoint of an index is.
func checkpointBits(index []byte) (bits []int) {
	count := int(binary.LittleEndian.Uint64(index[len(index)-24:]))
	for i := range count {
		bits = append(bits, int(binary.LittleEndian.Uint64(index[len(index)-24-40*(count-i)+16:])))
	}
	return bits
}

// Flushes put bits with no output, those of empty blocks, beside each checkpoint.
func TestEveryBitNearACheckpointIsChecked(t *testing.T) {
	lines := 900
	if testing.Short() {
		lines = 450
	}
	var packed bytes.Buffer
	w := gzipx.NewWriter(&packed)
	for i := range lines {
		fmt.Fprintf(w, "line %26d\n", i*i) // of 32 bytes, so that spans end with one
		must(0, w.Flush())
	}
	must(0, w.Close())
	file := packed.Bytes()
	index := indexOf(file, 4096)
	f, refused := must(open(file, index)), 0
	bits := checkpointBits(index)
	for _, checkpoint := range bits[1 : len(bits)-1] {
		for bit := checkpoint - 60; bit < checkpoint+60; bit++ {
			file[bit/8] ^= 1 << (bit % 8)
			_, want := gzipx.Decompress(nil, file, 1<<20)
			must(f.Seek(0, io.SeekStart))
			if _, err := f.WriteTo(io.Discard); want != nil && err == nil {
				t.Fatalf("the index hides a flip of bit %d: %v", bit, want)
			} else if err != nil {
				refused++
			}
			file[bit/8] ^= 1 << (bit % 8)
		}
	}
	if refused < 100 {
		t.Errorf("only %d flips were refused", refused)
	}
}

// useFile opens a file of either kind and reads it in each way. All the reads of
// the file and its index pass through before.
func useFile(file, index []byte, gzi bool, workers int, before func(int) error) error {
	open := gzipx.Open
	if gzi {
		open = gzipx.OpenGZI
	}
	f, err := open(hookedFile{bytes.NewReader(file), before}, hookedFile{bytes.NewReader(index), before}, gzipx.Options{Workers: workers})
	if err == nil {
		_, err = f.ReadAt(make([]byte, 5000), 9000)
	}
	if err == nil {
		_, err = f.WriteTo(io.Discard)
	}
	return err
}

func TestAFailingSourceIsNoBadIndex(t *testing.T) {
	data := sample.Text(20_000, 1)
	for gzi, file := range map[bool][]byte{false: member(string(data)), true: bgzf(data, 1, 5000)} {
		index := indexOf(file, 4096)
		if gzi {
			index = gziOf(file)
		}
		for _, failure := range []error{context.Canceled, io.ErrUnexpectedEOF} {
			for good := int64(0); ; good++ {
				var reads atomic.Int64
				err := useFile(file, index, gzi, 1, func(int) error {
					if reads.Add(1) == good+1 {
						return failure
					}
					return nil
				})
				if reads.Load() <= good {
					break
				}
				if err != failure {
					t.Fatalf("gzi %v, read %d fails with %v: got %v", gzi, good, failure, err)
				}
			}
		}
	}
}

// panicOf returns what f panics with.
func panicOf(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func TestAPanicInAFilesSourceReachesTheCaller(t *testing.T) {
	before := runtime.NumGoroutine()
	file := member(string(sample.Text(40_000, 1)))
	index := indexOf(file, 4096)
	for workers := 1; workers <= 3; workers++ {
		for good := range int64(20) {
			var reads atomic.Int64
			got := panicOf(func() {
				_ = useFile(file, index, false, workers, func(int) error {
					if reads.Add(1) > good {
						panic("source")
					}
					return nil
				})
			})
			if got != "source" {
				t.Fatalf("%d workers, after %d reads: recovered %v", workers, good, got)
			}
		}
	}
	wantGoroutines(t, before)
}

func TestReadersShareAFile(t *testing.T) {
	const spacing, piece = 128 << 10, 32 << 10
	for _, c := range []struct{ readers, cached, each int }{{4, 0, spacing}, {8, 0, 2 * spacing}, {8, 0, 2*spacing - 5000}, {12, 12, spacing}} {
		data := sample.Random(c.readers*c.each, 1)
		file := must(gzipx.Compress(nil, data, 0))
		var read atomic.Int64
		counted := hookedFile{bytes.NewReader(file), func(n int) error { read.Add(int64(n)); return nil }}
		f := must(gzipx.Open(counted, bytes.NewReader(indexOf(file, spacing)), gzipx.Options{CachedSpans: c.cached}))
		must(f.WriteTo(io.Discard))
		once, got := read.Swap(0), make([]byte, len(data))
		// All the readers take each step together, which is the hardest order.
		for done := 0; done < c.each; done += piece {
			var wg sync.WaitGroup
			for reader := range c.readers {
				at := reader*c.each + done
				wg.Go(func() { must(f.ReadAt(got[at:at+min(piece, c.each-done)], int64(at))) })
			}
			wg.Wait()
		}
		// A span that two readers have parts of may be decoded by both.
		allowed := once * 11 / 10
		if c.each%spacing != 0 {
			allowed = once * 16 / 10
		}
		if read.Load() > allowed || !bytes.Equal(got, data) {
			t.Errorf("%+v: %d bytes were read, where one pass takes %d", c, read.Load(), once)
		}
	}
}

func TestOneReaderHoldsOneSpan(t *testing.T) {
	const spacing = 256 << 10
	file := must(gzipx.Compress(nil, make([]byte, 10*spacing), 1))
	f := must(open(file, indexOf(file, spacing)))
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties pools
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heap()
	must(io.Copy(io.Discard, struct{ io.Reader }{f}))
	if held := heap() - before; held > 2*spacing {
		t.Errorf("%d bytes are held", held)
	}
	runtime.KeepAlive(f)
}

func TestLastSpanEndsWithTheFile(t *testing.T) {
	data := sample.Text(2*4096, 1)
	for _, file := range [][]byte{oneBlock(data, deflate.Stored), member(string(data)), bgzf(data, 1, 4096)} {
		wantRanges(t, must(open(file, indexOf(file, 4096))), data)
	}
}

func TestNilIsAnErrorForSeeking(t *testing.T) {
	file := bgzf([]byte("data"), 1, 4)
	r, index := bytes.NewReader(file), indexOf(file, 0)
	_, noIndex := gzipx.Open(r, nil, gzipx.Options{})
	_, noFile := gzipx.OpenGZI(nil, r, gzipx.Options{})
	_, noDestination := must(open(file, index)).WriteTo(nil)
	for i, err := range []error{
		noIndex, noFile, noDestination,
		gzipx.WriteIndex(nil, r, 0), gzipx.WriteIndex(io.Discard, nil, 0), gzipx.WriteGZI(nil, r), gzipx.WriteGZI(io.Discard, nil),
		gzipx.Recover(nil, r, nil, gzipx.Options{}, nil), gzipx.Recover(io.Discard, nil, nil, gzipx.Options{}, nil),
	} {
		if err == nil {
			t.Errorf("call %d gives no error", i)
		}
	}
}
