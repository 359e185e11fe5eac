package gzipx_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

// BenchmarkLargeFile reads one member of 600 MB, made of the corpus over and over.
func BenchmarkLargeFile(b *testing.B) {
	const size = 600_000_000
	var corpus []byte
	for _, path := range must(filepath.Glob(filepath.Join(testenv.Shared(b, "corpus"), "*.gz"))) {
		corpus = must(gzipx.Decompress(corpus, must(os.ReadFile(path)), size))
	}
	var packed bytes.Buffer
	w := must(gzipx.NewWriterOptions(&packed, gzipx.DefaultCompression, gzipx.Options{Workers: 2}))
	for left := size; left > 0; left -= len(corpus) {
		must(w.Write(corpus[:min(left, len(corpus))]))
	}
	must(0, w.Close())
	file := packed.Bytes()
	index := indexOf(file, 0)

	for workers := 1; workers <= 2; workers++ {
		b.Run(fmt.Sprint("no index, workers=", workers), func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				must(withWorkers(bytes.NewReader(file), workers).WriteTo(io.Discard))
			}
		})
		b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				must(must(gzipx.Open(bytes.NewReader(file), bytes.NewReader(index), gzipx.Options{Workers: workers})).WriteTo(io.Discard))
			}
		})
	}
	b.Run("open and read 4 KiB", func(b *testing.B) {
		rng, p := rand.New(rand.NewPCG(1, 1)), make([]byte, 4<<10)
		var total, slowest time.Duration
		for b.Loop() {
			// Each place counts with its best of three, as in package bench.
			offset, best := rng.Int64N(size-4<<10), time.Hour
			runtime.GC() // with the file in the heap it would never run, and all memory would be fresh
			for range 3 {
				start := time.Now()
				must(must(open(file, index)).ReadAt(p, offset))
				best = min(best, time.Since(start))
			}
			total, slowest = total+best, max(slowest, best)
		}
		b.ReportMetric(float64(total)/float64(b.N), "ns/op")
		b.ReportMetric(float64(slowest), "slowest-ns")
		b.ReportMetric(100*float64(len(index))/size, "index-%")
	})
}
