package inspect

import (
	"slices"
	"sync"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
)

// A code is a canonical Huffman code, in the form that decoding needs. Codewords
// of one length are consecutive numbers, in the order of their symbols, so the
// codewords themselves need not be kept (RFC 1951 §3.2.2).
type code struct {
	perLength [format.MaxCodeBits + 1]int
	symbols   []int // in the order of their codewords
	longest   int
}

// newCode returns the code with these lengths, and whether it is valid.
func newCode(lengths []uint8) (*code, bool) {
	c := &code{longest: max(1, int(slices.Max(lengths)))}
	for length := 1; length <= c.longest; length++ {
		for symbol := range lengths {
			if int(lengths[symbol]) == length {
				c.perLength[length]++
				c.symbols = append(c.symbols, symbol)
			}
		}
	}
	return c, huffman.Validate(lengths) == nil
}

var fixedCodes = sync.OnceValues(func() (litLen, dist *code) {
	litLen, _ = newCode(format.FixedLitLenLengths[:])
	dist, _ = newCode(format.FixedDistLengths[:])
	return litLen, dist
})

// noSymbol is what a bit pattern stands for that an incomplete code leaves unused.
const noSymbol = 1 << 10

// symbol reads a codeword. Unlike a number, it starts with its most significant
// bit (§3.1.1).
func (d *decoder) symbol(c *code) int {
	word, first, index := 0, 0, 0 // the first codeword of this length, and its index
	d.field.Symbol = noSymbol
	for length := 1; length <= c.longest; length++ {
		d.load()
		word = word<<1 | d.take(1)
		count := c.perLength[length]
		if word < first+count {
			d.field.Symbol = c.symbols[index+word-first]
			break
		}
		first, index = (first+count)<<1, index+count
	}
	d.field.CodeWidth = d.width()
	return d.field.Symbol
}
