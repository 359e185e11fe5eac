package huffman

import (
	"encoding/binary"
	"math/bits"
	"sort"
)

// A Table decodes a prefix code by looking up the next several bits at once.
// For a short codeword that settles it. For a long one it leaves the few that
// begin with those bits, which are then searched. The zero Table has no symbols.
type Table struct {
	entries   []entry // in dictionary order
	indexBits int
	// before[i] is how many entries sort at or before the bit pattern that
	// is i followed by zeros.
	before []int
}

// maxIndexBits bounds the size of a table, whatever the longest codeword.
const maxIndexBits = 16

// NewTable returns the table for any prefix code, canonical or not. The errors
// are [CheckPrefixFree]'s.
func NewTable(codes []Code) (*Table, error) {
	entries, err := dictionaryOrder(codes)
	if err != nil {
		return nil, err
	}
	// A few slots per symbol let most codewords be found without a search.
	t := &Table{entries: entries, indexBits: min(maxIndexBits, bits.Len(uint(len(entries)))+2)}
	t.before = make([]int, 1<<t.indexBits+1)
	n := 0
	for i := range 1 << t.indexBits {
		for n < len(entries) && entries[n].aligned() <= uint64(i)<<(MaxLength-t.indexBits) {
			n++
		}
		t.before[i] = n
	}
	t.before[1<<t.indexBits] = len(entries)
	return t, nil
}

// next finds the last codeword that sorts at or before the coming bits. In a
// prefix code, no other can begin them.
func (t *Table) next(in *bitReader) (int, error) {
	window, left := in.peek(), in.end-in.at
	if left == 0 {
		return 0, in.cutShort()
	}
	if len(t.entries) == 0 {
		return 0, in.noSuchCodeword()
	}
	index := window >> (MaxLength - t.indexBits)
	n := t.before[index]
	n += sort.Search(t.before[index+1]-n, func(i int) bool { return t.entries[n+i].aligned() > window })
	if n > 0 {
		if e := t.entries[n-1]; e.begins(window) && int64(e.Len) <= left {
			in.at += int64(e.Len)
			return e.symbol, nil
		}
	}

	// The data was cut short if all that is left of it begins some codeword,
	// which would be a neighbour in the dictionary.
	for _, e := range t.entries[max(0, n-1):min(n+1, len(t.entries))] {
		if int64(bits.LeadingZeros64(e.aligned()^window)) >= left {
			return 0, in.cutShort()
		}
	}
	return 0, in.noSuchCodeword()
}

// peek returns the next 64 bits, with zeros for any past the last byte.
func (r *bitReader) peek() uint64 {
	var coming [9]byte
	copy(coming[:], r.packed[r.at/8:])
	used := r.at % 8
	return binary.BigEndian.Uint64(coming[:])<<used | uint64(coming[8])>>(8-used)
}
