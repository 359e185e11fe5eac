package inflate

import (
	"math/bits"
	"sync"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel/decode"
)

// A table's root is indexed by the next few bits of input. A codeword shorter
// than that fills every entry that it is a prefix of; a longer one goes in a
// subtable after the root.
const (
	// Most blocks start with a table that is quick to build.
	narrowRootBits = 10
	// A block of longBlockBytes repays a larger one that also holds pairs.
	wideRootBits   = 12
	longBlockBytes = 2 << 10
	// That one fills a small cache, and then mostly does better at half the size.
	middleRootBits = wideRootBits - 1

	distRootBits = decode.DistRootBits

	// Room for the subtables of any complete code, which a test finds by
	// exhaustive search: 308 entries behind a 10-bit root, fewer behind a wider
	// one, and 144 for distances. What a kernel loads past the last entry
	// also stays inside.
	litLenTableSize = 1<<wideRootBits + 328
	distTableSize   = 1<<distRootBits + 164
)

// tables are the decode tables of one block.
type tables struct {
	litLen   [litLenTableSize]entry
	dist     [distTableSize]entry
	rootBits uint // of litLen
	style    decode.Style

	litLenCode, distCode sortedCode // working memory
}

var fixedTables = sync.OnceValue(func() *tables {
	t := new(tables)
	t.build(format.FixedLitLenLengths[:], format.FixedDistLengths[:], wideRootBits)
	return t
})

func (t *tables) wide() bool { return t.rootBits > narrowRootBits }

func (t *tables) meanings() *meanings { return &meaningsFor[t.rootBits-narrowRootBits] }

// lookup returns the entry for the codeword at the start of bits.
func lookup(table []entry, rootBits uint, bits uint64) entry {
	e := table[bits&(1<<(rootBits&63)-1)]
	if e.is(subtable) {
		e = table[e.base()+int(bits>>(rootBits&63)&(1<<e.nextBits()-1))]
	}
	return e
}

// build fills the tables from code lengths, or returns the rule that they break.
func (t *tables) build(litLenLengths, distLengths []uint8, rootBits uint) *format.Rule {
	if !t.litLenCode.sort(litLenLengths) && !t.litLenCode.tolerated() {
		return &format.BadLitLenCode
	}
	if !t.distCode.sort(distLengths) && !t.distCode.tolerated() {
		return &format.BadDistCode
	}
	t.rootBits = rootBits
	meanings, addPairs := t.meanings(), func(uint) {}
	if t.wide() {
		addPairs = t.addPairs
	}
	t.distCode.fill(t.dist[:], distRootBits, meanings.dist[:], func(uint) {})
	t.litLenCode.fill(t.litLen[:], rootBits, meanings.litLen[:], addPairs)
	t.style = decode.Mixed
	if t.wide() {
		t.style = chooseStyle(litLenLengths, &t.litLenCode, rootBits)
	}
	return nil
}

// buildCodeLengthTable fills table, and reports whether the code is complete.
func (t *tables) buildCodeLengthTable(table *[1 << format.MaxCodeLengthBits]entry, lengths []uint8) bool {
	if !t.distCode.sort(lengths) {
		return false
	}
	t.distCode.fill(table[:], format.MaxCodeLengthBits, codeLengthMeanings[:], func(uint) {})
	return true
}

// A sortedCode lists a canonical code's codewords in order: by length, then by
// symbol (RFC 1951 §3.2.2).
type sortedCode struct {
	words [len(format.FixedLitLenLengths)]codeword
	ends  [format.MaxCodeBits + 1]uint16 // words[ends[n-1]:ends[n]] have n bits
}

type codeword struct {
	symbol uint16
	bits   uint16 // as they arrive, first bit lowest
}

func (c *sortedCode) ofLength(n uint) []codeword { return c.words[c.ends[n-1]:c.ends[n]] }

// split returns the literals of n bits, and the other symbols.
func (c *sortedCode) split(n uint) (literals, others []codeword) {
	words := c.ofLength(n)
	end := len(words)
	for end > 0 && words[end-1].symbol >= format.EndOfBlock {
		end--
	}
	return words[:end], words[end:]
}

// sort lists the symbols that have a length, and reports whether they make a
// complete code.
func (c *sortedCode) sort(lengths []uint8) bool {
	// Unused symbols are set aside first, without a branch: in a short block
	// they are most of the alphabet.
	var used [len(c.words)]uint16
	n := 0
	for symbol, length := range lengths {
		used[n] = uint16(symbol)<<4 | uint16(length)
		n += int(length+15) >> 4
	}
	var perLength [format.MaxCodeBits + 1]uint16
	for _, u := range used[:n] {
		perLength[u&15]++
	}
	var start uint16
	patterns := 0 // of 15 bits, that the codewords claim
	for length, count := range perLength {
		c.ends[length], start = start, start+count
		patterns += int(count) << (format.MaxCodeBits - length)
	}
	for _, u := range used[:n] {
		c.words[c.ends[u&15]].symbol = u >> 4
		c.ends[u&15]++
	}
	return patterns == 1<<format.MaxCodeBits
}

// tolerated reports whether c is one of the two incomplete codes that zlib
// accepts: empty, or a single codeword of one bit.
func (c *sortedCode) tolerated() bool {
	return c.ends[format.MaxCodeBits] <= 1 && c.ends[1] == c.ends[format.MaxCodeBits]
}

// fill assigns the codewords and writes their entries. It grows the root one
// index bit at a time: doubling a finished table of n-1 bits repeats every
// shorter codeword, and leaves one store to make per codeword of n bits.
// It calls grown after each such step.
func (c *sortedCode) fill(table []entry, rootBits uint, meanings []entry, grown func(bits uint)) {
	table[0] = invalid.withCodeword(1) // what an incomplete code leaves unclaimed
	var next uint16                    // the next codeword, first bit highest
	for length := uint(1); length <= rootBits; length++ {
		copy(table[1<<(length-1):], table[:1<<(length-1)])
		words := c.ofLength(length)
		for i := range words {
			words[i].bits = bits.Reverse16(next)
			table[words[i].bits] = meanings[words[i].symbol].withCodeword(length)
			next += 1 << (16 - length)
		}
		grown(length)
	}
	c.fillSubtables(table, rootBits, meanings)
}

// fillSubtables writes the entries of codewords longer than the root. It goes
// from the last codeword, which is all ones, backwards, so the first that it
// meets of each subtable is the longest and sets the subtable's size.
func (c *sortedCode) fillSubtables(table []entry, rootBits uint, meanings []entry) {
	free := 1 << rootBits
	var sub []entry
	var code uint16 // first bit highest
	prefix := -1
	for length := uint(format.MaxCodeBits); length > rootBits; length-- {
		words := c.ofLength(length)
		for i := len(words) - 1; i >= 0; i-- {
			code -= 1 << (16 - length)
			arriving := int(bits.Reverse16(code))
			if p := arriving & (1<<rootBits - 1); p != prefix {
				prefix, sub = p, table[free:][:1<<(length-rootBits)]
				table[prefix] = subtable | entry(free)<<baseShift | entry(length-rootBits)<<nextBitsShift
				free += len(sub)
			}
			for at := arriving >> rootBits; at < len(sub); at += 1 << (length - rootBits) {
				sub[at] = meanings[words[i].symbol].withCodeword(length)
			}
		}
	}
}
