// Package recent finds matches for the short messages of a long-lived stream.
//
// The tables of an lz77.Parser take several times the window's memory, which is
// too much to keep for each connection and too much work to fill again for each
// message. An Index is a hash table that forgets. Each bucket holds only the last
// four positions of its strings, and the table grows only for data that needs it.
package recent

import (
	"github.com/gzx/gzx/internal/spare"
	"github.com/gzx/gzx/lz77"
)

// An Effort says how much memory and time an Index may take.
type Effort struct {
	// The table starts Small. It grows to Size once a window's worth of data has
	// taken GrowAt tokens: data that repeats so little has more different
	// strings than the small table can hold.
	Size   Size
	GrowAt int
	// Retries is how often a match may be replaced by one that reaches further.
	Retries int
	// Lazy is how many positions after a match's first are searched as well.
	Lazy int
	// A bucket whose four positions are all within Crowded bytes soon forgets them,
	// as in DNA. Once the table has grown, such a position is also entered by a
	// longer string.
	Crowded uint16
}

// A Size is one of the sizes of table.
type Size uint8

const (
	Small Size = iota // the most that leaves a whole Writer under 48 KiB
	Medium
	Large
	Huge
)

var tableBytes = [...]int{Small: 6912, Medium: 16 << 10, Large: 40 << 10, Huge: 80 << 10}

var tables [len(tableBytes)]spare.Pool[[]bucket]

// A bucket holds the low 16 bits of four positions, the latest lowest. One that
// is stale reads as some other position, and fails the comparison of bytes.
type bucket uint64

const (
	bucketBytes = 8
	// Positions are entered by their first so many bytes.
	shortWidth, longWidth = 4, 8
)

// An Index remembers where strings occurred in the window of one stream. Its
// results depend on that stream alone. The zero value is one before any message,
// and holds no memory.
type Index struct {
	table *[]bucket
	size  Size

	end    uint16 // the position after the last byte seen
	behind int    // how many of the bytes before it have yet to be entered

	bytes, tokens int // parsed, of the current window's worth
}

// Reset makes x the zero Index, and gives back its table.
func (x *Index) Reset() {
	if x.table != nil {
		tables[x.size].Put(x.table, tableBytes[x.size])
	}
	*x = Index{}
}

// Skip tells x that the stream has gone on by n bytes that Parse was not given.
func (x *Index) Skip(n int) {
	x.end, x.behind = x.end+uint16(n), min(x.behind+n, lz77.MaxDistance)
}

// resize takes an empty table, which leaves all the history to be entered.
func (x *Index) resize(size Size) {
	x.Reset()
	x.table, x.size, x.behind = tables[size].Get(), size, lz77.MaxDistance
	if clear(*x.table); *x.table == nil {
		*x.table = make([]bucket, tableBytes[size]/bucketBytes)
	}
}

// MaxMessage is the most that one call of Parse takes. From about here on it is
// quicker to have an lz77.Parser index the whole window.
const MaxMessage = 2560

// Parse appends tokens for data[start:] to dst. data[:start] is the end of the
// stream so far, and matches reach back into it by at most window bytes.
func (x *Index) Parse(dst []lz77.Token, data []byte, start, window int, effort *Effort) []lz77.Token {
	switch {
	case x.size < effort.Size && x.tokens >= effort.GrowAt:
		x.resize(effort.Size)
	case x.table == nil:
		x.resize(Small)
	case x.bytes >= lz77.MaxDistance:
		x.bytes, x.tokens = 0, 0
	}
	s := searches.Get()
	defer searches.Put(s, 2*MaxMessage*bucketBytes)
	s.Effort, s.table, s.data, s.window, s.base = *effort, *x.table, data, window, x.end-uint16(start)
	if x.size == Small {
		s.Crowded = 0
	}
	s.fetch(len(data) - start)
	for pos := max(0, start-x.behind); pos < start; pos += MaxMessage {
		s.enter(pos, min(pos+MaxMessage, start))
	}
	s.enter(start, len(data))
	before := len(dst)
	dst = s.parse(dst)
	s.table, s.data = nil, nil

	fresh := len(data) - start
	x.end, x.behind = x.end+uint16(fresh), shortWidth-1 // the last strings are not whole yet
	x.bytes, x.tokens = x.bytes+fresh, x.tokens+len(dst)-before
	return dst
}
