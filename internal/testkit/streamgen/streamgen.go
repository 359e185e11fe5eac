// Package streamgen writes DEFLATE streams that are valid but that no sensible
// encoder would write. Random bytes seldom get a decoder past its first header;
// these keep it in its fast loop, with every odd corner of the format.
package streamgen

import (
	"math/rand/v2"
	"slices"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
)

type generator struct {
	rng   *rand.PCG
	out   []byte
	bits  int // written
	plain []byte
}

// Generate returns a raw stream and its data, which has at least size bytes. The
// result depends only on the arguments.
func Generate(seed uint64, size int) (stream, plain []byte) {
	g := &generator{rng: rand.NewPCG(seed, 1951)}
	for final := false; !final; {
		goal := min(size, len(g.plain)+g.below(1<<g.below(18)))
		final = goal == size
		header := 0
		if final {
			header = 1
		}
		switch kind := g.below(8); {
		case kind == 0 && goal-len(g.plain) <= format.MaxStored:
			g.number(header|format.BlockStored<<1, 3)
			g.stored(max(0, goal-len(g.plain)))
		case kind == 1:
			g.number(header|format.BlockFixed<<1, 3)
			g.tokens(format.FixedLitLenLengths[:], format.FixedDistLengths[:], goal)
		default:
			g.number(header|format.BlockDynamic<<1, 3)
			litLen, dist := g.dynamicHeader()
			g.tokens(litLen, dist, goal)
		}
	}
	g.number(g.below(256), -g.bits&7) // padding need not be zeros
	return g.out, g.plain
}

func (g *generator) below(n int) int { return int(g.rng.Uint64() % uint64(n)) }

func (g *generator) number(value, width int) {
	for i := range width {
		if g.bits%8 == 0 {
			g.out = append(g.out, 0)
		}
		g.out[g.bits/8] |= byte(value>>i&1) << (g.bits % 8)
		g.bits++
	}
}

func (g *generator) codeword(c huffman.Code) { g.number(int(c.Reversed()), int(c.Len)) }

func (g *generator) stored(n int) {
	g.number(g.below(256), -g.bits&7)
	g.number(n, 16)
	g.number(^n, 16)
	for range n {
		g.plain = append(g.plain, byte(g.below(256)))
		g.number(int(g.plain[len(g.plain)-1]), 8)
	}
}

// extra returns a value for so many extra bits, often the least or the greatest.
func (g *generator) extra(width uint8) int {
	return [...]int{0, 1<<width - 1, g.below(1 << width), g.below(1 << width)}[g.below(4)]
}

// tokens writes a block's body, up to about goal bytes of data in all.
func (g *generator) tokens(litLenLengths, distLengths []uint8, goal int) {
	litLen, dist := canonical(litLenLengths), canonical(distLengths)
	pickLitLen, pickDist := g.picker(litLenLengths, format.LitLenSymbols), g.picker(distLengths, format.DistSymbols)
	for len(g.plain) < goal {
		switch symbol := pickLitLen(); {
		case symbol < format.EndOfBlock:
			g.codeword(litLen[symbol])
			g.plain = append(g.plain, byte(symbol))
		case symbol > format.EndOfBlock:
			d := pickDist()
			if d < 0 || int(format.DistBase[d]) > len(g.plain) {
				continue
			}
			i := symbol - format.FirstLengthSymbol
			lengthExtra := g.extra(format.LengthExtra[i])
			distExtra := min(g.extra(format.DistExtra[d]), len(g.plain)-int(format.DistBase[d]))
			g.codeword(litLen[symbol])
			g.number(lengthExtra, int(format.LengthExtra[i]))
			g.codeword(dist[d])
			g.number(distExtra, int(format.DistExtra[d]))
			for range int(format.LengthBase[i]) + lengthExtra {
				g.plain = append(g.plain, g.plain[len(g.plain)-int(format.DistBase[d])-distExtra])
			}
		}
	}
	g.codeword(litLen[format.EndOfBlock])
}

// picker returns a function that picks a symbol below limit that has a codeword,
// or -1 if none has. Short codewords may or may not be favoured.
func (g *generator) picker(lengths []uint8, limit int) func() int {
	var pool []int
	favour := g.below(8)
	for symbol, length := range lengths[:min(limit, len(lengths))] {
		if length > 0 {
			pool = append(pool, slices.Repeat([]int{symbol}, 1<<max(0, favour-int(length)))...)
		}
	}
	if len(pool) == 0 {
		pool = []int{-1}
	}
	return func() int { return pool[g.below(len(pool))] }
}

func canonical(lengths []uint8) []huffman.Code {
	codes, err := huffman.Canonical(lengths)
	if err != nil {
		panic(err)
	}
	return codes
}
