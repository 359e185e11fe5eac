package steps

import (
	"unicode/utf8"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// The pictures that several stages share. In all of them the class "now" marks
// what the sentence is about, and "later" what the steps have not reached.

// when returns the class of the i-th of a row of things, of which one is current.
func when(i, current int) string {
	switch {
	case i == current:
		return "now"
	case i > current && current != noChip:
		return "later"
	}
	return ""
}

// chipsPerPage is how many chips are shown at once. They turn as pages do, so
// that they stand still from step to step.
const chipsPerPage = 100

// noChip, as the current one, shows the first page with none marked.
const noChip = -1

// chips draws the page of a row of count things that has the current one.
func chips(w page.Writer, title string, count, current int, chip func(i int) (text, below string)) {
	first := max(0, min(current, count-1)) / chipsPerPage * chipsPerPage
	last := min(count, first+chipsPerPage)
	w.Markup(`<h3>%s`, title)
	if last-first < count {
		w.Markup(` <small>%s to %s of %s</small>`, words.Number(first+1), words.Number(last), words.Number(count))
	}
	w.Markup(`</h3><ol class="chips">`)
	for i := first; i < last; i++ {
		text, below := chip(i)
		w.Markup(`<li class="%s">%s<small>%s</small></li>`, when(i, current), text, below)
	}
	w.Markup("</ol>")
}

func tokenLabel(t lz77.Token) string { return page.Label(t.String()) }

// tree draws a code, with the path that the first bits of a codeword take.
func tree(w page.Writer, a ledger.Alphabet, bits string, faint func(symbol int) bool) {
	root := a.Tree().Root()
	if root == nil {
		return
	}
	path := []*huffman.Node{root}
	for _, bit := range bits {
		path = append(path, path[len(path)-1].Child[bit-'0'])
	}
	w.Markup("<h3>%s</h3>", a.Title)
	w.Trees(page.Drawing{Label: a.Title + ", as a tree", Roots: path[:1], Name: a.Name, Path: path, Faint: faint})
}

// A tape is a place in the data of a stream.
type tape struct {
	data               []byte // as far as it is to be shown
	floor              int    // where the stream starts
	at, size, distance int    // the current token; size may be 0
	whole              int    // the size of all the data
}

// draw shows where the window lies, and the data near the current token and its source.
func (t tape) draw(w page.Writer, title string) {
	const behind, ahead, turn, margin = 400, 200, 200, 16
	start := max(t.floor, t.at-format.WindowSize)
	w.Markup(`<h3>%s <small>the window is the last %s, of at most 32,768</small></h3>
<div class="ruler"><i style="flex-grow:%d"></i><i class="window" style="flex-grow:%d"></i><i class="cursor" style="flex-grow:%d"></i><i style="flex-grow:%d"></i></div>
<div class="tape" tabindex="0" role="group" aria-label="%[1]s">`, title, words.Count(t.at-start, "byte"), start, t.at-start, t.size, t.whole-t.at-t.size)
	from := max(t.floor, (t.at-behind)/turn*turn)
	if source := t.at - t.distance; source+t.size+margin < from {
		t.text(w, max(t.floor, source-margin), source+t.size+margin)
		w.Markup(`<span class="gap"> … %s … </span>`, words.Count(from-source-t.size-margin, "byte"))
	} else {
		from = min(from, source)
	}
	t.text(w, from, min(len(t.data), (t.at+t.size+ahead)/turn*turn+turn))
	w.Markup("</div>")
}

// text draws some of the data in runs of one class, and never cuts a character.
func (t tape) text(w page.Writer, from, to int) {
	for least := max(t.floor, from-utf8.UTFMax+1); from > least && from < to && !utf8.RuneStart(t.data[from]); {
		from--
	}
	class, run := "", ""
	for at := from; at < to; {
		shown, size := page.Character(t.data[at:])
		overlaps := func(start int) bool { return t.size > 0 && at < start+t.size && at+size > start }
		next := ""
		if overlaps(t.at) {
			next = "now"
		} else if at >= t.at {
			next = "later"
		}
		if t.distance > 0 && overlaps(t.at-t.distance) {
			next += " copied"
		}
		if next != class && run != "" {
			w.Markup(`<span class="%s">%s</span>`, class, run)
			run = ""
		}
		class, run, at = next, run+shown, at+size
	}
	w.Markup(`<span class="%s">%s</span>`, class, run)
}

// A strip is a place in some packed bytes. Its positions count bits.
type strip struct {
	bytes      []byte
	field      int64 // where the current field starts
	from, to   int64 // the bits that this step reads
	lowestLast bool  // each byte is read from its most significant end
}

// draw shows the bytes nearby as they are written in binary, and which bits are read.
func (s strip) draw(w page.Writer) {
	const shown, turn = 6, 3
	order := "DEFLATE reads each from its right end, the lowest bit"
	if s.lowestLast {
		order = "each is read from its left end"
	}
	w.Markup(`<h3>The bytes <small>%s</small></h3><ol class="bytes">`, order)
	first := max(s.field/8/turn*turn, s.from/8-shown+1)
	for i := first; i < min(first+shown, int64(len(s.bytes))); i++ {
		w.Markup(`<li><small>%d: %02x</small>`, i, s.bytes[i])
		for shift := 7; shift >= 0; shift-- {
			bit, class := 8*i+int64(shift), ""
			if s.lowestLast {
				bit = 8*i + int64(7-shift)
			}
			switch {
			case bit >= s.to:
				class = "later"
			case bit >= s.from:
				class = "now"
			case bit >= s.field:
				class = "held"
			}
			w.Markup(`<span class="%s">%d</span>`, class, s.bytes[i]>>shift&1)
		}
		w.Markup("</li>")
	}
	w.Markup("</ol>")
}
