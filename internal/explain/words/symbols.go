package words

import (
	"fmt"
	"strconv"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// LitLen says what a symbol of the literal/length alphabet stands for.
func LitLen(symbol int) string {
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

// Dist says what a symbol of the distance alphabet stands for.
func Dist(symbol int) string {
	if symbol >= format.DistSymbols {
		return "invalid"
	}
	return "dist " + span(format.DistBase[symbol], format.DistExtra[symbol], format.WindowSize)
}

// Run says what a symbol of the code-length alphabet stands for.
func Run(symbol int) string {
	if symbol < huffman.RepeatPrevious {
		return fmt.Sprint("length ", symbol)
	}
	return [...]string{"repeat 3-6", "3-10 zeros", "11-138 zeros"}[symbol-huffman.RepeatPrevious]
}

func span(base uint16, extraBits uint8, limit int) string {
	if extraBits == 0 {
		return strconv.Itoa(int(base))
	}
	return fmt.Sprintf("%d-%d", base, min(int(base)+1<<extraBits-1, limit))
}

// Listed names count symbols from place first in a header's list of lengths,
// which has litLens of the literal/length alphabet and then the distances.
func Listed(first, count, litLens int) string {
	name := func(at int) string {
		if at < litLens {
			return LitLen(at)
		}
		return Dist(at - litLens)
	}
	if count == 1 {
		return name(first)
	}
	return name(first) + " to " + name(first+count-1)
}
