package steps

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/internal/format"
)

// runLengths goes through the run-length table of a block's header, or through
// the one that it would need to send these codes.
func runLengths(b *ledger.Block, codes [2]ledger.Alphabet) Stage {
	litLens, dists := b.CodeLengths()
	var runs []huffman.Run
	for _, run := range b.Runs {
		runs = append(runs, run.Run)
	}
	title := "The lengths that the header sends"
	if b.Type != deflate.Dynamic || dists == nil {
		title = "The lengths that a dynamic header would send"
		litLens, dists = trimmed(codes[0].Lengths(), format.FirstLengthSymbol), trimmed(codes[1].Lengths(), 1)
		runs, _ = huffman.AppendRuns(nil, slices.Concat(litLens, dists)) // none is above 15
	}
	lengths := slices.Concat(litLens, dists)

	return Stage{"runs", "Run lengths", len(runs), func(w page.Writer, step int) string {
		run, first := runs[step], 0
		for _, earlier := range runs[:step] {
			first += earlier.Count()
		}
		w.Markup(`<h3>%s <small>one for each byte value, the end, the match lengths and the distances</small></h3><ol class="lengths">`, title)
		for i, length := range lengths {
			class, label := when(max(min(i, first), i-run.Count()+1), first), page.Label(words.Listed(i, 1, len(litLens)))
			if i >= format.EndOfBlock {
				label = label[:3] // "end", "len" or "dis"
			} else if strings.HasPrefix(label, `\x`) {
				label = ""
			}
			if length > 0 {
				class += " used"
			}
			w.Markup(`<li class="%s"><small>%s</small>%d</li>`, class, label, length)
		}
		w.Markup("</ol>")
		chips(w, "The runs", len(runs), step, func(i int) (string, string) {
			if runs[i].Count() == 1 {
				return strconv.Itoa(int(runs[i].Symbol)), ""
			}
			return strconv.Itoa(int(runs[i].Symbol)), fmt.Sprint("×", runs[i].Count())
		})

		covers := words.Listed(first, run.Count(), len(litLens))
		switch run.Symbol {
		case 0:
			return covers + " has no codeword, which is sent as the length 0."
		case huffman.RepeatPrevious:
			return fmt.Sprintf("The %d symbols from %s have the same length again, which symbol 16 says with 2 extra bits.", run.Count(), covers)
		case huffman.RepeatZeros, huffman.RepeatManyZeros:
			return fmt.Sprintf("The %d symbols from %s have no codeword, and symbol %d sends all their zeros with %d extra bits.", run.Count(), covers, run.Symbol, run.ExtraBits())
		}
		return fmt.Sprintf("%s has a codeword of %s, which is sent as the symbol %d.", covers, words.Count(run.Symbol, "bit"), run.Symbol)
	}}
}

// trimmed leaves off the zeros at the end of a list of at least so many lengths.
func trimmed(lengths []uint8, least int) []uint8 {
	for len(lengths) > least && lengths[len(lengths)-1] == 0 {
		lengths = lengths[:len(lengths)-1]
	}
	return lengths
}

// choosing weighs the three types of block.
func choosing(b *ledger.Block) Stage {
	return Stage{"type", "Block type", 1, func(w page.Writer, _ int) string {
		prices := b.Prices()
		w.Markup(`<h3>The same tokens in each type of block</h3><ol class="prices">`)
		for kind, how := range [...]string{"the bytes as they are", "tokens, in codes that every decoder knows", "tokens, in codes of their own that are sent first"} {
			class := ""
			if deflate.BlockType(kind) == b.Type {
				class = "now"
			}
			w.Markup(`<li class="%s"><b>%v, %s</b>: %s<i style="width:%d%%"></i></li>`,
				class, deflate.BlockType(kind), words.Count(prices[kind], "bit"), how, 100*prices[kind]/slices.Max(prices[:]))
		}
		w.Markup("</ol>")
		return b.Reason()
	}}
}
