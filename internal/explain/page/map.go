package page

import (
	"html"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/words"
)

// Legend says what the colours of a Map mean.
func (w Writer) Legend() {
	w.trusted(`<ul class="legend"><li>Bits per byte:</li>`)
	for h := range ledger.Heat(ledger.Heats) {
		w.Markup(`<li><i class="h%d"></i>%s</li>`, h, h.String())
	}
	w.trusted("<li><u>a match</u></li></ul>\n")
}

// Map writes the data of some consecutive tokens, coloured by its cost, over a
// panel in which map.js describes what is pointed at.
//
// The text is cut into cells. A cell is the characters that lie wholly in one
// token, or one character that several tokens share: none is ever cut in two.
func (w Writer) Map(label string, data []byte, tokens []ledger.Token) {
	if len(tokens) == 0 {
		w.Note("There is no data to show.")
		return
	}
	from := tokens[0].Start
	data = data[from:tokens[len(tokens)-1].End()]
	w.Markup(`<div class="map"><div class="text" tabindex="0" role="application" aria-label="%s, coloured by cost. Arrow keys move, and Enter goes to a match's source."><div class="boxes"></div><div>`, label)

	var text strings.Builder
	var cells, units []byte // for the script: the size of each cell, and the UTF-16 units of each byte in base 36
	for at, next := 0, 0; at < len(data); {
		for tokens[next].End() <= from+int64(at) {
			next++
		}
		t, end := &tokens[next], at
		if t.Coding.Entry != "" && t.Start == t.Coding.Floor && t.Start == from+int64(at) {
			text.WriteString(`<b class="entry">` + html.EscapeString(words.Printable(t.Coding.Entry)) + "</b>")
		}
		shown := ""
		for tokenEnd := int(t.End() - from); end < tokenEnd; {
			glyph, size := Character(data[end:])
			if end > at && end+size > tokenEnd {
				break
			}
			shown, end = shown+glyph, end+size
			units = append(append(units, strconv.FormatInt(unitsOf(glyph), 36)...), strings.Repeat("0", size-1)...)
		}
		text.WriteString(`<span class="h`)
		text.WriteByte('0' + byte(heatBetween(tokens[next:], from+int64(at), from+int64(end))))
		if t.Distance > 0 {
			text.WriteString(" match")
		}
		text.WriteString(`">` + Escape(shown) + "</span>")
		if strings.HasSuffix(shown, "\n") && end < len(data) {
			text.WriteString("</div><div>") // so that a change makes a browser lay out only its own lines
		}
		cells, at = append(strconv.AppendInt(cells, int64(end-at), 10), ' '), end
	}
	w.trusted(text.String())
	w.Markup(`</div></div><div class="aside" tabindex="0" role="group" aria-label="%s: what is pointed at">`+
		`<div class="detail" aria-live="polite"><p>Point at the text, or go to it and use the arrow keys, to see the bits of each part.</p></div><div class="why"></div></div>
<data hidden value="%d" data-bytes="%x" data-units="%s" data-cells="%s" data-tokens="%s"></data></div>`,
		label, from, data, units, cells[:len(cells)-1], listTokens(tokens))
}

// listTokens gives each token's size, distance, cost, place in the file and bits.
func listTokens(tokens []ledger.Token) (list []byte) {
	for i := range tokens {
		t := &tokens[i]
		for _, n := range [...]int64{int64(t.Size), int64(t.Distance), int64(t.Cost()), t.Bit} {
			list = append(strconv.AppendInt(list, n, 10), ',')
		}
		list = append(append(append(append(list, t.First.String()...), ','), t.Second.String()...), ';')
	}
	return list[:len(list)-1]
}

// heatBetween grades the bytes from start to end, which the first token reaches.
func heatBetween(tokens []ledger.Token, start, end int64) ledger.Heat {
	if end <= tokens[0].End() {
		return ledger.HeatOf(tokens[0].PerByte())
	}
	bits := 0.0
	for i := 0; i < len(tokens) && tokens[i].Start < end; i++ {
		bits += tokens[i].PerByte() * float64(min(end, tokens[i].End())-max(start, tokens[i].Start))
	}
	return ledger.HeatOf(bits / float64(end-start))
}

// The invisible characters that decide whether letters, or emoji, join.
const nonJoiner, joiner = '\u200c', '\u200d'

// Character returns what to show for the first character of data, together with
// its accents, and how many bytes that is. A byte that does not print is a dot.
func Character(data []byte) (shown string, size int) {
	r, size := utf8.DecodeRune(data)
	switch {
	case r == '\n':
		return "¶\n", size
	case r != '\t' && !words.ShowsAsItself(r):
		return "·", size
	}
	const mostMarks = 6 // keeps a pile of accents within its line
	for marks := 0; marks < mostMarks && size < len(data) && data[size] >= utf8.RuneSelf; marks++ {
		next, n := utf8.DecodeRune(data[size:])
		if joined := r == joiner && unicode.Is(unicode.So, next) && next != utf8.RuneError; !joined && !clings(next) {
			break
		}
		r, size = next, size+n
	}
	return string(data[:size]), size
}

// clings reports whether r belongs with the character before it.
func clings(r rune) bool {
	isSkinTone := r >= 0x1f3fb && r <= 0x1f3ff
	return r == joiner || r == nonJoiner || isSkinTone || unicode.IsMark(r)
}

func unitsOf(text string) (units int64) {
	for _, r := range text {
		units += int64(utf16.RuneLen(r))
	}
	return units
}

// Escape turns what Character has given into markup, with nothing invisible in it.
func Escape(shown string) string {
	shown = strings.ReplaceAll(html.EscapeString(shown), string(joiner), "&zwj;")
	return strings.ReplaceAll(shown, string(nonJoiner), "&zwnj;")
}
