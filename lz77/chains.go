package lz77

import (
	"math/bits"
	"slices"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/parse"
)

// chains link each position of the data to the last earlier one whose first
// few bytes hash alike (RFC 1951 §4).
//
// Linking is a pass of its own that runs ahead of the parser. That pass has next
// to no branch to mispredict, and the parser can follow the chains of positions
// that it has not reached yet.
//
// A bucket holds the low 16 bits of a position. So the window slides with no work
// at all: an entry that is too old reads as some more recent position, and fails
// the comparison of bytes that every candidate has to pass anyway.
type chains parse.Chains

const (
	// ringSize leaves a window's worth of room for linking to run ahead in.
	ringSize = 2 * MaxDistance
	maxWidth = 16
	// Its product with a word has top bits that depend on all of the word.
	hashMultiplier = 0x9e3779b97f4a7c15
	// Linking a position reads up to maxWidth bytes.
	groupBytes = parse.LinkGroup + maxWidth - 1
)

func (c *chains) forget() { c.Links = c.Links[:0] }

// prepare readies c for data of the given size. Tables are no larger than the
// data warrants, since clearing them is most of the work on a short message;
// when the data outgrows them, or the width changes, linking starts over.
func (c *chains) prepare(size, width, maxHashBits, window int) {
	sizeBits := min(max(bits.Len(uint(max(size, 1)-1)), 6), bits.Len(ringSize-1))
	ring := 1 << sizeBits
	if len(c.Links) == ring && c.Width == width {
		return
	}
	hashBits := min(sizeBits+2, maxHashBits)
	c.Links = slices.Grow(c.Links[:0], ring)[:ring]
	c.Buckets = slices.Grow(c.Buckets[:0], 1<<hashBits)[:1<<hashBits]
	clear(c.Buckets)
	c.Linked, c.Last, c.Window = 0, 0, window

	// The low bytes of a product depend only on the low bytes of its factors, so
	// shifting the multiplier up drops the bytes of a word that are past the width.
	c.Width, c.Shift, c.Multiplier = width, uint(64-hashBits), hashMultiplier<<(8*max(8-width, 0))
}

// cover links the window before start, and the positions from there to end. What
// no search comes near is never linked.
func (c *chains) cover(data []byte, start, end int) {
	// Seams are shifted in the two tokens before start, too.
	if first := start - 2*MaxLength - c.Window; c.Linked < first {
		c.Linked, c.Last = first, 0
	}
	for c.Linked < end && c.Linked+groupBytes <= len(data) {
		room := min(ringSize-c.Linked%ringSize, end-c.Linked+parse.LinkGroup-1, len(data)-c.Linked-(maxWidth-1))
		switch stop := c.Linked + room&^(parse.LinkGroup-1); {
		case stop == c.Linked:
			c.link(data[c.Linked:], room) // up to where the ring wraps around
		case parse.HasLink && kernel.Enabled:
			parse.Link((*parse.Chains)(c), data, stop)
		default:
			c.linkGroups(data, stop)
		}
	}
	if c.Linked >= end {
		return
	}
	// The last few are linked from a copy with room after it. Those that lack
	// bytes as yet are given a link that is harmless.
	var padded [groupBytes + maxWidth]byte
	for rest := padded[:copy(padded[:], data[c.Linked:])]; len(rest) >= c.Width; {
		n := min(len(rest)-c.Width+1, ringSize-c.Linked%ringSize)
		c.link(rest[:cap(rest)], n)
		rest = rest[n:]
	}
	for pos := c.Linked; pos < len(data); pos++ {
		c.Links[uint16(pos)] = -1
	}
}

// linkGroups is the twin of parse.Link. Where a group only goes on repeating what
// the last link found, as in a run, all its links are that one again, and it
// leaps over the hashing.
func (c *chains) linkGroups(data []byte, end int) {
	for c.Linked < end {
		// One word rules out nearly all groups.
		plain := c.Linked
		for plain < end && word(data, plain) != word(data, plain+parse.LeapPeriod) {
			plain += parse.LinkGroup
		}
		if plain > c.Linked {
			c.link(data[c.Linked:], plain-c.Linked)
			continue
		}
		if period := -c.Last; period == 0 || parse.LeapPeriod%period != 0 || matchLength(data, c.Linked, period, groupBytes) < groupBytes {
			c.link(data[c.Linked:], parse.LinkGroup)
			continue
		}
		links := c.Links[uint16(c.Linked):][:parse.LinkGroup]
		for i := range links {
			links[i] = int16(c.Last)
		}
		c.Linked += parse.LinkGroup
	}
}

// link links the next n positions, at which data starts.
func (c *chains) link(data []byte, n int) {
	links, beyond := c.Links[uint16(c.Linked):][:n], uint16(-c.Window)
	pos, i := uint16(c.Linked), 0
	switch len(c.Buckets) {
	case 1 << chainHashBits:
		i = linkQuickly(c, (*[1 << chainHashBits]uint16)(c.Buckets), links, data)
	case 1 << (chainHashBits - 1):
		i = linkQuickly(c, (*[1 << (chainHashBits - 1)]uint16)(c.Buckets), links, data)
	case 1 << (chainHashBits - 2):
		i = linkQuickly(c, (*[1 << (chainHashBits - 2)]uint16)(c.Buckets), links, data)
	}
	for ; i < n; i++ {
		key := word(data, i)
		if c.Width > 8 {
			key = fold(key, word(data, i+c.Width-8))
		}
		links[i] = swap(&c.Buckets[key*c.Multiplier>>(c.Shift&63)], pos+uint16(i), beyond)
	}
	if c.Linked, c.Last = c.Linked+n, int(links[n-1]); c.Linked == 1 {
		c.Last = 0 // the first position repeats nothing
	}
}

// fold makes one word of a string's first and last, for hashing more than eight bytes.
func fold(first, last uint64) uint64 { return first*(2*parse.WordMultiplier) + last }

// swap puts pos in its bucket, and returns the offset to the position that was
// there. One beyond the window becomes its far end: a guess that is almost surely
// wrong costs less than a branch to rule it out.
func swap(bucket *uint16, pos, beyond uint16) int16 {
	offset := max(*bucket-pos, beyond)
	*bucket = pos
	return int16(offset)
}

// follow returns the distance from pos to the next position in its chain after
// the one at distance. The chain ends, and stays, at reach.
func follow(links []int16, pos, distance, reach int) int {
	return min(distance-int(links[uint16(pos-distance)]), reach)
}
