package page

import (
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/words"
)

// Savings writes the two tables that divide up the difference between two files.
func (w Writer) Savings(c *ledger.Comparison) {
	w.Markup(`<p class="lead">%s</p><div class="pair">`, c.Outcome())
	for _, table := range []struct {
		title string
		lines []ledger.Line
	}{{"bits, by use", c.ByUse}, {"bits, by cause", c.ByCause}} {
		w.table(table.title, "savings", table.title, "A", "B", "B saves")
		for _, line := range append(table.lines, c.Total) {
			cells, class := line.Cells(), ""
			if line.Saved() > 0 {
				class = "gain"
			} else if line.Saved() < 0 {
				class = "loss"
			}
			w.trusted("<tr>")
			w.cells("td", cells[:3]...)
			w.Markup(`<td class="%s">%s</td></tr>`, class, cells[3])
		}
		w.endTable()
	}
	w.trusted("</div>\n")
}

// Stretches writes the places where the tokens of two files differ most.
func (w Writer) Stretches(c *ledger.Comparison) {
	w.trusted("<h2>Where the tokens differ most</h2>")
	if len(c.Largest) == 0 {
		w.trusted("<p>The two have the same tokens throughout.</p>")
		return
	}
	w.Markup("<p>%s</p>", "<5,9> is a match that copies 5 bytes from 9 back.")
	w.table("Where the tokens differ most", "stretches", "at byte", "data", "tokens of A", "bits", "tokens of B", "bits", "B saves")
	for _, s := range c.Largest {
		cells := s.Cells()
		w.row("td", words.Number(s.Start), words.Quote(s.Data, 40), s.Spelled(0), cells[1], s.Spelled(1), cells[2], cells[3])
	}
	w.endTable()
}
