package explain

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// rawBits spells a field's bits in the order in which they are read, with a space
// after a codeword that has extra bits. Of a long field it gives the first 32.
func rawBits(f *inspect.Field) string {
	var text []byte
	for i := range min(f.Width, 32) {
		if i > 0 && i == f.CodeWidth {
			text = append(text, ' ')
		}
		text = append(text, '0'+byte(f.Bits>>i&1))
	}
	if f.Width > 32 {
		text = append(text, "..."...)
	}
	return string(text)
}

// printable returns a name with all that could disturb a terminal escaped.
func printable(name string) string {
	quoted := strconv.Quote(name)
	return quoted[1 : len(quoted)-1]
}

// showsAsItself reports whether a character from the input can be put on a screen.
func showsAsItself(r rune) bool { return r != utf8.RuneError && unicode.IsPrint(r) }

// grouped writes a number with commas.
func grouped(n int64) string {
	if n < 0 {
		return "-" + grouped(-n)
	}
	digits := strconv.FormatInt(n, 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func percent(part, whole int64) string {
	if whole == 0 {
		return "-"
	}
	return fmt.Sprintf("%.1f %%", 100*float64(part)/float64(whole))
}

func span(base uint16, extraBits uint8, limit int) string {
	if extraBits == 0 {
		return strconv.Itoa(int(base))
	}
	return fmt.Sprintf("%d-%d", base, min(int(base)+1<<extraBits-1, limit))
}

// litLenName, distName and runName say what a symbol of each alphabet stands for.
func litLenName(symbol int) string {
	switch i := symbol - format.FirstLengthSymbol; {
	case symbol < format.EndOfBlock:
		return lz77.Literal(byte(symbol)).String()
	case symbol == format.EndOfBlock:
		return "end"
	case symbol < format.LitLenSymbols:
		return "len " + span(format.LengthBase[i], format.LengthExtra[i], format.MaxMatch-1)
	}
	return "invalid"
}

func distName(symbol int) string {
	if symbol >= format.DistSymbols {
		return "invalid"
	}
	return "dist " + span(format.DistBase[symbol], format.DistExtra[symbol], format.WindowSize)
}

func runName(symbol int) string {
	if symbol < 16 {
		return fmt.Sprint("length ", symbol)
	}
	return [...]string{"repeat 3-6", "3-10 zeros", "11-138 zeros"}[symbol-16]
}

// title starts a view that is text.
func (o output) title() { o.printf("%s, %s\n\n", printable(o.Name), o.subject) }

// fault ends a view that is text with why the input could not be read further.
func (o output) fault(err error) {
	if err != nil {
		o.printf("\nStopped: %s\n", printable(err.Error()))
	}
}

func indent(text string) string {
	return "    " + strings.ReplaceAll(strings.TrimRight(text, "\n"), "\n", "\n    ") + "\n"
}
