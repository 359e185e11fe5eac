package fuzz

import (
	"bufio"
	"bytes"
	"compress/flate"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

// BenchmarkOwnByteReader has gzx and klauspost take turns on the corpus's streams,
// through a type that neither knows. Each file's best round counts.
func BenchmarkOwnByteReader(b *testing.B) {
	const gzipHeaderSize = 10
	var streams [][]byte
	for _, path := range must(filepath.Glob(filepath.Join(testenv.Shared(b, "corpus"), "*.gz"))) {
		streams = append(streams, must(os.ReadFile(path))[gzipHeaderSize:])
	}
	for name, wrap := range map[string]func(*bytes.Reader) io.Reader{
		"bytes.Reader": func(r *bytes.Reader) io.Reader { return ownByteReader{r} },
		"bufio.Reader": func(r *bytes.Reader) io.Reader { return struct{ *bufio.Reader }{bufio.NewReader(r)} },
	} {
		b.Run("around="+name, func(b *testing.B) {
			readers := [2]io.Reader{must(codecs["raw"][0].newReader(nil)), must(codecs["raw"][2].newReader(nil))}
			best, room, size := make([][2]time.Duration, len(streams)), make([]byte, 32<<10), int64(0)
			for b.Loop() {
				size = 0
				for i, stream := range streams {
					for j, r := range readers {
						start := time.Now()
						must(0, r.(flate.Resetter).Reset(wrap(bytes.NewReader(stream)), nil))
						size += must(io.CopyBuffer(struct{ io.Writer }{io.Discard}, hidden(r), room))
						if took := time.Since(start); best[i][j] == 0 || took < best[i][j] {
							best[i][j] = took
						}
					}
				}
			}
			var ours, theirs float64
			for _, took := range best {
				ours, theirs = ours+took[0].Seconds(), theirs+took[1].Seconds()
			}
			b.ReportMetric(float64(size/2)/1e6/ours, "MB/s")
			b.ReportMetric(theirs/ours, "x-klauspost")
		})
	}
}

// heldWaiting returns how many KiB a Reader keeps alive once it has read messages
// of these sizes, each flushed, and has nothing more.
func heldWaiting(c codec, source func(*bytes.Buffer) io.Reader, sizes []int) float64 {
	var wire bytes.Buffer
	w, total := must(c.newWriter(&wire, 6)), 0
	for _, size := range sizes {
		total += size
	}
	data := sample.Log(total, 1)
	for rest := bytes.NewBuffer(data); len(sizes) > 0; sizes = sizes[1:] {
		must(w.Write(rest.Next(sizes[0])))
		must(0, w.(flushingWriter).Flush())
	}
	liveHeap := func() float64 {
		runtime.GC()
		runtime.GC() // a sync.Pool outlives one collection
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	readers := make([]io.Reader, 20)
	before := liveHeap()
	for i := range readers {
		readers[i] = must(c.newReader(source(bytes.NewBuffer(wire.Bytes()))))
		must(io.ReadFull(readers[i], data))
	}
	held := (liveHeap() - before) / 1024 / float64(len(readers))
	runtime.KeepAlive([]any{readers, w, data})
	return held
}

func smallMessages() []int { return slices.Repeat([]int{350}, 2000) }

func asConnection(b *bytes.Buffer) io.Reader { return hidden(b) }

// BenchmarkWaitingReader reports what a Reader holds after 2,000 messages of 350
// bytes from a plain io.Reader.
func BenchmarkWaitingReader(b *testing.B) {
	for _, c := range codecs["raw"] {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(heldWaiting(c, asConnection, smallMessages()), "KiB-held")
			}
		})
	}
}

func TestAWaitingReaderHoldsLittleMoreThanItsWindow(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	for name, source := range map[string]func(*bytes.Buffer) io.Reader{
		"raw":  asConnection,
		"zlib": func(b *bytes.Buffer) io.Reader { return struct{ *bytes.Buffer }{b} },
		"gzip": func(b *bytes.Buffer) io.Reader { return b },
	} {
		for _, sizes := range [][]int{smallMessages(), {350, 400_000}} {
			if held := heldWaiting(codecs[name][0], source, sizes); held < 32 || held > 64 {
				t.Errorf("%s, after %d messages: %.1f KiB", name, len(sizes), held)
			}
		}
	}
}
