package lz77

import (
	"math/bits"
	"slices"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/parse"
)

// Where matches are long, linking every byte would be most of the work of the method
// Fast, and few of the links would be used. So there it skims: it remembers only the
// bytes around the start of each token, which is where later matches tend to start.
// As in chains, a bucket holds the low 16 bits of a position.
type skimmer parse.Skimmer

func (s *skimmer) forget() { s.Buckets, s.Pos = s.Buckets[:0], 0 }

// prepare readies s for data of the given size. Short data gets a table that is quick
// to clear, and has so few repeats to choose from that any of four bytes will do.
func (s *skimmer) prepare(size, window int) {
	var width, hashBits uint = 5, 13
	if size < stretchSize {
		width, hashBits = 4, 11
	}
	if len(s.Buckets) != 1<<hashBits {
		s.Buckets = slices.Grow(s.Buckets[:0], 1<<hashBits)[:1<<hashBits]
		clear(s.Buckets)
		s.Shift, s.HashBits, s.Window, s.Pos = 8*width-hashBits, hashBits, window, 0
	}
}

func (s *skimmer) bucket(data []byte, pos int) *uint16 {
	return &s.Buckets[int(word(data, pos)*parse.WordMultiplier>>(s.Shift&63))&(len(s.Buckets)-1)]
}

// distanceTo returns how far a bucket's entry is before pos. A window is a power of two,
// so setting the offset's high bits makes one that is too old read as some place within
// it. Nearer the start of the data than that, no entry is too old: an empty one is 0.
func distanceTo(entry uint16, pos, window int) int { return -((int(entry) - pos) | -window) }

// noToken, as the length of the token before, is too long to swallow.
const noToken = vectorSize + 1

// parse appends tokens from pos until they reach end, and returns where they stop.
func (s *skimmer) parse(dst []Token, data []byte, pos, end, window int) ([]Token, int) {
	s.prepare(len(data), window)
	s.catchUp(data, pos)
	s.Pos, s.N, s.Before = pos, 0, noToken
	tokens := withRoom(&dst, end-pos)
	if safe := min(end, len(data)-parse.SkimSlack); parse.HasSkim && kernel.Enabled && pos < safe {
		parse.Skim((*parse.Skimmer)(s), (*uint32)(&tokens[0]), data, safe)
	}
	s.skim(tokens, data, min(end, len(data)-8))
	pos, s.Pos = s.Pos, max(s.Pos, end)
	return appendLiterals(dst[:len(dst)+s.N], data[pos:s.Pos]), s.Pos
}

// catchUp remembers some of what has not been skimmed of the window before pos: every
// byte nearby, and ever fewer further back.
func (s *skimmer) catchUp(data []byte, pos int) {
	const thinning = 1 << 10 // bytes, for each one more to step over
	for at := max(s.Pos, pos-s.Window); at < min(pos, len(data)-8); at += 1 + (pos-at)/thinning {
		*s.bucket(data, at) = uint16(at)
	}
}

// leap goes on from pos to end, over data with nothing worth remembering.
func (s *skimmer) leap(pos, end int) {
	if s.Pos >= pos {
		s.Pos = end
	}
}

// skim writes tokens until they reach end. It is the twin of parse.Skim.
func (s *skimmer) skim(tokens []Token, data []byte, end int) {
	pos, n, before := s.Pos, s.N, s.Before
	for ; pos < end; n++ {
		bucket := s.bucket(data, pos)
		distance := distanceTo(*bucket, pos, s.Window)
		*bucket = uint16(pos)
		diff := word(data, pos) ^ word(data, pos-distance)
		if uint32(diff) != 0 {
			tokens[n] = Literal(data[pos])
			pos, before = pos+1, 1
			continue
		}
		start, length := pos, bits.TrailingZeros64(diff)/8
		if diff == 0 {
			length += matchLength(data, pos+8, distance, MaxLength-8)
		}
		*s.bucket(data, pos+1) = uint16(pos + 1)

		// With so little remembered, a match is often found late. Then it swallows
		// the token before, if it covers that too.
		if before <= vectorSize && length <= MaxLength-vectorSize && pos-distance >= vectorSize &&
			data[pos-before] == data[pos-before-distance] && matchLength(data, pos-before, distance, before) == before {
			start, n = pos-before, n-1
		}
		pos += length
		tokens[n], before = match(pos-start, distance), pos-start
		if pos < len(data)-8 {
			*s.bucket(data, pos-1) = uint16(pos - 1)
		}
	}
	s.Pos, s.N, s.Before = pos, n, before
}
