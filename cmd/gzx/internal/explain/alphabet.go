package explain

import (
	"math"
	"slices"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
)

// An alphabet is one of a block's codes, and the use that the block makes of it.
type alphabet struct {
	Title string
	Rows  []symbolRow

	name   func(symbol int) string
	counts []uint64
	codes  []huffman.Code // of the symbols in Rows
}

// A symbolRow is a line of a code's table.
type symbolRow struct {
	Symbol int
	Name   string
	Count  uint64
	Code   huffman.Code
	Ideal  float64 // the length that its count deserves; NaN if that is 0
}

// alphabets returns a block's codes, leaving out any that a fault has spoiled.
func (b *block) alphabets() (all []alphabet) {
	add := func(title string, name func(int) string, lengths []uint8, counts []uint64) {
		codes, err := huffman.Canonical(lengths)
		if err != nil {
			return
		}
		a := alphabet{Title: title, name: name, counts: counts, codes: codes}
		var total uint64
		for _, count := range counts {
			total += count
		}
		for symbol, code := range codes {
			// The fixed codes are the same everywhere, so only their use is of interest.
			if symbol >= len(counts) || code.Len == 0 || counts[symbol] == 0 && b.Type == deflate.Fixed {
				codes[symbol] = huffman.Code{}
				continue
			}
			row := symbolRow{symbol, name(symbol), counts[symbol], code, math.NaN()}
			if row.Count > 0 {
				row.Ideal = math.Log2(float64(total) / float64(row.Count))
			}
			a.Rows = append(a.Rows, row)
		}
		if len(a.Rows) > 0 {
			all = append(all, a)
		}
	}

	litLen, dist := b.codeLengths()
	counts := slices.Clone(b.counts.LitLen[:])
	if !b.Cut {
		counts[format.EndOfBlock] = 1
	}
	add("Literals and lengths", litLenName, litLen, counts)
	add("Distances", distName, dist, slices.Clone(b.counts.Dist[:]))
	runCounts := make([]uint64, format.CodeLengthSymbols)
	for _, run := range b.runs {
		runCounts[run.Symbol]++
	}
	add("Code lengths, in the header", runName, b.runLengths[:], runCounts)
	return all
}
