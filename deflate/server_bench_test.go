package deflate_test

import (
	"compress/flate"
	"flag"
	"fmt"
	"io"
	"testing"

	klauspost "github.com/klauspost/compress/flate"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// These are the benchmarks of docs/servers.md.

var streamCount = flag.Int("streams", 10_000, "how many streams take turns; each of a peer's takes about 1 MiB")

// eachServerCase runs a benchmark for each level, kind of message and library.
func eachServerCase(b *testing.B, run func(b *testing.B, data []byte, newWriter func(io.Writer) flusher)) {
	const size = 2000 * messageSize
	for _, level := range []int{1, 6} {
		for _, kind := range []struct {
			name string
			data []byte
		}{{"log", sample.Log(size, 1)}, {"text", sample.Text(size, 1)}} {
			library := func(name string, newWriter func(io.Writer) flusher) {
				b.Run(fmt.Sprintf("level=%d/%s/%s", level, kind.name, name), func(b *testing.B) { run(b, kind.data, newWriter) })
			}
			library("gzx", func(w io.Writer) flusher { return must(deflate.NewWriter(w, level)) })
			library("klauspost", func(w io.Writer) flusher { return must(klauspost.NewWriter(w, level)) })
			library("standard", func(w io.Writer) flusher { return must(flate.NewWriter(w, level)) })
		}
	}
}

// BenchmarkWriterHeld reports what a Writer holds after 2,000 messages.
func BenchmarkWriterHeld(b *testing.B) {
	eachServerCase(b, func(b *testing.B, data []byte, newWriter func(io.Writer) flusher) {
		for b.Loop() {
			for unit, finish := range map[string]func(flusher) error{"KiB-open": flusher.Flush, "KiB-closed": flusher.Close} {
				b.ReportMetric(heldKiB(8, func() any {
					w := newWriter(io.Discard)
					sendMessages(w, data, messageSize)
					must(0, finish(w))
					return w
				}), unit)
			}
		}
	})
}

// BenchmarkTurns has many streams send a message each in turn, so that each has
// left the caches by its next one.
func BenchmarkTurns(b *testing.B) {
	const warmUp = 100 // messages, which fill the window
	eachServerCase(b, func(b *testing.B, data []byte, newWriter func(io.Writer) flusher) {
		written := 0
		sink := writeFunc(func(p []byte) (int, error) { written += len(p); return len(p), nil })
		streams := make([]flusher, *streamCount)
		send := func(stream, round int) {
			sendMessages(streams[stream], data[(stream*977+round)%(len(data)/messageSize)*messageSize:][:messageSize], messageSize)
		}
		for i := range streams {
			streams[i] = newWriter(sink)
			for round := range warmUp {
				send(i, round)
			}
		}
		b.SetBytes(messageSize)
		b.ReportAllocs()
		sent := 0
		for written = 0; b.Loop(); sent++ {
			send(sent%len(streams), warmUp+sent/len(streams))
		}
		b.ReportMetric(100*float64(written)/float64(sent*messageSize), "%size")
	})
}

// BenchmarkWriterPerMessage compares a new Writer for each 16 KiB with a reused one.
func BenchmarkWriterPerMessage(b *testing.B) {
	const size = 16 << 10
	data := sample.Text(64*size, 1)
	for _, level := range []int{1, 6} {
		for _, writer := range []string{"new", "reused"} {
			b.Run(fmt.Sprintf("level=%d/%s", level, writer), func(b *testing.B) {
				b.SetBytes(size)
				b.ReportAllocs()
				w := must(deflate.NewWriter(nil, level))
				for i := 0; b.Loop(); i++ {
					if writer == "new" {
						w = must(deflate.NewWriter(io.Discard, level))
					} else {
						w.Reset(io.Discard)
					}
					must(w.Write(data[i%64*size:][:size]))
					must(0, w.Close())
				}
			})
		}
	}
}
