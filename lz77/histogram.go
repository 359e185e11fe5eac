package lz77

import "github.com/gzx/gzx/internal/format"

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
	for len(tokens) >= 64 {
		n := min(len(tokens), 1<<20) &^ 3
		h.addMany(tokens[:n])
		tokens = tokens[n:]
	}
	for _, t := range tokens {
		litLen := litLenOf[t&format.TokenLitLenMask]
		h.LitLen[litLen.symbol]++
		h.Bytes += uint64(litLen.length)
		if symbol := t>>format.TokenSymbolShift - 1; symbol < format.DistSymbols {
			h.Dist[symbol]++
		}
	}
}

// addMany counts tokens four at a time. It does not branch on their kind:
// literals go to a distance counter that is thrown away. Each of the four has
// its own counters, or every increment would wait for the one before.
func (h *Histogram) addMany(tokens []Token) {
	var dist [4][32]uint32
	var bytes uint32
	for ; len(tokens) >= 4; tokens = tokens[4:] {
		t0, t1, t2, t3 := tokens[0], tokens[1], tokens[2], tokens[3]
		l0, l1 := &litLenOf[t0&format.TokenLitLenMask], &litLenOf[t1&format.TokenLitLenMask]
		l2, l3 := &litLenOf[t2&format.TokenLitLenMask], &litLenOf[t3&format.TokenLitLenMask]
		h.LitLen[l0.symbol]++
		h.LitLen[l1.symbol]++
		h.LitLen[l2.symbol]++
		h.LitLen[l3.symbol]++
		dist[0][t0>>format.TokenSymbolShift%32]++
		dist[1][t1>>format.TokenSymbolShift%32]++
		dist[2][t2>>format.TokenSymbolShift%32]++
		dist[3][t3>>format.TokenSymbolShift%32]++
		bytes += uint32(l0.length + l1.length + l2.length + l3.length)
	}
	for symbol := range h.Dist {
		h.Dist[symbol] += uint64(dist[0][symbol+1] + dist[1][symbol+1] + dist[2][symbol+1] + dist[3][symbol+1])
	}
	h.Bytes += uint64(bytes)
}
