package explain

import (
	_ "embed"
	"fmt"
	"html"
	"math"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/gzx/gzx/deflate/inspect"
)

var (
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

// What the page shows at most. Its totals are of the whole file.
const (
	maxPageBytes  = 32 << 10
	maxPageBlocks = 100
	maxPageCodes  = 6 // blocks whose codes are shown
	maxPageFields = 40
)

// A page is the view "html". It is written with markup, not html/template, whose
// start-up every run of the command would pay for.
type page struct {
	output
	tokens  []pageToken
	data    []byte
	blocks  []block
	wrapper [][3]string // name, bits and meaning of the first fields outside blocks
}

// A pageToken is a literal, a match or some stored bytes.
type pageToken struct {
	start, end     int // in the data
	distance, cost int
	bit            int64
	bits           string // for a match, the length's and the distance's with "|" between
}

func newPage(o output) view { return &page{output: o} }

func (p *page) field(f *inspect.Field, a *account) {
	if !a.inBlock && len(p.wrapper) < maxPageFields {
		p.wrapper = append(p.wrapper, [3]string{f.Kind.String(), fmt.Sprint(f.Width), f.Meaning()})
	}
	data := f.Output()
	if len(data) == 0 || a.offset > maxPageBytes {
		return
	}
	token := pageToken{start: len(p.data), end: len(p.data) + len(data), cost: a.cost(f), bit: f.Bit}
	switch f.Kind {
	case inspect.Literal:
		token.bits = rawBits(f)
	case inspect.Distance:
		token.distance, token.bit, token.bits = int(f.Value), a.length.Bit, rawBits(&a.length)+"|"+rawBits(f)
	}
	p.tokens, p.data = append(p.tokens, token), append(p.data, data...)
}

func (p *page) block(b *block) {
	if len(p.blocks) < maxPageBlocks {
		p.blocks = append(p.blocks, *b)
	}
}

// markup writes format as it is, and escapes every argument that is a string.
func (o output) markup(format string, args ...any) {
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			args[i] = html.EscapeString(text)
		}
	}
	o.printf(format, args...)
}

// row writes a table's row of text cells, which are "td" or "th".
func (o output) row(cell string, texts ...string) {
	o.markup("<tr>")
	for _, text := range texts {
		o.markup("<%s>%s</%[1]s>", cell, text)
	}
	o.markup("</tr>\n")
}

func (p *page) finish(a *account, fault error) {
	p.markup(`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s, explained</title>`, printable(p.Name))
	p.printf("\n<style>\n%s</style></head><body>\n", pageStyle)
	p.markup(`<header><h1>%s</h1><p>%s</p><nav><a href="#map">Map</a> <a href="#blocks">Blocks</a> <a href="#codes">Codes</a></nav></header>`, printable(p.Name), p.subject)
	if fault != nil {
		p.markup(`<p class="fault" role="alert">Stopped: %s. All that comes before is shown.</p>`, printable(fault.Error()))
	}
	p.totals(a)
	p.heatMap(a)
	p.blockTable(a)
	p.codes(a)
	p.markup("<section><h2>Outside the blocks</h2><table class=\"words\">\n")
	p.row("th", "field", "bits", "meaning")
	for _, field := range p.wrapper {
		p.row("td", field[:]...)
	}
	p.markup("</table>\n")
	if len(p.wrapper) == maxPageFields {
		p.markup(`<p class="cut">No more than the first %d of these fields are shown.</p>`, maxPageFields)
	}
	p.printf("</section>\n<script>\n%s</script></body></html>\n", pageScript)
}

