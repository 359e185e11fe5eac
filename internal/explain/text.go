package explain

import (
	"fmt"
	"strings"

	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
)

// textWidth is how many columns a view for people takes at most.
const textWidth = 80

func (r *report) printf(format string, args ...any) { fmt.Fprintf(r, format, args...) }

// say writes sentences, after a margin of so many spaces on each line.
func (r *report) say(margin int, format string, args ...any) {
	for _, line := range words.Wrap(fmt.Sprintf(format, args...), textWidth-margin) {
		r.printf("%*s%s\n", margin, "", line)
	}
}

// row writes the start of a table's row, and then a last cell that goes on in
// further lines, at the margin, if it must.
func (r *report) row(start string, margin int, last string) {
	if len(start)+len(last) <= textWidth {
		r.printf("%s\n", strings.TrimRight(start+last, " "))
		return
	}
	lines := words.Wrap(last, textWidth-len(start))
	r.printf("%s%s\n", start, lines[0])
	if len(lines) > 1 {
		r.say(margin, "%s", strings.TrimPrefix(last[len(lines[0]):], " "))
	}
}

// title starts a view.
func (r *report) title() {
	r.say(0, "%s, %s", r.subjects[0].name, r.subjects[0].what)
	r.printf("\n")
}

// entry names the entry of a zip archive that e starts, or says that it is passed over.
func (r *report) entry(e ledger.Event) {
	switch f := e.Field; {
	case f == nil || f.Kind != 0:
	case f.Entry != "":
		r.say(0, "Entry %s", words.Printable(f.Entry))
	case f.Part == source.Skipped:
		r.say(6, "%s %s", words.Count(f.Value, "byte"), f.Note)
	}
}

// fault ends a view with why the input could not be read further.
func (r *report) fault() {
	if r.Fault != nil {
		r.printf("\n")
		r.say(0, "Stopped: %s", r.Fault)
	}
}
