package gzipx_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"time"
	"weak"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/ahead"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// withChunks runs f with jobs that read size bytes each, and returns how many bytes
// of input they decoded to some use. If patient, that does not depend on timing.
func withChunks(size int, patient bool, f func()) int {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(max(3, runtime.GOMAXPROCS(0))))
	var saved atomic.Int64
	ahead.With(ahead.Tuning{ChunkSize: size, Patient: patient, Saved: &saved}, f)
	return int(saved.Load())
}

// shortBlocks returns a member that is flushed after every so many bytes.
func shortBlocks(data []byte, every int) []byte {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	for piece := range slices.Chunk(data, every) {
		must(w.Write(piece))
		must(0, w.Flush())
	}
	must(0, w.Close())
	return file.Bytes()
}

// splitInto returns data as members of so many bytes, each made by pack.
func splitInto(data []byte, size int, pack func([]byte) []byte) (file []byte) {
	for piece := range slices.Chunk(data, size) {
		file = append(file, pack(piece)...)
	}
	return file
}

// longFiles returns a file of each kind that workers decode in their own way.
func longFiles(data []byte) map[string][]byte {
	return map[string][]byte{"blocks": shortBlocks(data, 1500), "BGZF": bgzf(data, 1, 700)}
}

type outcome struct {
	data, err string
	offset    int64
	unmarked  bool
}

func outcomeOf(z *gzipx.Reader, src io.Reader) outcome {
	if err := z.Reset(src); err != nil {
		return outcome{err: err.Error()}
	}
	data, err := io.ReadAll(z)
	return outcome{string(data), fmt.Sprint(err), z.InputOffset(), z.MissingEndMarker()}
}

func (o outcome) String() string {
	return fmt.Sprintf("%d bytes from %d, unmarked %v, error %s", len(o.data), o.offset, o.unmarked, o.err)
}

func withWorkers(src io.Reader, n int) *gzipx.Reader {
	return must(gzipx.NewReaderOptions(src, gzipx.Options{Workers: n}))
}

func TestWorkersOnEveryKindOfFile(t *testing.T) {
	text := sample.Text(150_000, 1)
	inner := shortBlocks(text, 1500)
	named := func(data []byte) []byte {
		return must(withHeader(gzipx.Header{Name: "n", Comment: "c", Extra: []byte("xx\x00\x00")}, string(data)))
	}
	for _, c := range []struct {
		name   string
		file   []byte
		helped bool
	}{
		{"blocks", inner, true},
		{"ratio 1,000", shortBlocks(make([]byte, 12<<20), 64<<10), true},
		{"BGZF", bgzf(text, 1, 700), true},
		{"short members", splitInto(text, 700, named), true},
		{"long members", splitInto(text, 20_000, func(p []byte) []byte { return shortBlocks(p, 1500) }), true},
		{"gzip in gzip", shortBlocks(slices.Concat(text[:100_000], inner, text[:100_000], inner), 3000), true},
		{"BGZF in BGZF", bgzf(bgzf(text, 1, 200), 1, 400), true},
		{"stored gzip", oneBlock(inner, deflate.Stored), false},
		{"fixed", oneBlock(text, deflate.Fixed), false},
		{"one block", oneBlock(text, deflate.Dynamic), false},
	} {
		want := outcomeOf(new(gzipx.Reader), bytes.NewReader(c.file))
		saved := withChunks(4<<10, true, func() {
			if got := outcomeOf(withWorkers(bytes.NewReader(c.file), 3), bytes.NewReader(c.file)); got != want {
				t.Errorf("%s: got %v, want %v", c.name, got, want)
			}
		})
		if saved > len(c.file)/32 != c.helped {
			t.Errorf("%s: workers decoded %d of %d bytes", c.name, saved, len(c.file))
		}
		withChunks(8<<10, false, func() {
			for name, src := range inputs(c.file) {
				if c.name != "blocks" && name != "io.Reader" {
					continue
				}
				if got := outcomeOf(withWorkers(bytes.NewReader(c.file), 2), src); got != want {
					t.Errorf("%s from %s: got %v, want %v", c.name, name, got, want)
				}
			}
		})
	}
}

