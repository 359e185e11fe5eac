package page

import (
	"github.com/gzx/gzx/internal/explain/ledger"
)

// Choices writes what else could have stood in the place of some tokens.
func (w Writer) Choices(t *ledger.Trace, tokens []ledger.Token) {
	w.trusted("<h3>Why this token? <small>costs, not the encoder's reasons</small></h3>")
	unpriced := false
	for i := range tokens {
		c := t.Choices(&tokens[i])
		if len(tokens) > 1 {
			w.Markup("<p>At byte %d: %s</p>", tokens[i].Start, c.Summary())
		} else {
			w.Markup("<p>%s</p>", c.Summary())
		}
		w.trusted(`<table class="choices">`)
		w.row("th", "token", "bits", "per byte", "as literals")
		for _, choice := range c.Shown {
			cells := choice.Cells()
			if choice.Taken {
				w.Markup(`<tr class="taken"><td>%s <small>taken</small></td>`, cells[0])
			} else {
				w.Markup(`<tr><td>%s</td>`, cells[0])
			}
			w.cells("td", cells[1:]...)
			w.trusted("</tr>")
			unpriced = unpriced || choice.Bits == 0 || choice.AsLiterals == 0
		}
		w.trusted("</table>")
	}
	if unpriced {
		w.Note("A dash means that this block has no codeword for it.")
	}
	w.Note("%s", ledger.Caveat)
}
