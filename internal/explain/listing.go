package explain

import (
	"fmt"
	"strconv"

	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
)

const (
	listingRow    = "%8s %5s  %-14s %-12s "
	listingMargin = 44 // where the meaning starts
)

// listing is the view "tokens": a line for each field.
func listing(r *report) {
	r.title()
	r.say(0, "Whole bytes are in hex. Bits are in the order read: a codeword starts with its highest bit, and a number with its lowest.")
	r.printf("\n"+listingRow+"meaning\n", "byte.bit", "width", "bits", "field")
	for e := range r.events() {
		f := e.Field
		if f == nil || f.Part == source.Continued {
			continue
		}
		meaning := f.Meaning()
		switch f.Kind {
		case inspect.BlockFinal:
			r.printf("\nblock %d, from byte %d of the data\n", r.Block.Number, r.Offset)
		case inspect.CodeLengths:
			run := r.Block.Runs[len(r.Block.Runs)-1]
			if meaning = fmt.Sprintf("%s: length %d", r.Block.Covers(run), run.Length); run.Symbol >= huffman.RepeatPrevious {
				meaning += fmt.Sprintf(" (run %d)", run.Symbol)
			}
		case inspect.CodeLengthLength:
			meaning = fmt.Sprintf("symbol %d (%s): length %d", f.Symbol, words.Run(f.Symbol), f.Value)
		}
		start := fmt.Sprintf(listingRow, fmt.Sprint(f.Bit/8, ".", f.Bit%8), strconv.Itoa(f.Width), spelled(f), f.Name())
		if r.row(start, listingMargin, meaning); f.Kind == inspect.Distance {
			r.printf("%*s%s\n", listingMargin, "", words.Quote(f.Data, textWidth-listingMargin))
		}
	}
	r.fault()
}

// spelled returns a field's bits, or its first bytes in hex.
func spelled(f *source.Field) string {
	const shown = 4
	switch bytes := f.Bytes(); {
	case len(bytes) > shown:
		return fmt.Sprintf("% x...", bytes[:shown])
	case bytes != nil || f.Kind == 0:
		return fmt.Sprintf("% x", bytes)
	}
	return f.Spelling().String()
}