func TestWorkersDoNotChangeAReadersOutcome(t *testing.T) {
	before, step := runtime.NumGoroutine(), 97
	if testing.Short() {
		step = 1499
	}
	for name, file := range longFiles(sample.Text(40_000, 1)) {
		files := [][]byte{file, slices.Concat(file, member("plain"), file), slices.Concat(file, []byte("\n")), slices.Concat(file, make([]byte, 9999))}
		for at := 0; at < len(file); at += step {
			damaged := bytes.Clone(file)
			damaged[at] ^= 4
			files = append(files, damaged, file[:at])
		}
		saved := withChunks(4<<10, true, func() {
			parallel := withWorkers(bytes.NewReader(file), 2)
			for i, file := range files {
				if got, want := outcomeOf(parallel, bytes.NewReader(file)), outcomeOf(new(gzipx.Reader), bytes.NewReader(file)); got != want {
					t.Fatalf("%s %d:\n got %v\nwant %v", name, i, got, want)
				}
				// Stop in mid-file, with jobs under way.
				if parallel.Reset(bytes.NewReader(file)) == nil {
					_, _ = io.CopyN(io.Discard, parallel, 20_000)
				}
			}
			_ = parallel.Close()
		})
		if saved == 0 {
			t.Errorf("%s: the workers did nothing", name)
		}
	}
	wantGoroutines(t, before)
}

