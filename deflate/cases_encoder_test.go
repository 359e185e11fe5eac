package deflate_test

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"errors"
	"flag"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// These tests rule out kinds of fault that other encoders have shipped.

var huge = flag.Bool("huge", false, "run the cases of several GiB")

var allLevels = []int{-2, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}

// quickLevels has one level of each method.
var quickLevels = []int{-2, 0, 1, 2, 6, 10}

func compress(t *testing.T, data []byte, level int, opts deflate.Options) []byte {
	t.Helper()
	var stream bytes.Buffer
	w := must(deflate.NewWriterOptions(&stream, level, opts))
	must(w.Write(data))
	must(0, w.Close())
	if got, err := io.ReadAll(flate.NewReaderDict(bytes.NewReader(stream.Bytes()), opts.Dict)); err != nil || !bytes.Equal(got, data) {
		t.Fatalf("level %d, %d bytes: compress/flate reads %d bytes, %v", level, len(data), len(got), err)
	}
	if stream.Len() > deflate.Bound(len(data)) {
		t.Errorf("level %d: %d bytes became %d, above the bound", level, len(data), stream.Len())
	}
	return stream.Bytes()
}

func TestRandomDataStaysWithinTheBound(t *testing.T) {
	data := sample.Random(600_000, 1)
	for _, size := range []int{0, 1, 2, 300, 65_535, 65_536, 262_141, len(data)} {
		for _, level := range allLevels {
			if size < 70_000 && (size < 1000 || !testing.Short()) || level < 2 {
				compress(t, data[:size], level, deflate.Options{})
				compress(t, data[:size], level, deflate.Options{Dict: []byte("not part of the data"), Rsyncable: true, Strategy: deflate.StrategyFixed})
			}
		}
	}
}

func TestRuns(t *testing.T) {
	step, largest := 1, 4<<20
	if testing.Short() {
		step, largest = 37, 1<<10
	}
	run := bytes.Repeat([]byte{'z'}, largest+1)
	var sizes []int
	for size := 0; size <= 600; size += step {
		sizes = append(sizes, size)
	}
	for size := 1 << 10; size <= largest; size *= 2 {
		sizes = append(sizes, size-1, size, size+1)
	}
	var wg sync.WaitGroup
	for _, level := range allLevels {
		wg.Go(func() {
			var stream, got []byte
			for _, size := range sizes {
				if level > 10 && size > 1<<20+1 && !*huge {
					break
				}
				stream = must(deflate.Compress(stream[:0], run[:size], level))
				if got = must(deflate.Decompress(got[:0], stream, size)); !bytes.Equal(got, run[:size]) {
					t.Errorf("level %d, %d bytes: wrong data", level, size)
				}
			}
		})
	}
	wg.Wait()
}

func TestReusedWriterIsAsNew(t *testing.T) {
	data := sample.Mixed(5000, 1)
	for _, level := range allLevels {
		opts := deflate.Options{Dict: data[:300], Workers: level & 3}
		w := must(deflate.NewWriterOptions(io.Discard, level, opts))
		must(w.Write(sample.Mixed(70_000, 2)))
		must(0, w.Flush())
		for range 70_000 {
			w.Reset(io.Discard)
		}
		var stream bytes.Buffer
		w.Reset(&stream)
		must(w.Write(data))
		if must(0, w.Close()); !bytes.Equal(stream.Bytes(), compress(t, data, level, opts)) {
			t.Errorf("level %d: a used Writer gives other bytes", level)
		}
	}
}

