// Package words spells numbers, symbols and bytes from the input for people.
package words

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An integer is any type that things are counted in.
type integer interface {
	~int | ~int32 | ~int64 | ~uint8 | ~uint64
}

// Number writes n with commas.
func Number[N integer](n N) string {
	if n < 0 {
		return "-" + Number(-n)
	}
	digits := strconv.FormatUint(uint64(n), 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Count writes "1 byte" or "2 bytes".
func Count[N integer](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + noun + "s"
}

// Percent writes part as a share of whole, which must not be 0.
func Percent(part, whole int64) string {
	return fmt.Sprintf("%.1f %%", 100*float64(part)/float64(whole))
}

// Printable returns a name with all that could disturb a terminal escaped.
func Printable(name string) string {
	quoted := strconv.Quote(name)
	return quoted[1 : len(quoted)-1]
}

// ShowsAsItself reports whether a character from the input can be put on a screen.
func ShowsAsItself(r rune) bool { return r != utf8.RuneError && unicode.IsPrint(r) }

// Quote writes data in quotes and in ASCII. If that takes more than room
// characters, it gives the start of the data and three dots.
func Quote(data []byte, room int) string {
	for n := min(len(data), room); ; n-- {
		quoted := strconv.QuoteToASCII(string(data[:n]))
		if n < len(data) {
			quoted += "..."
		}
		if len(quoted) <= room || n == 0 {
			return quoted
		}
	}
}

// wide has the blocks of Unicode that are mostly of double width (UAX #11).
var wide = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0x1100, Hi: 0x115f, Stride: 1}, {Lo: 0x2e80, Hi: 0xa4cf, Stride: 1}, {Lo: 0xa960, Hi: 0xa97f, Stride: 1},
		{Lo: 0xac00, Hi: 0xd7a3, Stride: 1}, {Lo: 0xf900, Hi: 0xfaff, Stride: 1}, {Lo: 0xfe10, Hi: 0xfe6f, Stride: 1},
		{Lo: 0xff01, Hi: 0xff60, Stride: 1}, {Lo: 0xffe0, Hi: 0xffe6, Stride: 1},
	},
	R32: []unicode.Range32{{Lo: 0x16fe0, Hi: 0x1b2ff, Stride: 1}, {Lo: 0x1f200, Hi: 0x3fffd, Stride: 1}},
}

// Columns returns how wide a terminal draws r, near enough to keep text in line:
// East Asian characters and emoji are double, accents are nothing.
func Columns(r rune) int {
	switch {
	case r >= 0x300 && unicode.Is(unicode.Mn, r):
		return 0
	case r >= 0x1100 && unicode.Is(wide, r):
		return 2
	}
	return 1
}

// Wrap breaks text into lines of at most width columns. It breaks at a space,
// and inside a word only if that is longer than a line.
func Wrap(text string, width int) (lines []string) {
	for {
		end, used := len(text), 0
		for at, r := range text {
			if used += Columns(r); used > width && at > 0 {
				end = at
				break
			}
		}
		if end == len(text) {
			return append(lines, text)
		}
		if space := strings.LastIndexByte(text[:end+1], ' '); space > 0 {
			end = space
		}
		lines, text = append(lines, text[:end]), strings.TrimPrefix(text[end:], " ")
	}
}
