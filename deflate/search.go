package deflate

import (
	"math"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// The best code for a block's tokens is not always the best for the block: a
// slightly worse one may have a header that is shorter by more. The highest
// levels search for it. It saves a few bytes a block.

// search sets c to the smallest of several codes for h, each with its smallest
// header.
func (c *dynamicCode) search(h *lz77.Histogram) {
	best := *c
	best.header.searchRuns(&c.builder)
	bestBits := best.bits(h)
	for _, tolerance := range []uint64{0, 1, 2, 4, 8} {
		counts := *h
		counts.LitLen[format.EndOfBlock] = 1
		if tolerance > 0 {
			smooth(counts.LitLen[:], tolerance)
			smooth(counts.Dist[:], tolerance)
		}
		// A tighter limit gives the rarest symbols one length between them.
		// Nine bits is the least that holds every symbol.
		for maxBits, last := format.MaxCodeBits, int64(math.MaxInt64); maxBits >= 9; maxBits-- {
			c.buildFromCounts(&counts, maxBits)
			bits := c.bits(h)
			if bits > last {
				break
			}
			// Searching the runs seldom saves more than this.
			if bits < last && bits < bestBits+32 {
				if c.header.searchRuns(&c.builder); c.bits(h) < bestBits {
					best, bestBits = *c, c.bits(h)
				}
			}
			last, maxBits = bits, min(maxBits, c.longest())
		}
	}
	c.litLen, c.dist, c.header = best.litLen, best.dist, best.header
}

// longest returns the length of c's longest codeword.
func (c *dynamicCode) longest() int {
	var longest uint8
	for _, length := range c.header.lengths[:c.header.litLenCount+c.header.distCount] {
		longest = max(longest, length)
	}
	return int(longest)
}

// smooth replaces stretches of similar counts by their mean, so that they get
// one code length and the header can repeat it. Giving a symbol that occurs n
// times the code for m costs about (n-m)²/m bits; tolerance is how much of that
// is allowed. It scales all counts, to keep the fractions.
func smooth(counts []uint64, tolerance uint64) {
	const scale, shortestRepeat = 16, 4
	for len(counts) > 0 {
		n, sum := 1, counts[0]
		for ; n < len(counts); n++ {
			size := uint64(n)
			gap := max(counts[n]*size, sum) - min(counts[n]*size, sum)
			// Three zeros repeat cheaply as they are.
			zeros := n+2 < len(counts) && counts[n]|counts[n+1]|counts[n+2] == 0
			if gap*gap > tolerance*sum*size || zeros && sum > 0 {
				break
			}
			sum += counts[n]
		}
		for i := range counts[:n] {
			if counts[i] *= scale; n >= shortestRepeat {
				counts[i] = (sum*scale + uint64(n) - 1) / uint64(n)
			}
		}
		counts = counts[n:]
	}
}

// searchRuns replaces h's runs by the cheapest under their own code, for as
// long as that helps. Taking the longest repeat is not always best: a common
// length may have so short a codeword that spelling it out is cheaper.
func (h *dynamicHeader) searchRuns(b *huffman.Builder) {
	for {
		trial := *h
		trial.cheapestRuns()
		if trial.codeRuns(b); trial.bits >= h.bits {
			return
		}
		*h = trial
	}
}

// cheapestRuns finds the shortest path through h's lengths, from the end back.
func (h *dynamicHeader) cheapestRuns() {
	var prices [format.CodeLengthSymbols]int
	for symbol, length := range h.codeLengths {
		if length == 0 {
			length = format.MaxCodeLengthBits
		}
		prices[symbol] = int(length + runExtraBits[symbol])
	}

	lengths := h.lengths[:h.litLenCount+h.distCount]
	var costs [len(h.lengths) + 1]int
	var steps [len(h.lengths)]huffman.Run
	same := 0 // how many lengths from i on are equal
	for i := len(lengths) - 1; i >= 0; i-- {
		if same++; i+1 < len(lengths) && lengths[i] != lengths[i+1] {
			same = 1
		}
		costs[i], steps[i] = prices[lengths[i]]+costs[i+1], huffman.Run{Symbol: lengths[i]}
		try := func(symbol uint8) {
			first := huffman.Run{Symbol: symbol}.Count()
			for extra := range min(same-first+1, 1<<runExtraBits[symbol]) {
				if cost := prices[symbol] + costs[i+first+extra]; cost < costs[i] {
					costs[i], steps[i] = cost, huffman.Run{Symbol: symbol, Extra: uint8(extra)}
				}
			}
		}
		if i > 0 && lengths[i] == lengths[i-1] {
			try(huffman.RepeatPrevious)
		}
		if lengths[i] == 0 {
			try(huffman.RepeatZeros)
			try(huffman.RepeatManyZeros)
		}
	}

	h.runCount = 0
	for i := 0; i < len(lengths); i += steps[i].Count() {
		h.runs[h.runCount] = steps[i]
		h.runCount++
	}
}