func TestOutputDependsOnlyOnInputAndOptions(t *testing.T) {
	data := sample.Mixed(1_100_000, 1)
	if testing.Short() {
		data = data[:540_000]
	}
	for _, level := range quickLevels {
		for _, rsyncable := range []bool{false, true} {
			write := func(workers, size int) []byte {
				var stream bytes.Buffer
				w := must(deflate.NewWriterOptions(&stream, level, deflate.Options{Workers: workers, Rsyncable: rsyncable}))
				for _, part := range [][]byte{data[:1000], data[1000:262_140], data[262_140:]} {
					for piece := range slices.Chunk(part, size) {
						must(w.Write(piece))
					}
					must(0, w.Flush())
				}
				must(0, w.Close())
				return stream.Bytes()
			}
			want := write(1, len(data))
			if !bytes.Equal(write(3, 7), want) || !bytes.Equal(must(deflate.Decompress(nil, want, len(data))), data) {
				t.Errorf("level %d, rsyncable %v: the bytes differ or are wrong", level, rsyncable)
			}
		}
		if !bytes.Equal(must(deflate.Compress([]byte("kept"), data, level)), append([]byte("kept"), compress(t, data, level, deflate.Options{Workers: 2})...)) {
			t.Errorf("level %d: Compress and a Writer differ", level)
		}
	}
}

func TestEachFlushedPrefixDecodes(t *testing.T) {
	data := sample.Mixed(65_537, 1)
	for _, level := range quickLevels {
		for _, at := range []int{0, 65_535, 65_536, 65_537} {
			var stream bytes.Buffer
			w := must(deflate.NewWriter(&stream, level))
			for _, part := range [][]byte{data[:at], data[at:]} {
				must(w.Write(part))
				must(0, w.Flush())
				got, err := deflate.Decompress(nil, stream.Bytes(), len(data))
				if err != io.ErrUnexpectedEOF || !bytes.HasSuffix(got, part) || !bytes.HasPrefix(data, got) || len(got) < at || !bytes.HasSuffix(stream.Bytes(), []byte{0, 0, 0xff, 0xff}) {
					t.Errorf("level %d, Flush at %d: %d bytes, %v", level, at, len(got), err)
				}
			}
		}
	}
}

func TestHistorySurvivesFlush(t *testing.T) {
	a := sample.Random(1<<10, 1)
	for _, level := range allLevels[2:] {
		var stream bytes.Buffer
		w, before := must(deflate.NewWriter(&stream, level)), 0
		for _, part := range [][]byte{a, []byte("0123456789"), a} {
			before = stream.Len()
			must(w.Write(part))
			must(0, w.Flush())
		}
		if cost := stream.Len() - before; cost > 48 {
			t.Errorf("level %d: the repeat cost %d bytes", level, cost)
		}
	}
}

func TestBase64IsNeverStored(t *testing.T) {
	text := base64.StdEncoding.AppendEncode(nil, sample.Random(3<<18, 1))
	for _, level := range allLevels[2:] {
		for _, size := range []int{1000, 1 << 20} {
			if size > 1000 && testing.Short() {
				continue
			}
			if percent := 100 * len(compress(t, text[:size], level, deflate.Options{})) / size; percent < 75 || percent > 80 {
				t.Errorf("level %d, %d bytes: %d %%", level, size, percent)
			}
		}
	}
}

func TestRsyncableEditStaysLocal(t *testing.T) {
	data := sample.Text(1_000_000, 1)
	edited := slices.Insert(slices.Clone(data), 100_000, []byte("an edit")...)
	a, b := compress(t, data, 1, deflate.Options{Rsyncable: true}), compress(t, edited, 1, deflate.Options{Rsyncable: true, Workers: 2})
	if tail := a[len(a)*3/10:]; !bytes.HasSuffix(b, tail) || !bytes.HasPrefix(b, a[:len(a)/50]) {
		t.Error("the edit changed distant output")
	}
}

type writeFunc func([]byte) (int, error)

func (f writeFunc) Write(p []byte) (int, error) { return f(p) }

