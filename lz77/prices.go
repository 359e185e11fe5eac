package lz77

import (
	"github.com/gzx/gzx/internal/entropy"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel/parse"
)

// Prices are in sixteenths of a bit.
const (
	priceFractionBits = 4
	oneBit            = 1 << priceFractionBits
)

// prices say what each part of a token costs, extra bits included.
type prices parse.Prices

// set fills in p from the price of each symbol's codeword.
func (p *prices) set(litLen *[format.LitLenSymbols]uint16, dist *[format.DistSymbols]uint16) {
	copy(p.Literal[:], litLen[:])
	for n, i := range format.LengthIndex {
		p.Length[MinLength+n] = litLen[format.FirstLengthSymbol+int(i)] + oneBit*uint16(format.LengthExtra[i])
	}
	for i, extra := range format.DistExtra {
		p.Dist[i+1] = dist[i] + oneBit*uint16(extra)
	}
}

// estimate prices each symbol by how rare it is in h.
func (p *prices) estimate(h *Histogram) {
	var litLen [format.LitLenSymbols]uint16
	var dist [format.DistSymbols]uint16
	surprise(litLen[:], h.LitLen[:])
	surprise(dist[:], h.Dist[:])
	p.set(&litLen, &dist)
}

// surprise sets each price to -log2 of the symbol's share, kept within what a
// codeword can cost. Half an occurrence is added to each, so that a symbol that
// has not been used is not priced out for ever.
func surprise(prices []uint16, counts []uint64) {
	var total uint64
	for _, count := range counts {
		total += 2*count + 1
	}
	logs := entropy.Table()
	logTotal := logs.Log2(total)
	for i, count := range counts {
		price := (logTotal - logs.Log2(2*count+1)) >> (entropy.FractionBits - priceFractionBits)
		prices[i] = uint16(min(max(price, oneBit), format.MaxCodeBits*oneBit))
	}
}

// ofMatch returns the price of a match token.
func (p *prices) ofMatch(t Token) int {
	return int(p.Length[MinLength+int(byte(t))]) + int(p.Dist[t>>format.TokenSymbolShift%32])
}

// typicalPrices serve until there are tokens to learn from.
var typicalPrices = func() (p prices) {
	var litLen [format.LitLenSymbols]uint16
	var dist [format.DistSymbols]uint16
	for i := range litLen {
		litLen[i] = 6 * oneBit
	}
	for i := range len(format.LengthBase) {
		litLen[format.FirstLengthSymbol+i] = uint16(5*oneBit + i*oneBit/4)
	}
	for i := range dist {
		dist[i] = 4 * oneBit
	}
	p.set(&litLen, &dist)
	return p
}()

// learnedPrices follow the tokens that a parser has been choosing.
type learnedPrices struct {
	prices
	recent  Histogram
	pending int // tokens counted since the prices were last worked out
}

func (l *learnedPrices) forget() {
	*l = learnedPrices{prices: typicalPrices}
}

// minSample is the fewest tokens that say enough to be worth new prices.
const minSample = 256

// learn takes in the latest tokens. Older ones fade by a quarter each time.
func (l *learnedPrices) learn(tokens []Token) {
	l.recent.Add(tokens...)
	if l.pending += len(tokens); l.pending < minSample {
		return
	}
	l.pending = 0
	l.estimate(&l.recent)
	for _, counts := range [][]uint64{l.recent.LitLen[:], l.recent.Dist[:]} {
		for i, count := range counts {
			counts[i] = count * 3 / 4
		}
	}
}
