package inflate

import (
	"bytes"
	"compress/flate"
	"hash/crc32"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/decode"
	"github.com/gzx/gzx/internal/lookahead"
	"github.com/gzx/gzx/internal/testkit/guard"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/streamgen"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

// viaTokens decodes stream by tokenizing and replaying each block, with every
// buffer against an unreadable page. It returns what precedes the first block that
// fails, and the starts of the dynamic ones.
func viaTokens(t *testing.T, side guard.Side, stream []byte, size int) (out []byte, dynamic []int, ok bool) {
	var z Tokenizer
	in := guard.Copy(t, side, slices.Concat(stream, make([]byte, tokenizeSlack+8)))
	z.Reset(in, 2*size+64*len(in))
	z.round = &guard.Copy(t, side, make([]decode.Round, 1))[0]
	room, written := guard.Copy(t, side, make([]byte, size)), 0
	for b := (Block{}); !b.Final; {
		var finding Finding
		b, finding = z.BlockAt(b.End)
		switch {
		case finding == Stored && b.End <= 8*len(stream):
			written += copy(room[written:], stream[b.End/8-z.storedLeft:b.End/8])
			continue
		case finding != Coded || b.End > 8*len(stream) || b.reachesBefore(written):
			return room[:written], dynamic, false
		case z.tables == z.dynamic && z.dynamic.litLenCode.ends[format.MaxCodeBits] > 1:
			dynamic = append(dynamic, b.Start)
		}
		if b.size() > 2000 {
			b.sequences = guard.Copy(t, side, b.sequences)
			b.literals = guard.Copy(t, side, b.literals[:cap(b.literals)])[:len(b.literals)]
		}
		r, end := replay{Block: b}, written+b.size()
		// The room comes in two parts, the second of which is just enough.
		written, _ = r.into(room[:(written+end)/2], written)
		if r.Sequence < len(b.sequences) {
			written, _ = r.into(room[:end], written)
		}
		if written != end || r.Sequence != len(b.sequences) {
			t.Fatalf("the block at %d was replayed up to %d, not %d", b.Start, written, end)
		}
	}
	return room[:written], dynamic, true
}

// wantTokensAgree holds the tokenizer, replay and their kernels to the decoder.
func wantTokensAgree(t *testing.T, stream []byte) (dynamic []int) {
	t.Helper()
	want, _, err := Append(nil, stream, 0, math.MaxInt)
	for _, side := range guard.Sides {
		check := func() {
			got, starts, ok := viaTokens(t, side, stream, len(want))
			if dynamic = starts; ok != (err == nil) || !bytes.HasPrefix(want, got) || ok && len(got) != len(want) {
				t.Fatalf("kernel %v: %d bytes, ok %v, but the decoder gives %d and %v", kernel.Enabled, len(got), ok, len(want), err)
			}
		}
		check()
		kernel.Without(check)
	}
	return dynamic
}

func TestTokensOfEveryShortPeriod(t *testing.T) {
	var data []byte
	for period := 1; period <= 70; period++ {
		for length := period + 3; length < period+300; length += 1 + length/8 {
			data = append(data, bytes.Repeat(sample.Random(period, uint64(length)), 300)[:length]...)
		}
	}
	wantTokensAgree(t, compress(t, data, 9))
}

// These have the shortest codewords and the longest runs of literals.
func TestDensestTokens(t *testing.T) {
	wantTokensAgree(t, compress(t, make([]byte, 3<<20), 6))
	wantTokensAgree(t, compress(t, make([]byte, 200_000), flate.HuffmanOnly))
}

func TestTokensAndStartsOfUnusualStreams(t *testing.T) {
	seeds, found := uint64(12), 0
	if testing.Short() {
		seeds = 2
	}
	for seed := range seeds {
		stream, _ := streamgen.Generate(seed, 50_000)
		var z Tokenizer
		z.Reset(slices.Concat(stream, make([]byte, findSlack)), 0)
		for _, start := range wantTokensAgree(t, stream) {
			bit := func(i int) bool { return stream[(start+i)/8]>>((start+i)%8)&1 == 1 }
			from, usual := max(0, start-found%100), !bit(0) && bit(16)
			if got := z.Find(from, start+1, true); got != start || z.Find(from, start, true) >= 0 || z.Find(start, start+1, false) < 0 == usual {
				t.Errorf("seed %d: the block at %d is found at %d, or found where it should not be", seed, start, got)
			}
			found++
		}
		for i := range 3 {
			stream[len(stream)*(3-i)/4] ^= 1 << i
			wantTokensAgree(t, stream)
		}
	}
	if found < int(seeds) {
		t.Errorf("only %d blocks", found)
	}
}

func TestNoiseHasNoBlocks(t *testing.T) {
	var z Tokenizer
	z.Reset(sample.Random(200_000, 1), 0)
	if bit := z.Find(0, math.MaxInt, true); bit >= 0 {
		t.Errorf("a block at %d", bit)
	}
}

// BenchmarkStages times each stage of parallel decoding alone on the corpus, as
// GNU gzip packed it. The figures are in ns per byte of data.
func BenchmarkStages(b *testing.B) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(b, "corpus"), "*.gz"))
	best := map[string]time.Duration{}
	var z Tokenizer
	var stream Stream
	var src lookahead.Source
	var size int
	out := make([]byte, largeBufferSize)
	for b.Loop() {
		took := map[string]time.Duration{}
		size = 0
		for _, path := range paths {
			file, err := os.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			in, start := file[10:], time.Now()
			lap := func(stage string) { took[stage], start = took[stage]+time.Since(start), time.Now() }

			src.Reset(bytes.NewReader(in))
			for stream.Reset(&src, nil); stream.Err() == nil; {
				piece, _ := stream.Next(0)
				size += len(piece)
				crc32.ChecksumIEEE(piece)
			}
			lap("decode")

			const chunk = 1 << 20
			for next := 0; next < 8*len(in); {
				var blocks []Block
				z.Reset(in, chunk)
				for end := next + 8*chunk/2; next < min(end, 8*len(in)); {
					block, finding := z.BlockAt(next)
					if blocks, next = append(blocks, block), block.End; finding > Stored || block.Final {
						next = math.MaxInt
					}
				}
				lap("tokenize")
				written := format.WindowSize
				for _, block := range blocks {
					for r, done := (replay{Block: block}), false; !done; {
						before := written
						written, done = r.into(out, written)
						if crc32.ChecksumIEEE(out[before:written]); !done {
							written = copy(out, out[written-format.WindowSize:written])
						}
					}
				}
				lap("replay")
			}

			for bit := 0; bit >= 0; {
				bit = z.Find(bit+1, math.MaxInt, false)
			}
			lap("search")
		}
		for stage, t := range took {
			if best[stage] == 0 || t < best[stage] {
				best[stage] = t
			}
		}
	}
	for stage, t := range best {
		b.ReportMetric(float64(t)/float64(size), stage+"-ns/B")
	}
}
