package deflate_test

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// These are for profiling, and need nothing installed. The comparison with other
// libraries is in the folder bench.

func eachSample(b *testing.B, run func(b *testing.B, data []byte)) {
	const size = 4 << 20
	for _, s := range []struct {
		name string
		data []byte
	}{
		{"text", sample.Text(size, 1)},
		{"log", sample.Log(size, 1)},
		{"random", sample.Random(size, 1)},
		{"1KiB", sample.Text(1<<10, 1)},
	} {
		b.Run(s.name, func(b *testing.B) {
			b.SetBytes(int64(len(s.data)))
			b.ReportAllocs()
			run(b, s.data)
		})
	}
}

func BenchmarkCompress(b *testing.B) {
	for _, level := range []int{deflate.HuffmanOnly, 1, 2, 3, 6, 9, 10, 11, 12} {
		b.Run(fmt.Sprint("level=", level), func(b *testing.B) {
			eachSample(b, func(b *testing.B, data []byte) {
				stream, err := deflate.Compress(nil, data, level)
				for err == nil && b.Loop() {
					stream, err = deflate.Compress(stream[:0], data, level)
				}
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(100*float64(len(stream))/float64(len(data)), "%size")
			})
		})
	}
}

func BenchmarkReader(b *testing.B) {
	eachSample(b, func(b *testing.B, data []byte) {
		stream, err := deflate.Compress(nil, data, deflate.DefaultCompression)
		var in bytes.Reader
		var r deflate.Decompressor
		for err == nil && b.Loop() {
			in.Reset(stream)
			if err = r.Reset(&in, nil); err == nil {
				_, err = r.WriteTo(io.Discard)
			}
		}
		if err != nil {
			b.Fatal(err)
		}
	})
}
