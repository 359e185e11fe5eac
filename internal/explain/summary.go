package explain

import (
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/words"
)

const summaryRow = "%5s %-7s %10s |%9s %10s %10s %10s %11s\n"

// summary writes two lines for each block, and the totals.
func summary(r *report) {
	n := words.Number[int64]
	r.title()
	r.printf("%24s | bits spent on\n", "")
	r.printf(summaryRow, "block", "type", "bytes", "header", "literals", "lengths", "distances", "all")
	for e := range r.events() {
		if r.entry(e); e.Ended != nil {
			b := e.Ended
			r.printf(summaryRow, n(b.Number), b.Kind(), n(b.Bytes), n(b.Header), n(b.Literals), n(b.Lengths), n(b.Distances), n(b.Bits()))
			r.say(6, "entropy %s; as stored %s, fixed %s, dynamic %s", n(b.WholeEntropy()), n(b.Stored), n(b.Fixed), n(b.Dynamic))
		}
	}

	total, file := &r.Total, r.FileBits()
	r.printf("\n")
	if sizes := "In total, " + words.Count(total.Bytes, "byte") + " of data in " + words.Count(r.FileBytes(), "byte"); total.Bytes > 0 {
		r.say(0, "%s: %s, or %.3f bits per byte", sizes, words.Percent(file, 8*total.Bytes), float64(file)/float64(total.Bytes))
	} else {
		r.say(0, "%s", sizes)
	}
	for _, part := range r.Parts() {
		r.printf("  %-14s %15s bits %8s\n", part.Name, n(part.Bits), words.Percent(part.Bits, max(file, 1)))
	}
	r.printf("\n")
	r.say(0, "%s", total.AgainstEntropy())
	if r.Blocks == 1 {
		r.say(0, "%s", r.Block.Reason())
	} else if r.Blocks > 1 {
		r.say(0, "The blocks take %s bits. With the same tokens, if all were", n(total.Bits()))
		for _, price := range []ledger.Part{{Name: "stored", Bits: total.Stored}, {Name: "fixed", Bits: total.Fixed}, {Name: "dynamic", Bits: total.Dynamic}} {
			r.printf("  %-14s %15s bits\n", price.Name, n(price.Bits))
		}
	}
	r.fault()
}
