package fuzz

import (
	"bytes"
	"compress/flate"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/lz77"
)

var huge = flag.Bool("huge", false, "stream 10 GiB, not 64 MiB")

// endless is one byte for ever.
type endless byte

func (b endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(b)
	}
	return len(p), nil
}

// wantAllocates fails if f allocates more than limit bytes in all, freed or not.
func wantAllocates(t *testing.T, what string, limit uint64, f func()) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	total := after.TotalAlloc - before.TotalAlloc
	if t.Logf("%s: %d KiB allocated", what, total>>10); total > limit {
		t.Errorf("%s allocated %d bytes, above %d", what, total, limit)
	}
}

func TestMemoryDoesNotFollowTheData(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector allocates")
	}
	size := int64(64 << 20)
	if *huge {
		size = 10 << 30
	}
	opts := gzipx.Options{Workers: 2}
	for name, newWriter := range map[string]func(io.Writer) io.WriteCloser{
		"gzip": func(w io.Writer) io.WriteCloser { return must(gzipx.NewWriterOptions(w, 6, opts)) },
		"BGZF": func(w io.Writer) io.WriteCloser { return must(gzipx.NewBGZFWriter(w, 6, opts)) },
	} {
		file := bytes.NewBuffer(make([]byte, 0, size/400))
		wantAllocates(t, name+", compressing zeros", 16<<20, func() {
			w := newWriter(file)
			must(io.CopyN(w, endless(0), size))
			must(0, w.Close())
		})
		readLimit := map[string]uint64{"gzip": 4 << 20, "BGZF": 16 << 20}[name] // BGZF's workers hold whole jobs
		wantAllocates(t, name+", decompressing them", readLimit, func() {
			if n := must(must(gzipx.NewReaderOptions(bytes.NewReader(file.Bytes()), opts)).WriteTo(io.Discard)); n != size {
				t.Errorf("%d bytes, want %d", n, size)
			}
		})
		wantAllocates(t, name+", with a limit of 1 MiB", 8<<20, func() {
			z := must(gzipx.NewReaderOptions(bytes.NewReader(file.Bytes()), gzipx.Options{MaxSize: 1 << 20}))
			n, err := z.WriteTo(io.Discard)
			_, oneShotErr := gzipx.Decompress(nil, file.Bytes(), 1<<20)
			if n != 1<<20 || err != gzipx.ErrTooLarge || oneShotErr != err || z.InputOffset() > 4<<10 {
				t.Errorf("%d bytes from %d of input, %v and %v", n, z.InputOffset(), err, oneShotErr)
			}
		})
	}
}

func TestMemoryDoesNotFollowClaims(t *testing.T) {
	forged := must(gzipx.Compress(nil, []byte("small"), 6))
	copy(forged[len(forged)-4:], "\xff\xff\xff\xff")
	wantAllocates(t, "a forged length", 1<<20, func() {
		if _, err := gzipx.Decompress(nil, forged, math.MaxInt); err != gzipx.ErrChecksum {
			t.Error(err)
		}
	})
	wantAllocates(t, "an endless name", 1<<20, func() {
		_, err := gzipx.NewReader(io.MultiReader(strings.NewReader("\x1f\x8b\x08\x08\x00\x00\x00\x00\x00\x03"), endless('a')))
		if !errors.Is(err, gzipx.ErrHeader) {
			t.Error(err)
		}
	})
}

// flood returns a stream of about size bytes, all of blocks that hold one token.
func flood(kind deflate.BlockType, size int) []byte {
	var stream bytes.Buffer
	w := deflate.NewBlockWriter(&stream)
	for final := false; !final; {
		final = stream.Len() >= size
		must(0, w.WriteBlock([]lz77.Token{lz77.Literal('a')}, kind, final))
	}
	return stream.Bytes()
}

// inTurns takes 4 KiB from a and b in turns, so that an encoder which adapts to
// them has to link its window again each time.
func inTurns(size int, a, b []byte) (data []byte) {
	for ; len(data) < size; a, b = b, a {
		data = append(data, a[len(data):min(len(data)+4<<10, size)]...)
	}
	return data
}

// BenchmarkWorstCases runs inputs that are known to make DEFLATE slow, at two
// sizes: the speed should be the same. It counts plain bytes, but for the floods.
func BenchmarkWorstCases(b *testing.B) {
	decode := func(stream []byte, size int) func(*testing.B) {
		return func(b *testing.B) {
			b.SetBytes(int64(size))
			for b.Loop() {
				must(io.Copy(io.Discard, deflate.NewReader(bytes.NewReader(stream))))
			}
		}
	}
	for _, size := range []int{600_000, 6_000_000} {
		for _, c := range []struct {
			name string
			data []byte
		}{
			{"two letters", sample.Letters(size, "ab", 1)},
			{"rare second letter", sample.Letters(size, strings.Repeat("a", 63)+"b", 1)},
			{"flipping kinds", sample.Flipping(size, 1)},
			{"text and DNA in turns", inTurns(size, sample.Text(size, 1), sample.Letters(size, "ACGT", 1))},
			{"period 1", make([]byte, size)},
			{"period 3", bytes.Repeat([]byte("abc"), size/3)},
		} {
			for _, level := range []int{1, 6, 9, 10, 11, 12} {
				b.Run(fmt.Sprintf("%s/level %d/%d", c.name, level, size), func(b *testing.B) {
					b.SetBytes(int64(size))
					for stream := make([]byte, 0, size); b.Loop(); {
						must(deflate.Compress(stream, c.data, level))
					}
				})
			}
			b.Run(fmt.Sprintf("%s/decode/%d", c.name, size), decode(codecs["raw"][1].encode(c.data, flate.BestSpeed), size))
		}
		b.Run(fmt.Sprintf("Flush after each byte/level 6/%d", size/10), func(b *testing.B) {
			data := sample.Text(size/10, 1)
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				w := must(deflate.NewWriter(io.Discard, 6))
				for i := range data {
					must(w.Write(data[i : i+1]))
					must(0, w.Flush())
				}
			}
		})
		for _, kind := range []deflate.BlockType{deflate.Stored, deflate.Fixed, deflate.Dynamic} {
			b.Run(fmt.Sprintf("tiny %v blocks/decode/%d", kind, size), decode(flood(kind, size), size))
		}
	}
}
