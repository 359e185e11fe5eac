package lz77

import (
	"errors"
	"fmt"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
)

// An optimizer is the state of the method Optimal.
//
// The cheapest tokens depend on the Huffman codes, and the codes on the tokens.
// Parse breaks the circle by pricing each stretch from the tokens before it;
// Refine then goes round it a few times.
type optimizer struct {
	candidates candidates
	paths      pathFinder
	builder    huffman.Builder
	trial      []Token

	// Position cursor has the matches from index cursorMatch.
	cursor, cursorMatch int
}

func (o *optimizer) forget() {
	for i := 0; o != nil && i < rungCount; i++ {
		o.candidates.chains[i].forget()
	}
}

// Prices are brought up to date after each path: soon at first, and then at a pace
// whose cost goes unnoticed.
const firstPath, laterPath = 2 << 10, 8 << 10

func (p *Parser) parseOptimal(dst []Token, data []byte, pos int) []Token {
	if p.optimizer == nil {
		p.optimizer = new(optimizer)
	}
	o := p.optimizer
	o.candidates.find(data, pos, &p.config, &p.survey)
	o.cursor, o.cursorMatch = pos, 0
	o.paths.MaxGroups = max(1, p.config.Depth/quickDepth)
	for size := firstPath; pos < len(data); size = laterPath {
		end, before := min(pos+size, len(data)), len(dst)
		dst = o.cheapest(dst, data, pos, end, &p.prices.prices)
		if end < len(data) {
			// The path's last tokens were chosen blind to what follows.
			for range min(4, len(dst)-before-1) {
				end -= dst[len(dst)-1].Length()
				dst = dst[:len(dst)-1]
			}
		}
		p.prices.learn(dst[before:])
		pos = end
	}
	return dst
}

// cheapest appends the cheapest tokens for data[start:end].
func (o *optimizer) cheapest(dst []Token, data []byte, start, end int, p *prices) []Token {
	c := &o.candidates
	if start < c.start {
		dst, start = append(dst, Literal(data[start])), start+1 // the very first byte
	}
	o.paths.setPrices(p)
	for start < end {
		stop := start + min(end-start, maxPath)
		first, last := o.matchesBefore(start), o.matchesBefore(stop)
		dst = o.paths.find(dst, data[start:stop], c.counts[start-c.start:stop-c.start], c.matches[first:last])
		start = stop
	}
	return dst
}

// matchesBefore returns how many candidates the positions before pos have.
func (o *optimizer) matchesBefore(pos int) int {
	c := &o.candidates
	from, to, sum := min(pos, o.cursor), max(pos, o.cursor), 0
	for _, count := range c.counts[from-c.start : to-c.start] {
		sum += int(count)
	}
	if pos < o.cursor {
		sum = -sum
	}
	o.cursor, o.cursorMatch = pos, o.cursorMatch+sum
	return o.cursorMatch
}

// exactPasses is how many of Refine's passes, the last, price by the codes. The
// earlier ones price by entropy: whole bits hide the small gains that lead the
// counts to a better code.
const exactPasses = 2

var errNotParsed = errors.New("lz77: Refine needs tokens within the data that the method Optimal last parsed")

// Refine appends to dst tokens for the same bytes as tokens, which start at
// data[start], and that cost no more as one block with Huffman codes of its own.
// In each of up to passes rounds it builds codes for the latest tokens, and
// finds the cheapest tokens under those codes.
//
// The bytes must lie within what the last call of [Parser.Parse] was to parse,
// with the method Optimal and the same data. Tokens that are not valid, or that
// stand for other bytes, are an error.
func (p *Parser) Refine(dst []Token, data []byte, start int, tokens []Token, passes int) ([]Token, error) {
	if len(tokens) == 0 {
		return dst, nil
	}
	if p.config.Method != Optimal || p.parsed == 0 || len(data) != p.parsed || start < p.start || start > len(data) {
		return dst, errNotParsed
	}
	end, err := check(tokens, data, start)
	if err != nil {
		return dst, err
	}
	var counts Histogram
	counts.Add(tokens...)
	o := p.optimizer
	before := len(dst)
	dst = append(dst, tokens...)
	var codes, model prices
	best := o.price(&codes, &counts)
	bestCounts := counts
	for pass := range passes {
		exact := pass >= passes-exactPasses
		if pass == passes-exactPasses {
			counts = bestCounts
			o.price(&codes, &counts)
		}
		if model = codes; !exact {
			model.estimate(&counts)
		}
		if pass == 0 && !exact {
			// A length that is rare is dear, and so stays rare. Forgetting
			// that lets the search leave such a rut.
			model.Length = typicalPrices.Length
		}
		o.trial = o.cheapest(o.trial[:0], data, start, end, &model)
		last := counts
		counts.Reset()
		counts.Add(o.trial...)
		if cost := o.price(&codes, &counts); cost < best {
			best, bestCounts, dst = cost, counts, append(dst[:before], o.trial...)
		}
		if exact && counts == last {
			break
		}
	}
	return dst, nil
}

// check returns where tokens end, if they stand for the data from pos.
func check(tokens []Token, data []byte, pos int) (int, error) {
	for i, t := range tokens {
		switch {
		case !t.Valid():
			return 0, errInvalid(i)
		case pos+t.Length() > len(data):
			return 0, errNotParsed
		case t.IsMatch() && (t.Distance() > pos || matchLength(data, pos, t.Distance(), t.Length()) < t.Length()),
			!t.IsMatch() && t.Byte() != data[pos]:
			return 0, fmt.Errorf("lz77: token %d, %v, does not stand for the data at byte %d", i, t, pos)
		}
		pos += t.Length()
	}
	return pos, nil
}

// price sets p from the Huffman codes for h, and returns about how many bits h
// costs in them.
func (o *optimizer) price(p *prices, h *Histogram) uint64 {
	var litLen [format.LitLenSymbols]uint16
	var dist [format.DistSymbols]uint16
	bits := o.priceCode(litLen[:], h.LitLen[:]) + o.priceCode(dist[:], h.Dist[:])
	p.set(&litLen, &dist)
	return bits + h.extraBits()
}

func (o *optimizer) priceCode(prices []uint16, counts []uint64) (bits uint64) {
	// What describing a codeword adds to a block's header.
	const headerBits = 4
	var space [format.LitLenSymbols]uint8
	lengths := space[:len(counts)]
	_ = o.builder.Lengths(lengths, counts, format.MaxCodeBits) // DEFLATE's alphabets fit its limit
	var longest uint8
	for i, length := range lengths {
		prices[i], longest = uint16(length)*oneBit, max(longest, length)
		bits += counts[i]*uint64(length) + headerBits*min(counts[i], 1)
	}
	// A symbol that has no codeword would get a long one.
	for i, length := range lengths {
		if length == 0 {
			prices[i] = uint16(min(longest+2, format.MaxCodeBits)) * oneBit
		}
	}
	return bits
}
