package inflate

import (
	"slices"

	"github.com/gzx/gzx/internal/format"
)

// Audit returns the size of the output of the block that BlockAt has just read,
// and whether its codes suit its tokens. Most encoders build a block's codes from
// its counts, so that no symbol has a longer codeword than a rarer one. Damage
// changes the counts and not the codes.
func (t *Tokenizer) Audit(b *Block) (size int, suits bool) {
	if t.phase == storedBytes {
		return t.storedLeft, true
	}
	if !t.Dynamic() {
		return b.size(), true
	}
	var litLen [format.LitLenSymbols]int
	var dist [format.DistSymbols]int
	litLen[format.EndOfBlock] = 1
	for _, literal := range b.literals {
		litLen[literal]++
	}
	for _, s := range b.sequences {
		if s.Length > 0 {
			litLen[format.FirstLengthSymbol+rangeOf(format.LengthBase[:], s.Length)]++
			dist[rangeOf(format.DistBase[:], s.Distance)]++
		}
	}
	return b.size(), suitsCounts(t.header.litLen(), litLen[:]) && suitsCounts(t.header.dist(), dist[:])
}

// rangeOf returns the index of the last base that is at most value.
func rangeOf(bases []uint16, value uint16) int {
	next, _ := slices.BinarySearch(bases, value+1)
	return next - 1
}

func suitsCounts(lengths []uint8, counts []int) bool {
	var commonest [format.MaxCodeBits + 2]int // of the symbols with at least so many bits
	for symbol, length := range lengths {
		commonest[length] = max(commonest[length], counts[symbol])
	}
	for length := format.MaxCodeBits; length > 0; length-- {
		commonest[length] = max(commonest[length], commonest[length+1])
	}
	for symbol, length := range lengths {
		if length > 0 && counts[symbol] < commonest[length+1] {
			return false
		}
	}
	return true
}