func (p *page) totals(a *account) {
	perByte, entropy := "-", int64(math.Round(a.total.Entropy))
	if a.total.Bytes > 0 {
		perByte = fmt.Sprintf("%.2f", float64(a.fileBits())/float64(a.total.Bytes))
	}
	p.markup(`<section><dl class="figures">`)
	for _, figure := range [][2]string{
		{grouped(a.total.Bytes), "bytes of data"},
		{grouped((a.fileBits() + 7) / 8), "bytes compressed"},
		{perByte, "bits per byte"},
		{percent(a.total.tokenBits()-entropy, entropy), "above the tokens' entropy"},
	} {
		p.markup("<div><dd>%s</dd><dt>%s</dt></div>", figure[0], figure[1])
	}
	p.markup("</dl>\n<div class=\"bar\">")
	for i, part := range a.parts() {
		p.markup(`<i class="part%d" style="flex-grow:%d"></i>`, i, part.Bits)
	}
	p.markup("</div>\n<ul class=\"legend\">")
	for i, part := range a.parts() {
		p.markup(`<li><i class="part%d"></i>%s %s</li>`, i, part.Name, percent(part.Bits, a.fileBits()))
	}
	p.markup("</ul></section>\n")
}

func (p *page) heatMap(a *account) {
	p.markup(`<section id="map"><h2>What each byte costs</h2><ul class="legend"><li>Bits per byte:</li>`)
	for i, level := range heatLevels {
		p.markup(`<li><i class="h%d"></i>%s</li>`, i, level.label)
	}
	p.markup(`<li><u>Underlined</u>: a match</li></ul>
<div id="detail" aria-live="polite">Point at the text, or tab to a match, to see its bits and its source.</div>
<div id="text">`)
	cells := cellsOf(p.data)
	for _, t := range p.tokens {
		p.markup(`<span class="h%d" data-token="%d,%d,%d,%d,%d,%s"`, heatOf(t.cost, t.end-t.start), t.start, t.end, t.distance, t.cost, t.bit, t.bits)
		if t.distance > 0 {
			p.markup(` tabindex="0"`)
		}
		p.markup(">%s</span>", strings.Join(cells[t.start:t.end], ""))
	}
	p.markup("</div>\n")
	// The script needs to know how many UTF-16 units each byte has become.
	widths := make([]byte, len(cells))
	for i, cell := range cells {
		widths[i] = '0' + byte(len(utf16.Encode([]rune(cell))))
	}
	p.markup(`<data id="widths" value="%s"></data>`, string(widths))
	if int64(len(p.data)) < a.offset {
		p.markup(`<p class="cut">The map shows at most %d KiB: here the first %s of %s bytes. The totals are for the whole file.</p>`,
			maxPageBytes>>10, grouped(int64(len(p.data))), grouped(a.offset))
	}
	p.markup("</section>\n")
}

// cellsOf returns what to show for each byte. A character of several bytes stands
// at its first, and the others show as a thin mark.
func cellsOf(data []byte) (cells []string) {
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		switch {
		case r == '\n':
			cells = append(cells, "¶\n")
		case r == '\t' || showsAsItself(r):
			cells = append(cells, string(r))
		default:
			cells = append(cells, "·")
		}
		for range size - 1 {
			cells = append(cells, "\u200a")
		}
		data = data[size:]
	}
	return cells
}

func (p *page) blockTable(a *account) {
	p.markup("<section id=\"blocks\"><h2>Blocks</h2><p>Sizes are in bits. Entropy is the least that any code could spend on a block's literals, lengths and distances; the last three columns price the same tokens as each type of block.</p><div class=\"scroll\"><table>\n")
	p.row("th", "block", "type", "bytes", "header", "literals", "lengths", "distances", "all", "entropy", "as stored", "as fixed", "as dynamic")
	for _, b := range p.blocks {
		p.row("td", b.cells()...)
	}
	p.row("th", a.total.cells("total", "")...)
	p.markup("</table></div>\n")
	if a.blocks > maxPageBlocks {
		p.markup(`<p class="cut">The first %d of %s blocks are shown. The total is for all of them.</p>`, maxPageBlocks, grouped(a.blocks))
	}
	p.markup("</section>\n")
}
