package steps

import (
	"fmt"
	"slices"

	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// Items are the things to count. Each is a symbol of the first alphabet and,
// unless that is -1, one of the second.
type items struct {
	title   string
	count   int
	label   func(i int) string
	symbols func(i int) (first, second int)
}

// tokenItems are a block's tokens and, unless it was cut short, its end.
func tokenItems(tokens []lz77.Token, cut bool) items {
	count := len(tokens) + 1
	if cut {
		count--
	}
	return items{"The tokens, and the block's end", count, func(i int) string {
		if i == len(tokens) {
			return "end"
		}
		return tokenLabel(tokens[i])
	}, func(i int) (int, int) {
		if i == len(tokens) {
			return format.EndOfBlock, -1
		}
		return ledger.Symbols(tokens[i])
	}}
}

func messageItems(code ledger.Alphabet, message []int) items {
	return items{"The message", len(message),
		func(i int) string { return page.Label(code.Name(message[i])) },
		func(i int) (int, int) { return message[i], -1 }}
}

// counting tallies the items one by one.
func counting(codes []ledger.Alphabet, all items) Stage {
	return Stage{"count", "Count", all.count, func(w page.Writer, step int) string {
		chips(w, all.title, all.count, step, func(i int) (string, string) { return all.label(i), "" })
		tallies := [2][]uint64{make([]uint64, len(codes[0].Counts)), make([]uint64, len(codes[len(codes)-1].Counts))}
		var symbols [2]int
		for i := range step + 1 {
			symbols[0], symbols[1] = all.symbols(i)
			if tallies[0][symbols[0]]++; symbols[1] >= 0 {
				tallies[1][symbols[1]]++
			}
		}
		for i, code := range codes {
			bars(w, code, tallies[i], symbols[i])
		}

		name, count := codes[0].Name(symbols[0]), words.Number(tallies[0][symbols[0]])
		switch {
		case symbols[1] >= 0:
			return fmt.Sprintf("The match %s counts twice: for its length, %s, which makes %s, and for its distance, %s, which makes %s.",
				all.label(step), name, count, codes[1].Name(symbols[1]), words.Number(tallies[1][symbols[1]]))
		case len(codes) > 1 && symbols[0] == format.EndOfBlock:
			return "The block's end is a symbol too, and occurs once."
		case step == 0:
			return fmt.Sprintf("Common symbols should get short codewords, so we count them all, starting with one %s.", name)
		case count == "1":
			return fmt.Sprintf("This is the first %s.", name)
		}
		return fmt.Sprintf("Another %s makes %s.", name, count)
	}}
}

// bars draws the tally so far of each symbol that will occur.
func bars(w page.Writer, code ledger.Alphabet, tally []uint64, current int) {
	most := slices.Max(code.Counts)
	if most == 0 {
		return
	}
	w.Markup(`<h3>%s</h3><ol class="bars">`, code.Title)
	for symbol, final := range code.Counts {
		class := ""
		switch {
		case final == 0:
			continue
		case symbol == current:
			class = "now"
		case tally[symbol] == 0:
			class = "later"
		}
		w.Markup(`<li class="%s"><small>%d</small><i style="height:%dpx"></i>%s</li>`, class, tally[symbol], (56*tally[symbol]+most-1)/most, page.Label(code.Name(symbol)))
	}
	w.Markup("</ol>")
}
