package streamgen

import (
	"slices"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
)

// counts returns made-up counts for an alphabet: of all of it or of a few symbols,
// and anywhere from even to so uneven that the code reaches its limit.
func (g *generator) counts(size int) []uint64 {
	counts := make([]uint64, size)
	sparseness, spread := 1<<g.below(6), 1<<g.below(6)
	for symbol := range counts {
		if g.below(sparseness) == 0 {
			counts[symbol] = 1 << g.below(spread)
		}
	}
	return counts
}

func lengthsFor(counts []uint64, limit int) []uint8 {
	lengths, err := huffman.Lengths(counts, limit)
	if err != nil {
		panic(err)
	}
	return lengths
}

// dynamicHeader makes up two codes and writes their description.
func (g *generator) dynamicHeader() (litLen, dist []uint8) {
	counts := g.counts(format.FirstLengthSymbol + g.below(30))
	if g.below(2) == 0 {
		counts = append(g.counts(format.FirstLengthSymbol), g.counts(len(format.LengthBase))...)
	}
	counts[format.EndOfBlock]++
	counts[g.below(256)]++ // or the block could not go on
	litLen = lengthsFor(counts, format.MaxCodeBits)
	dist = lengthsFor(g.counts(min(1+g.below(45), format.DistSymbols)), format.MaxCodeBits)

	runs := g.runs(slices.Concat(litLen, dist))
	counts = g.counts(format.CodeLengthSymbols)
	counts[0]++
	for _, run := range runs {
		counts[run.Symbol]++
	}
	counts[1]++ // so that there are two codewords
	third := lengthsFor(counts, format.MaxCodeLengthBits)
	listed := format.CodeLengthSymbols
	for third[format.CodeLengthOrder[listed-1]] == 0 && g.below(4) > 0 {
		listed--
	}

	g.number(len(litLen)-257, 5)
	g.number(len(dist)-1, 5)
	g.number(listed-4, 4)
	for _, symbol := range format.CodeLengthOrder[:listed] {
		g.number(int(third[symbol]), 3)
	}
	codes := canonical(third)
	for _, run := range runs {
		g.codeword(codes[run.Symbol])
		g.number(int(run.Extra), run.ExtraBits())
	}
	return litLen, dist
}

// runs spells lengths with any of the repeats that fit, not just the best.
func (g *generator) runs(lengths []uint8) (runs []huffman.Run) {
	for i := 0; i < len(lengths); i += runs[len(runs)-1].Count() {
		same := 1
		for i+same < len(lengths) && lengths[i+same] == lengths[i] {
			same++
		}
		run := huffman.Run{Symbol: huffman.RepeatPrevious + uint8(g.below(3))}
		fits := run.Symbol == huffman.RepeatPrevious && i > 0 && lengths[i-1] == lengths[i] || run.Symbol > huffman.RepeatPrevious && lengths[i] == 0
		if fits && same >= run.Count() {
			run.Extra = uint8(min(same-run.Count(), g.extra(uint8(run.ExtraBits()))))
		} else {
			run.Symbol = lengths[i]
		}
		runs = append(runs, run)
	}
	return runs
}
