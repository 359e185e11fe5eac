// Package page lays a ledger's findings out in HTML: as one document for
// --explain=html, and section by section for the playground.
//
// It does without html/template, whose start-up every run of the command would pay for.
package page

import (
	_ "embed"
	"fmt"
	"html"
	"io"
)

// What the sections need in the document around them.
var (
	//go:embed page.css
	Style string
	//go:embed map.js
	Script string
)

// A Writer writes HTML. Its destination is to remember any error.
type Writer struct{ dst io.Writer }

// New returns a Writer that writes to dst.
func New(dst io.Writer) Writer { return Writer{dst} }

// Markup writes format as it is, and escapes every argument that is a string or an error.
func (w Writer) Markup(format string, args ...any) {
	for i, arg := range args {
		switch arg := arg.(type) {
		case string:
			args[i] = html.EscapeString(arg)
		case error:
			args[i] = html.EscapeString(arg.Error())
		}
	}
	fmt.Fprintf(w.dst, format, args...)
}

// trusted writes markup that holds nothing unescaped from the input.
func (w Writer) trusted(markup string) { _, _ = io.WriteString(w.dst, markup) }

// Note writes a paragraph of small print.
func (w Writer) Note(format string, args ...any) {
	w.Markup(`<p class="note">%s</p>`, fmt.Sprintf(format, args...))
}

// table starts a table that scrolls sideways where the screen is narrow.
func (w Writer) table(label, class string, heads ...string) {
	w.Markup(`<div class="scroll" tabindex="0" role="group" aria-label="%s"><table class="%s">`, label, class)
	w.row("th", heads...)
}

func (w Writer) endTable() { w.trusted("</table></div>\n") }

// row writes a table's row of text cells, which are "td" or "th".
func (w Writer) row(cell string, texts ...string) {
	w.trusted("<tr>")
	w.cells(cell, texts...)
	w.trusted("</tr>\n")
}

func (w Writer) cells(cell string, texts ...string) {
	for _, text := range texts {
		w.trusted("<" + cell + ">" + html.EscapeString(text) + "</" + cell + ">")
	}
}
