package explain

import (
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/words"
)

const compareRow = "  %-26s %16s %16s %16s\n"

// compare shows where the second of two encodings of the same data saves bits.
func compare(r *report) {
	for i, s := range r.subjects {
		r.say(0, "%c: %s, %s", 'A'+i, s.name, s.what)
	}
	c, err := ledger.Compare(r.subjects[0].fields, r.subjects[1].fields)
	if r.Fault = err; err != nil {
		r.fault()
		return
	}
	r.printf("\n")
	r.say(0, "%s", c.Outcome())
	r.lines("bits, by use", append(c.ByUse, c.Total))
	r.lines("bits, by cause", append(c.ByCause, c.Total))
	if len(c.Largest) == 0 {
		r.printf("\nThe two have the same tokens throughout.\n")
		return
	}
	r.printf("\nWhere other tokens make the most difference; <5,9> copies 5 bytes from 9 back:\n")
	for _, s := range c.Largest {
		r.printf("\n")
		r.say(2, "%s", s.Outcome())
		r.printf("     %s\n", words.Quote(s.Data, textWidth-5))
		for file := range s.Tokens {
			r.row("  "+"AB"[file:file+1]+": ", 5, s.Spelled(file))
		}
	}
}

func (r *report) lines(title string, lines []ledger.Line) {
	r.printf("\n"+compareRow, title, "A", "B", "B saves")
	for _, line := range lines {
		cells := line.Cells()
		r.printf(compareRow, cells[0], cells[1], cells[2], cells[3])
	}
}
