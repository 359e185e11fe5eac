package deflate

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/testkit/guard"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/lz77"
)

// randomCode gives every symbol a codeword of at most maxBits. It need not be
// complete, so all of them may be long.
func randomCode(t *testing.T, rng *rand.Rand, symbols, maxBits int) ([]uint8, []huffman.Code) {
	lengths, free := make([]uint8, symbols), 1<<maxBits-symbols
	shortest := 1 + rng.IntN(maxBits)
	for _, symbol := range rng.Perm(symbols) {
		spare := rng.IntN(maxBits - shortest + 1)
		for 1<<spare-1 > free {
			spare--
		}
		lengths[symbol], free = uint8(maxBits-spare), free-(1<<spare-1)
	}
	codes, err := huffman.Canonical(lengths)
	if err != nil {
		t.Fatal(err)
	}
	return lengths, codes
}

// spell writes tokens field by field, as RFC 1951 §3.2.5 has them.
func spell(w *bitWriter, litLen, dist []huffman.Code, tokens []lz77.Token) {
	field := func(codes []huffman.Code, bases []uint16, extras []uint8, value int) {
		i, _ := slices.BinarySearch(bases, uint16(value+1))
		w.write(uint64(codes[i-1].Reversed()), uint(codes[i-1].Len))
		w.write(uint64(value-int(bases[i-1])), uint(extras[i-1]))
	}
	for _, token := range tokens {
		if token.IsMatch() {
			field(litLen[format.FirstLengthSymbol:], format.LengthBase[:], format.LengthExtra[:], token.Length())
			field(dist, format.DistBase[:], format.DistExtra[:], token.Distance())
		} else {
			w.write(uint64(litLen[token.Byte()].Reversed()), uint(litLen[token.Byte()].Len))
		}
	}
}

// wantEmitted writes random tokens in random codes, with the kernels and with
// their twins, between unreadable pages.
func wantEmitted(t *testing.T, seed uint64, n int) {
	rng := rand.New(rand.NewPCG(seed, 1951))
	data, tokens := sample.Random(n, seed), make([]lz77.Token, n)
	matches, maxBits := rng.IntN(4), format.MaxCodeBits // in three tokens
	if matches == 0 {
		maxBits = maxLiteralBits
	}
	for i, b := range data {
		if tokens[i] = lz77.Literal(b); rng.IntN(3) < matches {
			tokens[i] = lz77.Match(format.MinMatch+int(b)>>rng.IntN(6), 1+rng.IntN(format.WindowSize>>rng.IntN(16)))
		}
	}
	litLenLengths, litLen := randomCode(t, rng, format.LitLenSymbols, maxBits)
	distLengths, dist := randomCode(t, rng, format.DistSymbols, maxBits)
	var table encodeTable
	table.build(litLenLengths, distLengths)

	started := rng.UintN(8)
	want := bitWriter{out: make([]byte, 0, 6*n+2*wordSize), bits: 1<<started - 1, count: started}
	spell(&want, litLen, dist, tokens)

	side := guard.Sides[seed%2]
	data, tokens = guard.Copy(t, side, data), guard.Copy(t, side, tokens)
	room := guard.Copy(t, side, make([]byte, len(want.out)+wordSize))
	emitters := []func(*bitWriter){func(w *bitWriter) { w.writeTokens(&table, tokens) }}
	if matches == 0 {
		emitters = append(emitters, func(w *bitWriter) { w.writeLiterals(&table, data) })
	}
	check := func() {
		for _, emit := range emitters {
			clear(room)
			got := bitWriter{out: room[:0], bits: 1<<started - 1, count: started}
			if emit(&got); !bytes.Equal(got.out, want.out) || got.bits != want.bits || got.count != want.count {
				t.Fatalf("seed %d, %d tokens, kernel %v: wrong bits", seed, n, kernel.Enabled)
			}
		}
	}
	check()
	kernel.Without(check)
}

func TestEmitInRandomCodes(t *testing.T) {
	for seed := range 300 {
		wantEmitted(t, uint64(seed), seed)
	}
	for seed := range uint64(6) {
		wantEmitted(t, seed, maxKernelWork+37)
	}
}

func FuzzEmit(f *testing.F) {
	f.Add(uint64(1), uint16(100))
	f.Fuzz(func(t *testing.T, seed uint64, n uint16) { wantEmitted(t, seed, int(n%2048)) })
}

// BenchmarkEmit reports millions of tokens a second as MB/s.
func BenchmarkEmit(b *testing.B) {
	data := sample.Text(256<<10, 1)
	tokens, literals := lz77.Tokenize(data), make([]lz77.Token, len(data))
	for i, c := range data {
		literals[i] = lz77.Literal(c)
	}
	run := func(name string, tokens []lz77.Token, emit func(*bitWriter, *encodeTable)) {
		var c blockCoder
		table := c.beginCoded(Dynamic, c.price(count(tokens), maxLiteralBits), true)
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(tokens)))
			for b.Loop() {
				c.out = c.out[:0]
				emit(&c.bitWriter, table)
			}
		})
	}
	run("tokens", tokens, func(w *bitWriter, t *encodeTable) { w.writeTokens(t, tokens) })
	run("literals", literals, func(w *bitWriter, t *encodeTable) { w.writeLiterals(t, data) })
}
