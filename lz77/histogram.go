package lz77

import (
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
)

// A Histogram counts the symbols that DEFLATE would write for some tokens
// (RFC 1951 §3.2.5). Huffman codes are built from it.
type Histogram struct {
	LitLen [format.LitLenSymbols]uint64 // end-of-block, symbol 256, is not counted
	Dist   [format.DistSymbols]uint64
	Bytes  uint64 // that the tokens stand for
}

// litLenOf gives the symbol and the length for the low bits of a token.
var litLenOf = func() (table [format.TokenLitLenMask + 1]struct{ symbol, length uint16 }) {
	for i := range uint16(256) {
		table[i].symbol, table[i].length = i, 1
		table[format.TokenMatch+i].symbol = format.FirstLengthSymbol + uint16(format.LengthIndex[i])
		table[format.TokenMatch+i].length = MinLength + i
	}
	return table
}()

// Reset sets all counts to zero.
func (h *Histogram) Reset() { *h = Histogram{} }

// Add counts tokens. One that is not valid spoils the counts.
func (h *Histogram) Add(tokens ...Token) {
	for len(tokens) > 0 {
		var dist distTally
		part := tokens[:min(len(tokens), maxTally)]
		tokens = tokens[len(part):]
		if n := len(part) &^ 3; kernel.Enabled && n > 0 {
			tallyKernel(h, &dist, part[:n])
			part = part[n:]
		}
		tally(h, &dist, part)
		for i := range h.Dist {
			h.Dist[i] += uint64(dist[0][i+1] + dist[1][i+1] + dist[2][i+1] + dist[3][i+1])
		}
	}
}

// A distTally counts tokens by their distance symbol + 1, so that literals need no
// branch: they land in a counter that is ignored. There are four sets, or each
// increment would wait for the one before.
type distTally [4][32]uint32

// maxTally bounds one call of the kernel.
const maxTally = 64 << 10

// tally counts tokens in h, but their distances in dist. It is the twin of tallyKernel.
func tally(h *Histogram, dist *distTally, tokens []Token) {
	var bytes uint64
	for i, t := range tokens {
		litLen := &litLenOf[t&format.TokenLitLenMask]
		h.LitLen[litLen.symbol]++
		bytes += uint64(litLen.length)
		dist[i&3][t>>format.TokenSymbolShift%32]++
	}
	h.Bytes += bytes
}