func TestFirstSinkErrorSticks(t *testing.T) {
	data, broken, goroutines := make([]byte, 600_000), errors.New("broken"), runtime.NumGoroutine()
	for _, workers := range []int{1, 3} {
		w := must(deflate.NewWriterOptions(nil, 0, deflate.Options{Workers: workers}))
		for k, failed := 1, true; failed; k++ {
			calls := 0
			w.Reset(writeFunc(func(p []byte) (int, error) {
				if calls++; calls == k {
					return 0, broken
				}
				return len(p), nil
			}))
			_, _ = w.Write(data)
			_ = w.Flush()
			_, _ = w.Write(data[:10])
			err := w.Close()
			if failed = calls >= k; failed && (err != broken || w.Close() != broken || calls != k) {
				t.Fatalf("%d workers, call %d of %d: %v", workers, k, calls, err)
			}
			if before := calls; !failed {
				if _, late := w.Write(data); err != nil || late != deflate.ErrClosed || w.Flush() != late || w.Close() != nil || calls != before {
					t.Errorf("after Close: %v, %v", err, late)
				}
			}
		}
	}
	for tries := 0; runtime.NumGoroutine() > goroutines; tries++ {
		if time.Sleep(time.Millisecond); tries > 5000 {
			t.Fatal("goroutines were left behind")
		}
	}
	w := must(deflate.NewWriterOptions(writeFunc(func([]byte) (int, error) { return 0, nil }), 6, deflate.Options{}))
	if err := w.Close(); err != io.ErrShortWrite {
		t.Errorf("a short write: %v", err)
	}
}

// However slow the sink is, the Writer cannot get further ahead of it than this.
func TestWriterDoesNotRunAheadOfItsSink(t *testing.T) {
	piece := sample.Random(64<<10, 1)
	taken, written := 0, 0
	w := must(deflate.NewWriterOptions(writeFunc(func(p []byte) (int, error) {
		written += len(p)
		return len(p), nil
	}), 1, deflate.Options{Workers: 2}))
	for range 200 {
		if taken += must(w.Write(piece)); taken-written > 3<<20 {
			t.Fatalf("%d bytes are held", taken-written)
		}
	}
	must(0, w.Close())
}

func TestBadSettingsAreRefused(t *testing.T) {
	for _, opts := range []deflate.Options{{Strategy: 4}, {WindowSize: 128}, {WindowSize: 1000}, {WindowSize: 1 << 16}, {Workers: -1}, {MaxSize: -1}} {
		_, writerErr := deflate.NewWriterOptions(nil, 6, opts)
		if _, err := deflate.NewReaderOptions(nil, opts); err == nil || writerErr == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
	for _, level := range []int{-3, 13} {
		if _, err := deflate.Compress(nil, nil, level); err == nil {
			t.Errorf("level %d was accepted", level)
		}
	}
}

func TestNoAllocationInSteadyState(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector empties pools")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // and so does a collection
	room := make([]byte, 0, 700_000)
	for _, level := range allLevels {
		data := sample.Mixed(300_000>>(4*(level/10)), 1)
		stream := must(deflate.Compress(nil, data, level))
		var in bytes.Reader
		var r deflate.Decompressor
		w := must(deflate.NewWriter(nil, level))
		allocs := testing.AllocsPerRun(5, func() {
			in.Reset(stream)
			w.Reset(io.Discard)
			must(0, r.Reset(&in, nil))
			must(r.WriteTo(w))
			must(0, w.Close())
			must(deflate.Decompress(room[:0:len(data)], stream, len(data)))
			must(deflate.Compress(room[:0:len(stream)], data, level))
		})
		if allocs > 0 {
			t.Errorf("level %d: %v allocations", level, allocs)
		}
	}
}

func TestPositionsPast4GiB(t *testing.T) {
	if !*huge {
		t.Skip("needs -huge")
	}
	const rounds = 4100
	block := bytes.Repeat(sample.Text(1<<13, 1), 1<<7)[:1<<20-1]
	for _, level := range []int{1, 6} {
		r, pipe := io.Pipe()
		go func() {
			w := must(deflate.NewWriter(pipe, level))
			for range rounds {
				must(w.Write(block))
			}
			pipe.CloseWithError(w.Close())
		}()
		d, got := deflate.NewReader(r), make([]byte, len(block))
		for i := range rounds {
			if must(io.ReadFull(d, got)); !bytes.Equal(got, block) {
				t.Fatalf("level %d: wrong data in MiB %d", level, i)
			}
		}
		if rest := must(io.ReadAll(d)); len(rest) > 0 {
			t.Errorf("level %d: %d bytes too many", level, len(rest))
		}
	}
}
