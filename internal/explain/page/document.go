package page

import (
	"fmt"

	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/words"
)

// Document writes a whole page about a file, given its name and what it is.
func (w Writer) Document(name, what string, t *ledger.Trace) {
	w.Markup(`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s, explained</title>`, name)
	w.trusted("\n<style>\n" + Style + "</style></head><body>\n")
	w.Markup(`<header><h1>%s</h1><p>%s</p><nav><a href="#map">Map</a> <a href="#codes">Codes</a> <a href="#blocks">Blocks</a></nav></header><main>`, name, what)
	if t.Fault != nil {
		w.Markup(`<p class="fault" role="alert">%s</p>`, Stopped(t.Fault))
	}
	w.Totals(&t.Account)
	w.trusted(`<section id="map"><h2>What each byte costs</h2>`)
	w.Legend()
	w.Map("The data", t.Data, t.Tokens)
	if shown := int64(len(t.Data)); shown < t.Offset {
		w.Note("The map shows the first %s of %s bytes. The totals are for the whole file.", words.Number(shown), words.Number(t.Offset))
	}
	w.trusted("</section>\n")
	w.Details(t)
	w.trusted("</main>\n<script>\n" + Script + "</script></body></html>\n")
}

// Stopped says that a fault ended the reading of a file.
func Stopped(fault error) string {
	return fmt.Sprintf("Stopped: %v. All that comes before is shown.", fault)
}

// A Figure is a headline number.
type Figure struct{ Value, Caption string }

// Figures writes headline numbers in a row.
func (w Writer) Figures(figures ...Figure) {
	w.trusted(`<dl class="figures">`)
	for _, f := range figures {
		w.Markup("<div><dt>%s</dt><dd>%s</dd></div>", f.Caption, f.Value)
	}
	w.trusted("</dl>\n")
}

// Totals writes a file's size, and a bar of what its bits are spent on.
func (w Writer) Totals(a *ledger.Account) {
	figures := []Figure{{words.Number(a.Total.Bytes), "bytes of data"}, {words.Number(a.FileBytes()), "bytes compressed"}}
	if a.Total.Bytes == 1 {
		figures[0].Caption = "byte of data"
	}
	if a.Total.Bytes > 0 {
		figures = append(figures, Figure{fmt.Sprintf("%.2f", float64(a.FileBits())/float64(a.Total.Bytes)), "bits per byte"})
	}
	w.Figures(figures...)
	w.trusted(`<div class="bar">`)
	for i, part := range a.Parts() {
		w.Markup(`<i class="part%d" style="flex-grow:%d"></i>`, i, part.Bits)
	}
	w.trusted("</div>\n<ul class=\"legend\">")
	for i, part := range a.Parts() {
		w.Markup(`<li><i class="part%d"></i>%s <b>%s</b></li>`, i, part.Name, words.Count(part.Bits, "bit"))
	}
	w.trusted("</ul>\n")
}

// Details writes the sections that follow the map: the codes, the blocks, and
// the fields outside them.
func (w Writer) Details(t *ledger.Trace) {
	w.codes(t)
	w.blocks(t)
	w.trusted("<section><h2>Outside the blocks</h2>")
	w.table("Fields outside the blocks", "words", "field", "bits", "meaning")
	for _, field := range t.Outside {
		w.row("td", field.Name, field.Bits, field.Meaning)
	}
	w.endTable()
	if len(t.Outside) == ledger.MaxOutside {
		w.Note("No more than the first %d of these fields are shown.", ledger.MaxOutside)
	}
	w.trusted("</section>\n")
}

// maxBlockRows is the most blocks that the table lists.
const maxBlockRows = 100

func (w Writer) blocks(t *ledger.Trace) {
	w.Markup(`<section id="blocks"><h2>Blocks</h2><p>Sizes are in bits. Entropy is the least that any code could spend on a block's `+
		`literals, lengths and distances; the last three columns price the same tokens as each type of block. %s</p>`, t.Total.AgainstEntropy())
	w.table("Blocks", "", "block", "type", "bytes", "header", "literals", "lengths", "distances", "all", "entropy", "as stored", "as fixed", "as dynamic")
	row := func(cell, name, kind string, s *ledger.Spending) {
		cells := []string{name, kind}
		for _, n := range []int64{s.Bytes, s.Header, s.Literals, s.Lengths, s.Distances, s.Bits(), s.WholeEntropy(), s.Stored, s.Fixed, s.Dynamic} {
			cells = append(cells, words.Number(n))
		}
		w.row(cell, cells...)
	}
	for i := range t.Kept[:min(len(t.Kept), maxBlockRows)] {
		b := &t.Kept[i]
		if b.Entry != "" {
			w.Markup(`<tr><td colspan="12" class="entry">%s</td></tr>`, words.Printable(b.Entry))
		}
		row("td", words.Number(b.Number), b.Kind(), &b.Spending)
	}
	if t.Blocks != 1 {
		row("td", "total", "", &t.Total)
	}
	w.endTable()
	if t.Blocks > maxBlockRows {
		w.Note("The first %d of %s blocks are shown. The total is for all of them.", maxBlockRows, words.Number(t.Blocks))
	}
	w.trusted("</section>\n")
}
