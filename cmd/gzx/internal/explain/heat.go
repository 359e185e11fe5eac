package explain

import (
	"cmp"
	"unicode/utf8"

	"github.com/gzx/gzx/deflate/inspect"
)

// heatLevels grade bits per byte, from cheap to dear, for the terminal and the page.
var heatLevels = []struct {
	below float64
	label string
	ansi  string // a pale background with black text, legible in any theme
	mark  byte   // where there is no colour
}{
	{0.5, "under 0.5", "\x1b[30;48;5;111m", ' '},
	{1, "to 1", "\x1b[30;48;5;117m", '.'},
	{2, "to 2", "\x1b[30;48;5;159m", ':'},
	{3, "to 3", "\x1b[30;48;5;194m", '-'},
	{4.5, "to 4.5", "\x1b[30;48;5;229m", '='},
	{6, "to 6", "\x1b[30;48;5;222m", '+'},
	{8, "to 8", "\x1b[30;48;5;215m", '*'},
	{1e9, "8 or more", "\x1b[30;48;5;210m", '#'},
}

const ansiReset = "\x1b[0m"

func heatOf(bits, bytes int) (level int) {
	for float64(bits) >= heatLevels[level].below*float64(bytes) {
		level++
	}
	return level
}

// A heatView shows the data, coloured by what each byte costs. Without colour, a
// row of marks under each line says the same.
type heatView struct {
	output
	pending []byte // the start of a character
	levels  []int  // of each pending byte

	columns int
	marks   []byte // of the current line
	color   int    // the level that the terminal is set to, or -1
}

func newHeat(o output) view {
	o.title()
	o.printf("Bits per byte:")
	for _, level := range heatLevels {
		if o.Color {
			o.printf(" %s %s %s", level.ansi, level.label, ansiReset)
		} else {
			o.printf("  '%c' %s", level.mark, level.label)
		}
	}
	o.printf("\nA byte that does not print is shown as a dot, and the end of a line as $.\n\n")
	return &heatView{output: o, columns: max(cmp.Or(o.Width, 80), 2), color: -1}
}

func (v *heatView) field(f *inspect.Field, a *account) {
	data := f.Output()
	if len(data) == 0 {
		return
	}
	level := heatOf(a.cost(f), len(data))
	for _, b := range data {
		v.pending, v.levels = append(v.pending, b), append(v.levels, level)
		for len(v.pending) > 0 && utf8.FullRune(v.pending) {
			v.putCharacter()
		}
	}
}

// putCharacter shows the first pending character, with the heat of its first byte.
func (v *heatView) putCharacter() {
	r, size := utf8.DecodeRune(v.pending)
	level, shown := v.levels[0], r
	v.pending, v.levels = append(v.pending[:0], v.pending[size:]...), append(v.levels[:0], v.levels[size:]...)
	switch {
	case r == '\n':
		shown = '$'
	case r == '\t':
		shown = ' '
	case !showsAsItself(r):
		shown = '.'
	}
	width := columnsOf(shown)
	if len(v.marks)+width > v.columns {
		v.endLine()
	}
	if v.Color && level != v.color {
		v.WriteString(heatLevels[level].ansi)
		v.color = level
	}
	v.WriteRune(shown)
	for range width {
		v.marks = append(v.marks, heatLevels[level].mark)
	}
	if r == '\n' {
		v.endLine()
	}
}

// columnsOf returns how wide a terminal draws r, near enough to keep the marks
// under their text: East Asian characters and emoji are double, accents are nothing.
func columnsOf(r rune) int {
	switch {
	case r >= 0x300 && r < 0x370:
		return 0
	case r >= 0x2e80 && r < 0xa4d0, r >= 0xac00 && r < 0xd7a4, r >= 0xff01 && r < 0xff61, r >= 0x1f300:
		return 2
	}
	return 1
}

func (v *heatView) endLine() {
	if v.Color {
		v.WriteString(ansiReset)
	} else {
		v.printf("\n%s", v.marks)
	}
	v.WriteByte('\n')
	v.marks, v.color = v.marks[:0], -1
}

func (*heatView) block(*block) {}

func (v *heatView) finish(_ *account, fault error) {
	for len(v.pending) > 0 {
		v.putCharacter()
	}
	if len(v.marks) > 0 || v.color >= 0 {
		v.endLine()
	}
	v.fault(fault)
}
