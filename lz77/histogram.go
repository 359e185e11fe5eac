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
	for len(tokens) >= minTally {
		n := min(len(tokens), maxTally) &^ 3
		h.addMany(tokens[:n])
		tokens = tokens[n:]
	}
	var dist [4][32]uint16 // as in a tally
	var bytes uint64
	for i, t := range tokens {
		litLen := litLenOf[t&format.TokenLitLenMask]
		h.LitLen[litLen.symbol]++
		bytes += uint64(litLen.length)
		dist[i&3][t>>format.TokenSymbolShift%32]++
	}
	for i := range h.Dist {
		h.Dist[i] += uint64(dist[0][i+1] + dist[1][i+1] + dist[2][i+1] + dist[3][i+1])
	}
	h.Bytes += bytes
}

// A tally counts tokens by their bits as they stand, which needs no branch and
// no look-up. Literals land in a distance counter that is ignored. There are
// four sets of those, or each increment would wait for the one before.
type tally struct {
	litLen [format.TokenLitLenMask + 1]uint32
	dist   [4][32]uint32
}

const (
	minTally = 256      // fewer tokens do not repay sorting a tally into symbols
	maxTally = 64 << 10 // bounds one call of the kernel
)

// addMany counts a multiple of four tokens.
func (h *Histogram) addMany(tokens []Token) {
	var t tally
	if kernel.Enabled {
		tallyKernel(&t, tokens)
	} else {
		t.count(tokens)
	}
	var bytes uint32
	for b, count := range t.litLen[:format.TokenMatch] {
		h.LitLen[b] += uint64(count)
		bytes += count
	}
	for i, base := range format.LengthBase {
		last := MaxLength
		if i+1 < len(format.LengthBase) {
			last = int(format.LengthBase[i+1]) - 1
		}
		var sum uint32
		for length := int(base); length <= last; length++ {
			count := t.litLen[(format.TokenMatch+length-MinLength)&format.TokenLitLenMask]
			sum += count
			bytes += count * uint32(length)
		}
		h.LitLen[format.FirstLengthSymbol+i] += uint64(sum)
	}
	for i := range h.Dist {
		h.Dist[i] += uint64(t.dist[0][i+1] + t.dist[1][i+1] + t.dist[2][i+1] + t.dist[3][i+1])
	}
	h.Bytes += uint64(bytes)
}

// count is the twin of tallyKernel.
func (t *tally) count(tokens []Token) {
	for i, token := range tokens {
		t.litLen[token&format.TokenLitLenMask]++
		t.dist[i&3][token>>format.TokenSymbolShift%32]++
	}
}
