package explain

import (
	"cmp"
	"fmt"
	"unicode/utf8"

	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/words"
)

// Each grade of heat has a pale background with black text, legible in any
// theme, and a mark for where there is no colour.
var heatColors = [ledger.Heats]string{"111", "117", "159", "194", "229", "222", "215", "210"}

const (
	heatMarks = " .:-=+*#"
	ansiReset = "\x1b[0m"
)

func ansiOf(h ledger.Heat) string { return "\x1b[30;48;5;" + heatColors[h] + "m" }

// heat shows the data, coloured by what each byte costs. Without colour, a row
// of marks under each line says the same.
func heat(r *report) {
	r.title()
	r.printf("Bits per byte:")
	for h := range ledger.Heat(ledger.Heats) {
		if h%4 == 0 {
			r.printf("\n")
		}
		if label := fmt.Sprintf("%-9v", h); r.Color {
			r.printf("  %s %s %s", ansiOf(h), label, ansiReset)
		} else {
			r.printf("  '%c' %s", heatMarks[h], label)
		}
	}
	r.printf("\nA byte that does not print is shown as a dot, and the end of a line as $.\n\n")

	p := painter{report: r, columns: max(cmp.Or(r.Width, textWidth), 2)}
	for e := range r.events() {
		if e.Token != nil {
			p.add(e.Field.Output(), e.Token.PerByte())
		} else if e.Field != nil && e.Field.Entry != "" {
			p.finish()
		}
		r.entry(e)
	}
	p.finish()
	r.fault()
}

// A painter puts characters on lines.
type painter struct {
	*report
	pending []byte    // the start of a character
	costs   []float64 // of each pending byte

	columns int
	marks   []byte // of the current line
	painted bool   // the terminal is set to a colour:
	color   ledger.Heat
}

func (p *painter) add(data []byte, perByte float64) {
	for _, b := range data {
		p.pending, p.costs = append(p.pending, b), append(p.costs, perByte)
		for len(p.pending) > 0 && utf8.FullRune(p.pending) {
			p.putCharacter()
		}
	}
}

// putCharacter shows the first pending character, with the mean heat of its bytes.
func (p *painter) putCharacter() {
	r, size := utf8.DecodeRune(p.pending)
	cost, shown := 0.0, r
	for _, perByte := range p.costs[:size] {
		cost += perByte
	}
	heat := ledger.HeatOf(cost / float64(size))
	p.pending, p.costs = append(p.pending[:0], p.pending[size:]...), append(p.costs[:0], p.costs[size:]...)
	switch {
	case r == '\n':
		shown = '$'
	case r == '\t':
		shown = ' '
	case !words.ShowsAsItself(r):
		shown = '.'
	}
	width := words.Columns(shown)
	if len(p.marks)+width > p.columns {
		p.endLine()
	}
	if p.Color && (!p.painted || heat != p.color) {
		p.WriteString(ansiOf(heat))
		p.painted, p.color = true, heat
	}
	p.WriteRune(shown)
	for range width {
		p.marks = append(p.marks, heatMarks[heat])
	}
	if r == '\n' {
		p.endLine()
	}
}

func (p *painter) endLine() {
	if p.Color {
		p.WriteString(ansiReset)
	} else {
		p.printf("\n%s", p.marks)
	}
	p.WriteByte('\n')
	p.marks, p.painted = p.marks[:0], false
}

func (p *painter) finish() {
	for len(p.pending) > 0 {
		p.putCharacter()
	}
	if len(p.marks) > 0 || p.painted {
		p.endLine()
	}
}
