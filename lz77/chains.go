package lz77

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/gzx/gzx/internal/kernel"
)

// chains link each position of the data to the last earlier one whose first
// few bytes hash alike (RFC 1951 §4).
//
// Linking is a pass of its own that runs ahead of the parser. That pass has no
// branch to mispredict, and the parser can follow the chains of positions that
// it has not reached yet.
//
// A position is stored as its low 16 bits. So the window slides with no work at
// all: an entry that is too old reads as some more recent position, and fails
// the comparison of bytes that every candidate has to pass anyway.
type chains struct {
	links   []uint16 // a ring, by position
	buckets []uint16 // by hash: the last position linked
	linked  int      // how many positions are

	width    int // bytes hashed
	hashBits int
}

// ringSize leaves a window's worth of room for linking to run ahead in.
const ringSize = 2 * MaxDistance

func (c *chains) forget() { c.links = c.links[:0] }

// prepare readies c for data of the given size. Tables are no larger than the
// data warrants, since clearing them is most of the work on a short message;
// when the data outgrows them, linking starts over.
func (c *chains) prepare(size, width, maxHashBits int) {
	sizeBits := min(max(bits.Len(uint(max(size, 1)-1)), 6), bits.Len(ringSize-1))
	if len(c.links) == 1<<sizeBits {
		return
	}
	hashBits := min(sizeBits+2, maxHashBits)
	c.links = slices.Grow(c.links[:0], 1<<sizeBits)[:1<<sizeBits]
	c.buckets = slices.Grow(c.buckets[:0], 1<<hashBits)[:1<<hashBits]
	clear(c.buckets)
	c.linked, c.width, c.hashBits = 0, width, hashBits
}

// extend links the positions before end that have width bytes in data.
func (c *chains) extend(data []byte, end int) {
	if c.width > maxNarrowWidth {
		c.extendWide(data, end)
		return
	}
	// Eight bytes are loaded at a time, and a stretch does not wrap around the ring.
	for whole := min(end, len(data)-7); c.linked < whole; {
		links := c.links[uint16(c.linked):]
		links = links[:min(len(links), whole-c.linked)]
		if kernel.Enabled && len(links) >= 8 {
			links = links[:len(links)&^7]
			linkKernel(c, links, data[c.linked:])
		} else {
			link(c, links, data[c.linked:])
		}
		c.linked += len(links)
	}
	// The last few are linked from a copy with room after it.
	if left := min(end, len(data)-c.width+1) - c.linked; left > 0 {
		var padded [16]byte
		copy(padded[:], data[c.linked:])
		for i := range left {
			link(c, c.links[uint16(c.linked):][:1], padded[i:])
			c.linked++
		}
	}
}

// The low bytes of a product depend only on the low bytes of its factors. So a
// hash of a few bytes is the top of that many bytes of a word times hashMultiplier.
const (
	hashMultiplier = 0x61c88647
	maxNarrowWidth = 6 // past this, the first byte would not reach the top
)

// link fills links for the positions from c.linked, at which data starts. It is
// the twin of linkKernel.
func link(c *chains, links []uint16, data []byte) {
	multiplier := uint64(hashMultiplier) << (64 - 8*c.width)
	buckets, shift, first := c.buckets, (64-c.hashBits)&63, c.linked
	for i := range links {
		bucket := &buckets[binary.LittleEndian.Uint64(data[i:i+8])*multiplier>>shift]
		links[i], *bucket = *bucket, uint16(first+i)
	}
}

// extendWide is extend for widths from 8, which hashes their first and last word.
func (c *chains) extendWide(data []byte, end int) {
	links, buckets, shift, last := c.links, c.buckets, (64-c.hashBits)&63, c.width-8
	end = min(end, len(data)-c.width+1)
	for pos := c.linked; pos < end; pos++ {
		hash := binary.LittleEndian.Uint64(data[pos:pos+8])*0x9e3779b97f4a7c15 +
			binary.LittleEndian.Uint64(data[pos+last:pos+last+8])*0xc2b2ae3d27d4eb4e
		bucket := &buckets[hash>>shift]
		links[uint16(pos)], *bucket = *bucket, uint16(pos)
	}
	c.linked = max(c.linked, end)
}

// distanceTo returns the distance from pos, at least 1, back to a stored
// position. One beyond the window wraps around into it: a guess that is almost
// surely wrong costs less than a branch to rule it out.
func distanceTo(pos int, stored uint16, window int) int {
	return (pos-1-int(stored))&(window-1) + 1
}
