package lz77

import (
	"slices"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/parse"
)

// candidates are the matches worth pricing at every position of some data: for
// each length, about the nearest match that is at least so long.
type candidates struct {
	start   int     // the first position
	counts  []uint8 // of matches, by position
	matches []Token // position by position, each longer than the one before

	chains [rungCount]chains
}

const (
	// maxMatchesAt bounds the matches at one position: one for each length that
	// a vector tells apart, and a few beyond.
	maxMatchesAt = vectorSize + 8
	// maxMatchesPerByte bounds the memory. Most data has one or two.
	maxMatchesPerByte = 4
)

// find lists the matches for data[start:]. start is at least 1.
func (c *candidates) find(data []byte, start int, config *Config, ground *survey) {
	var l ladder
	wasFew := false
	c.start, c.matches = start, c.matches[:0]
	c.counts = slices.Grow(c.counts[:0], len(data)-start)[:len(data)-start]

	const stretch = 1 << 10
	for pos := start; pos < len(data); {
		from, end := pos, min(pos+stretch, len(data))
		if few := ground.at(pos).hasFewLetters(); pos == start || few != wasFew {
			l, wasFew = newLadder(data, config, few, &c.chains), few
		}
		for i := range c.chains {
			if l.Rungs[i].Width != 0 {
				c.chains[i].cover(data, pos, end+2*MaxLength)
			}
		}
		// A long match can carry pos past end.
		room, n := withRoom(&c.matches, (end-pos)*maxMatchesAt+MaxLength), 0
		for pos < end {
			if kernelEnd := min(end, len(data)-vectorSize); parse.HasClimb && kernel.Enabled && pos < kernelEnd {
				pos, n = parse.Climb(&l.Ladder, (*uint32)(&room[0]), c.counts[pos-start:], pos, n, kernelEnd)
			} else {
				found := l.search(room[n:n], pos)
				c.counts[pos-start] = uint8(len(found))
				pos, n = pos+1, n+len(found)
			}
			if c.counts[pos-1-start] > 0 && room[n-1].Length() >= l.FollowLength {
				pos, n = c.followUp(&l, room, pos-1, n)
			}
		}
		if len(c.matches)+n > maxMatchesPerByte*(pos-start+stretch) {
			n = thin(room, c.counts[from-start:pos-start])
		}
		c.matches = c.matches[:len(c.matches)+n]
	}
}

// followUp completes a position whose last match, room[n-1], filled a vector: it
// measures that match and looks for longer ones. It returns the next position to
// search and the new n.
func (c *candidates) followUp(l *ladder, room []Token, pos, n int) (int, int) {
	first := n - int(c.counts[pos-c.start])
	distance := room[n-1].Distance()
	room[n-1] = match(matchLength(l.Data, pos, distance, MaxLength), distance)
	found := l.lengthen(room[first:n], pos, l.longSteps, MaxLength)
	c.counts[pos-c.start], n = uint8(len(found)), first+len(found)

	// Searching each position inside a long match finds little. Until its end
	// comes near they get what is left of it, or of a match that outlasts it.
	longest := room[n-1]
	if longest.Length() < l.skipLength {
		return pos + 1, n
	}
	if l.skipLength == MaxLength {
		// The most thorough search skips only where the match can get no longer.
		// Near the end of a run, where the next token starts matters.
		if longest.Distance() > 8 {
			return pos + 1, n
		}
		inside := room[n:][:matchLength(l.Data, pos+MaxLength, longest.Distance(), MaxLength)]
		for i := range inside {
			c.counts[pos+1+i-c.start], inside[i] = 1, longest
		}
		return pos + 1 + len(inside), n + len(inside)
	}
	inside := room[n:][:longest.Length()-l.resumeLength]
	for i := range inside {
		longest-- // its length is in the low bits
		c.counts[pos+1+i-c.start], inside[i] = 1, longest
	}
	l.outlast(inside, pos+1)
	return pos + 1 + len(inside), n + len(inside)
}

// thin keeps only the longest matches at each position, and returns how many
// are left.
func thin(matches []Token, counts []uint8) int {
	from, to := 0, 0
	for i, count := range counts {
		from += int(count)
		counts[i] = min(count, maxMatchesPerByte)
		to += copy(matches[to:], matches[from-int(counts[i]):from])
	}
	return to
}
