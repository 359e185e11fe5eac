package deflate_test

import (
	"bytes"
	"compress/flate"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/testkit/sample"
)

const messageSize = 350

type flusher interface {
	io.WriteCloser
	Flush() error
}

// sendMessages writes data in pieces of the given size, and flushes after each.
func sendMessages(w flusher, data []byte, size int) {
	for message := range slices.Chunk(data, size) {
		must(w.Write(message))
		must(0, w.Flush())
	}
}

// heldKiB returns how much heap each of n values from create keeps alive.
func heldKiB(n int, create func() any) float64 {
	live := func() float64 {
		runtime.GC()
		runtime.GC() // a pool outlives one collection
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	values := make([]any, n)
	for i := range values {
		values[i] = create()
	}
	with := live()
	clear(values)
	without := live()
	runtime.KeepAlive(values)
	runtime.KeepAlive(create)
	return (with - without) / 1024 / float64(n)
}

func TestMemoryFollowsNeed(t *testing.T) {
	if testing.Short() {
		t.Skip("measures the heap")
	}
	log, text, long := sample.Log(200*messageSize, 1), sample.Text(200*messageSize, 1), sample.Log(600_000, 1)
	for _, c := range []struct {
		name           string
		level, workers int
		use            func(w *deflate.Writer)
		most           float64
	}{
		{"log", 1, 0, func(w *deflate.Writer) { sendMessages(w, log, messageSize) }, 48},
		{"log", 6, 0, func(w *deflate.Writer) { sendMessages(w, log, messageSize) }, 48},
		{"text", 6, 0, func(w *deflate.Writer) { sendMessages(w, text, messageSize) }, 82},
		{"text", 9, 0, func(w *deflate.Writer) { sendMessages(w, text, messageSize) }, 122},
		{"one long message", 1, 2, func(w *deflate.Writer) { sendMessages(w, long, len(long)) }, 43},
		{"closed", 1, 2, func(w *deflate.Writer) { must(w.Write(long)); must(0, w.Close()) }, 3},
		{"fully flushed", 6, 0, func(w *deflate.Writer) { sendMessages(w, log, messageSize); must(0, w.FullFlush()) }, 2},
	} {
		held := heldKiB(8, func() any {
			w := must(deflate.NewWriterOptions(io.Discard, c.level, deflate.Options{Workers: c.workers}))
			c.use(w)
			return w
		})
		if held > c.most {
			t.Errorf("%s, level %d: a Writer holds %.1f KiB, want at most %v", c.name, c.level, held, c.most)
		}
	}
}

func TestMessagesAllocateNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector empties pools")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // and so does a collection
	data := sample.Text(100_000, 1)
	for _, level := range []int{0, 1, 6, 9} {
		w := must(deflate.NewWriterDict(nil, level, data[:100]))
		r := must(deflate.NewCompressingReader(nil, level, deflate.Options{}))
		var src bytes.Reader
		piece := make([]byte, 1000)
		allocs := testing.AllocsPerRun(2, func() {
			w.Reset(io.Discard)
			sendMessages(w, data[:50_000], messageSize)
			sendMessages(w, data[50_000:], 20_000)
			must(0, w.Close())
			src.Reset(data)
			r.Reset(&src)
			for n := 1; n > 0; {
				n, _ = r.Read(piece)
			}
		})
		if allocs > 0 {
			t.Errorf("level %d: %v allocations", level, allocs)
		}
	}
}

func TestHigherLevelsMakeMessagesNoLarger(t *testing.T) {
	size := 250 * messageSize // positions wrap around at 64 KiB
	if testing.Short() {
		t.Skip("compares sizes")
	}
	for name, data := range map[string][]byte{"log": sample.Log(size, 1), "text": sample.Text(size, 1)} {
		below := len(data)
		for level := 1; level <= 10; level++ {
			var stream bytes.Buffer
			w := must(deflate.NewWriter(&stream, level))
			sendMessages(w, data, messageSize)
			must(0, w.Close())
			// A deeper search is a better guess, not a sure one.
			if stream.Len() > below+below/500 {
				t.Errorf("%s: level %d gives %d bytes, and the level below %d", name, level, stream.Len(), below)
			}
			if below = stream.Len(); !bytes.Equal(must(io.ReadAll(flate.NewReader(&stream))), data) {
				t.Errorf("%s, level %d: wrong data", name, level)
			}
		}
	}
}

// The index has to catch up with whatever went past it.
func TestMessageFindsWhatALongChunkHeld(t *testing.T) {
	data := sample.Random(600_000, 1)
	for _, workers := range []int{1, 2} {
		var stream bytes.Buffer
		w := must(deflate.NewWriterOptions(&stream, 1, deflate.Options{Workers: workers}))
		for _, end := range []int{10_000, len(data)} {
			sendMessages(w, data[:end], end)
			before := stream.Len()
			if sendMessages(w, data[end-900:][:300], 100); stream.Len()-before > 60 {
				t.Errorf("%d workers, after %d bytes: three repeats cost %d bytes", workers, end, stream.Len()-before)
			}
		}
	}
}