// A worker cannot know that a block's matches reach before its member's start.
func TestWorkersBlockMayReachTooFar(t *testing.T) {
	data := sample.Text(60_000, 1)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write(data[:40_000]))
	must(0, w.Flush())
	cut := packed.Len()
	must(w.Write(data[40_000:41_000]))
	must(0, w.Close())
	orphan := slices.Concat(packed.Bytes()[:10], packed.Bytes()[cut:], make([]byte, 100))
	for size := 30_000; size < 36_000; size += 1500 {
		file := slices.Concat(shortBlocks(data[:size], 1500), orphan)
		want := outcomeOf(new(gzipx.Reader), bytes.NewReader(file))
		withChunks(4<<10, true, func() {
			if got := outcomeOf(withWorkers(bytes.NewReader(file), 2), bytes.NewReader(file)); got != want || got.err == "<nil>" {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestWorkersPassOnASourcesFailure(t *testing.T) {
	before, failure := runtime.NumGoroutine(), errors.New("source")
	for name, file := range longFiles(sample.Text(80_000, 1)) {
		cut := file[:len(file)*3/4]
		want := outcomeOf(new(gzipx.Reader), io.MultiReader(bytes.NewReader(cut), iotest.ErrReader(failure)))
		withChunks(4<<10, false, func() {
			z := withWorkers(bytes.NewReader(file), 3)
			if got := outcomeOf(z, io.MultiReader(bytes.NewReader(cut), iotest.ErrReader(failure))); got != want {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
			var got bytes.Buffer
			must(0, z.Reset(io.MultiReader(bytes.NewReader(cut), readerFunc(func([]byte) (int, error) { panic(failure) }))))
			if value := panicOf(func() { _, _ = z.WriteTo(&got) }); value != failure || got.String() != want.data {
				t.Errorf("%s: recovered %v after %d bytes, want %d", name, value, got.Len(), len(want.data))
			}
			if _ = z.Close(); outcomeOf(z, bytes.NewReader(file)).err != "<nil>" {
				t.Errorf("%s: the Reader is of no use after a panic", name)
			}
		})
	}
	wantGoroutines(t, before)
}

func TestWorkersPassOnASlowPipesDataAtOnce(t *testing.T) {
	type flusher interface {
		io.WriteCloser
		Flush() error
	}
	data := sample.Text(150_000, 1)
	for _, writer := range []func(io.Writer) flusher{
		func(w io.Writer) flusher { return gzip.NewWriter(w) },
		func(w io.Writer) flusher { return must(gzipx.NewBGZFWriter(w, 1, gzipx.Options{})) },
	} {
		r, pipe := io.Pipe()
		w, next := writer(pipe), make(chan struct{})
		go func() {
			for piece := range slices.Chunk(data, 750) {
				must(w.Write(piece))
				must(0, w.Flush())
				<-next
			}
			pipe.CloseWithError(w.Close())
		}()
		withChunks(4<<10, false, func() {
			z := withWorkers(r, 2)
			for piece := range slices.Chunk(data, 750) {
				got := make([]byte, len(piece))
				if must(io.ReadFull(z, got)); !bytes.Equal(got, piece) {
					t.Fatal("wrong data")
				}
				next <- struct{}{}
			}
			if rest, err := io.ReadAll(z); len(rest) > 0 || err != nil {
				t.Errorf("%d bytes more, %v", len(rest), err)
			}
		})
	}
}

func TestCloseWhileReadWaits(t *testing.T) {
	data := sample.Text(60_000, 1)
	for _, file := range longFiles(data) {
		withChunks(4<<10, false, func() {
			r, _ := io.Pipe()
			cut := file[:len(file)/2]
			z, done := withWorkers(io.MultiReader(bytes.NewReader(cut), r), 2), make(chan error)
			copied, out := io.Pipe()
			go func() {
				_, err := z.WriteTo(out)
				done <- err
			}()
			available, _ := gzipx.Decompress(nil, cut, len(data))
			must(io.ReadFull(copied, available))
			if err := errors.Join(z.Close(), r.Close()); err != nil || <-done != io.ErrClosedPipe {
				t.Errorf("Close gave %v, or the read did not fail", err)
			}
		})
	}
}

func TestCloseAndResetDoNotWaitForAStalledSource(t *testing.T) {
	if runtime.GOMAXPROCS(0) == 1 {
		t.Skip("no worker starts")
	}
	data := sample.Text(60_000, 1)
	file := shortBlocks(data, 1000)
	withChunks(2<<10, true, func() {
		// A read that is under way between two of the test's is a worker's, and stalls.
		stall, release, src := make(chan struct{}), make(chan struct{}), bytes.NewReader(file)
		defer close(release)
		z := withWorkers(readerFunc(func(p []byte) (int, error) {
			select {
			case <-stall:
				<-release
			case <-time.After(5 * time.Millisecond):
			}
			return src.Read(p[:min(len(p), 1000)])
		}), 2)
		for stalled := false; !stalled; {
			must(z.Read(make([]byte, 500)))
			select {
			case stall <- struct{}{}:
				stalled = true
			case <-time.After(time.Millisecond):
			}
		}
		if err := errors.Join(z.Close(), z.Reset(bytes.NewReader(file))); err != nil {
			t.Fatal(err)
		}
		if got, err := io.ReadAll(z); err != nil || !bytes.Equal(got, data) {
			t.Errorf("after Reset: %d bytes, %v", len(got), err)
		}
	})
}

func TestMultistreamAfterWorkersHaveStarted(t *testing.T) {
	data := sample.Text(70_000, 1)
	file := bgzf(data, 1, 700)
	withChunks(4<<10, true, func() {
		z, got := withWorkers(bufio.NewReader(bytes.NewReader(file)), 2), make([]byte, len(data))
		for at := 0; at < len(data); at += 100 {
			z.Multistream(at%700 != 200)
			must(io.ReadFull(z, got[at:at+100]))
		}
		if !bytes.Equal(got, data) {
			t.Error("wrong data")
		}

		src := bytes.NewReader(file)
		must(0, z.Reset(src))
		must(io.CopyN(io.Discard, z, 50*700+1))
		z.Multistream(false)
		rest := must(io.ReadAll(z))
		must(0, z.Reset(src))
		if len(rest) != 699 || !bytes.Equal(must(io.ReadAll(z)), data[51*700:]) {
			t.Errorf("%d bytes to the member's end, or wrong data after it", len(rest))
		}
	})
}

// A caller may turn to the source itself after an error, as for what trails a file.
func TestAnErrorEndsReadingAhead(t *testing.T) {
	for name, file := range longFiles(sample.Text(60_000, 1)) {
		file = slices.Concat(file, sample.Text(60_000, 2))
		withChunks(4<<10, true, func() {
			src := bytes.NewReader(file)
			z := withWorkers(src, 2)
			_, err := io.Copy(io.Discard, z)
			// The first bytes of what is no header have been looked at.
			if beyond := must(src.Seek(0, io.SeekCurrent)) - z.InputOffset(); err != gzipx.ErrTrailingData || beyond < 0 || beyond > 10 {
				t.Errorf("%s: %v, with the source %d bytes past the last member", name, err, beyond)
			}
		})
	}
}

// A fifo is like an *os.File that is a pipe: it has Seek, and refuses it.
type fifo struct{ io.Reader }

func (fifo) Seek(int64, int) (int64, error) { return 0, errors.ErrUnsupported }

func TestAMembersEndDoesNotWaitForAPipe(t *testing.T) {
	data := sample.Text(60_000, 1)
	withChunks(4<<10, false, func() {
		idle, writer := io.Pipe()
		defer writer.Close()
		z := withWorkers(fifo{io.MultiReader(bytes.NewReader(shortBlocks(data, 1500)), idle)}, 2)
		must(io.CopyN(io.Discard, z, 50_000))
		z.Multistream(false)
		if rest, err := io.ReadAll(z); err != nil || !bytes.Equal(rest, data[50_000:]) {
			t.Errorf("%d bytes, %v", len(rest), err)
		}
	})
}

func TestResetLetsGoOfTheSource(t *testing.T) {
	for name, file := range longFiles(sample.Text(60_000, 1)) {
		withChunks(4<<10, true, func() {
			src := bytes.NewReader(file)
			z, old := withWorkers(src, 2), weak.Make(src)
			must(io.CopyN(io.Discard, z, 30_000))
			must(0, z.Reset(bytes.NewReader(file)))
			if runtime.GC(); old.Value() != nil {
				t.Errorf("%s: the old source is alive", name)
			}
			runtime.KeepAlive(z)
		})
	}
}

func TestIndexIsTheSameOnAnyWorkers(t *testing.T) {
	for name, file := range longFiles(sample.Mixed(300_000, 1)) {
		var index bytes.Buffer
		saved := withChunks(8<<10, true, func() {
			must(0, gzipx.WriteIndexOptions(&index, bytes.NewReader(file), 5000, gzipx.Options{Workers: 2}))
		})
		if saved == 0 || !bytes.Equal(index.Bytes(), indexOf(file, 5000)) {
			t.Errorf("%s: another index, or no help: workers decoded %d bytes", name, saved)
		}
		if err := gzipx.WriteIndexOptions(io.Discard, bytes.NewReader(file), 0, gzipx.Options{MaxSize: 299_999}); err != gzipx.ErrTooLarge {
			t.Errorf("%s: over the limit: %v", name, err)
		}
	}
}

func TestWorkersStartOnShorterBGZFThanPlainGzip(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	data := sample.Text(1<<20, 1)
	for name, file := range longFiles(data) {
		var saved atomic.Int64
		ahead.With(ahead.Tuning{ChunkSize: 64 << 10, Lead: 2 << 20, Patient: true, Saved: &saved}, func() {
			r := must(gzipx.NewReaderOptions(bytes.NewReader(file), gzipx.Options{Workers: 2}))
			if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, data) {
				t.Fatalf("%s: %d of %d bytes, %v", name, len(got), len(data), err)
			}
		})
		if helped := saved.Load() > 0; helped != (name == "BGZF") {
			t.Errorf("%s: workers decoded %d of %d bytes", name, saved.Load(), len(file))
		}
	}
}
