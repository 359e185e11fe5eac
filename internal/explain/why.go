package explain

import (
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/internal/format"
)

const (
	whyRow    = "  %1s %-22s %4s %8s %11s  "
	whyMargin = 54 // where a choice's bytes start
)

// why lists, for each token that covers a part of the data, what else was to be had.
func why(r *report) {
	r.title()
	r.say(0, "%s A * marks the token in the file, and a - a price that the block has no codeword for.", ledger.Caveat)

	var (
		data    []byte // the end of the current stream's
		base    int64  // where that starts
		waiting []ledger.Token
		found   bool
	)
	// A token's choices are known once enough of the data after it is.
	settle := func(all bool) {
		for ; len(waiting) > 0 && (all || waiting[0].Start+ledger.Lookahead <= base+int64(len(data))); waiting = waiting[1:] {
			r.choices(&waiting[0], ledger.ChoicesAt(&waiting[0], data, int(waiting[0].Start-base)))
		}
	}
	for e := range r.events() {
		t := e.Token
		if t == nil {
			continue
		}
		if t.Start == t.Coding.Floor {
			settle(true)
			data, base = data[:0], t.Start
		}
		data = append(data, e.Field.Output()...)
		if t.End() > r.From && t.Start-r.From < r.Length {
			waiting, found = append(waiting, *t), true
		}
		settle(false)
		if spare := len(data) - format.WindowSize - ledger.Lookahead; spare > format.WindowSize {
			data, base = append(data[:0], data[spare:]...), base+int64(spare)
		}
	}
	if settle(true); !found {
		r.printf("\n")
		r.say(0, "No token is there: the data has %s.", words.Count(r.Offset, "byte"))
	}
	r.fault()
}

func (r *report) choices(t *ledger.Token, c ledger.Choices) {
	r.printf("\n")
	r.say(0, "Byte %s, in block %s (%v). %s", words.Number(t.Start), words.Number(t.Coding.Number), t.Coding.Type, c.Summary())
	r.printf(whyRow+"for\n", "", "token", "bits", "per byte", "as literals")
	for _, choice := range c.Shown {
		mark, cells := "", choice.Cells()
		if choice.Taken {
			mark = "*"
		}
		r.printf(whyRow+"%s\n", mark, cells[0], cells[1], cells[2], cells[3], words.Quote(choice.Data, textWidth-whyMargin))
	}
}
