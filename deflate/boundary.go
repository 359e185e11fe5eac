package deflate

import (
	"github.com/gzx/gzx/internal/entropy"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// shiftBoundaries moves the end of each block, by up to reach tokens, to just
// where the next block's code becomes the cheaper one. Joining spans can only
// put it where two spans happened to meet.
func shiftBoundaries(blocks []span, tokens []lz77.Token, reach int) {
	for i := range len(blocks) - 1 {
		left, right := &blocks[i], &blocks[i+1]
		var p preference
		p.set(left.counts, right.counts)

		from, to := left.tokens-min(reach, left.tokens/2), left.tokens+min(reach, right.tokens/2)
		cut, sum, least := from, int64(0), int64(0)
		for at := from; at < to; at++ {
			if sum += p.of(tokens[at]); sum < least {
				cut, least = at+1, sum
			}
		}
		if cut < left.tokens {
			moveTokens(right, left, tokens[cut:left.tokens])
		} else {
			moveTokens(left, right, tokens[left.tokens:cut])
		}
		tokens = tokens[cut:]
	}
}

func moveTokens(to, from *span, tokens []lz77.Token) {
	var moved lz77.Histogram
	moved.Add(tokens...)
	addCounts(to.counts, &moved)
	for i, count := range moved.LitLen {
		from.counts.LitLen[i] -= count
	}
	for i, count := range moved.Dist {
		from.counts.Dist[i] -= count
	}
	from.counts.Bytes -= moved.Bytes
	to.tokens, from.tokens = to.tokens+len(tokens), from.tokens-len(tokens)
}

// A preference says how much more each symbol costs in one block than in another.
type preference struct {
	litLen [format.LitLenSymbols]int32
	dist   [format.DistSymbols + 1]int32 // by the top byte of a token
}

func (p *preference) set(a, b *lz77.Histogram) {
	priceGaps(p.litLen[:], a.LitLen[:], b.LitLen[:])
	priceGaps(p.dist[1:], a.Dist[:], b.Dist[:])
}

// priceGaps compares the entropies of each symbol, with half an occurrence added
// so that an absent one has a price too.
func priceGaps(gaps []int32, a, b []uint64) {
	var totalA, totalB uint64
	for i := range gaps {
		totalA, totalB = totalA+2*a[i]+1, totalB+2*b[i]+1
	}
	logs := entropy.Table()
	base := int32(logs.Log2(totalA)) - int32(logs.Log2(totalB))
	for i := range gaps {
		gaps[i] = base - int32(logs.Log2(2*a[i]+1)) + int32(logs.Log2(2*b[i]+1))
	}
}

func (p *preference) of(t lz77.Token) int64 {
	symbol := int(byte(t))
	if t.IsMatch() {
		symbol = format.FirstLengthSymbol + int(format.LengthIndex[byte(t)])
	}
	return int64(p.litLen[symbol] + p.dist[t>>format.TokenSymbolShift])
}
