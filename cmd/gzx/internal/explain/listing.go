package explain

import (
	"strconv"

	"github.com/gzx/gzx/deflate/inspect"
)

// A listing is the view "tokens": a line for each field.
type listing struct{ output }

const listingRow = "%10s %5s  %-35s  %-12s  %s\n"

func newListing(o output) view {
	o.title()
	o.printf("Bits are in the order read: a codeword starts with its highest bit, and a number with its lowest.\n\n")
	o.printf(listingRow, "byte.bit", "width", "bits", "field", "meaning")
	return listing{o}
}

func (v listing) field(f *inspect.Field, a *account) {
	if f.Kind == inspect.BlockFinal {
		v.printf("\nblock %d, from byte %d of the data\n", a.current.Number, a.offset)
	}
	meaning := f.Meaning()
	if f.Kind == inspect.Distance {
		const shown = 40
		if meaning += ": " + strconv.QuoteToASCII(string(f.Data[:min(len(f.Data), shown)])); len(f.Data) > shown {
			meaning += "..."
		}
	}
	position := strconv.FormatInt(f.Bit/8, 10) + "." + strconv.FormatInt(f.Bit%8, 10)
	v.printf(listingRow, position, strconv.Itoa(f.Width), rawBits(f), f.Kind, meaning)
}

func (listing) block(*block) {}

func (v listing) finish(_ *account, fault error) { v.fault(fault) }
