package lz77

import (
	"math/bits"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/parse"
)

// Where matches are long, linking every byte would be most of the work of the method
// Fast, and few of the links would be used. So there it skims: it remembers only the
// bytes around the start of each token, which is where later matches tend to start.
type skimmer struct {
	buckets *parse.SkimBuckets // as in chains, the low 16 bits of a position
	skimmed int                // up to this position
}

func (s *skimmer) forget() { s.skimmed = 0 }

// parse appends tokens from pos until they reach end, and returns where they stop.
func (s *skimmer) parse(dst []Token, data []byte, pos, end, window int) ([]Token, int) {
	s.catchUp(data, pos, window)
	at := parse.Skimming{Pos: pos, Before: vectorSize + 1}
	tokens := withRoom(&dst, end-pos)
	if safe := min(end, len(data)-parse.SkimSlack); parse.HasSkim && kernel.Enabled && pos < safe {
		parse.Skim(&at, s.buckets, (*uint32)(&tokens[0]), data, safe, window)
	}
	s.skim(&at, tokens, data, min(end, len(data)-8), window)
	s.skimmed = max(at.Pos, end)
	return appendLiterals(dst[:len(dst)+at.N], data[at.Pos:s.skimmed]), s.skimmed
}

// pass goes on from pos to end, over data with nothing worth remembering.
func (s *skimmer) pass(pos, end int) {
	if s.skimmed >= pos {
		s.skimmed = end
	}
}

// catchUp remembers some of the window before pos, if that was not skimmed: every
// byte nearby, and ever fewer further back.
func (s *skimmer) catchUp(data []byte, pos, window int) {
	if s.buckets == nil {
		s.buckets = new(parse.SkimBuckets)
	} else if s.skimmed == 0 {
		clear(s.buckets[:])
	}
	for at := max(s.skimmed, pos-window); at < min(pos, len(data)-8); at += 1 + (pos-at)>>10 {
		*s.bucket(data, at) = uint16(at)
	}
}

func (s *skimmer) bucket(data []byte, pos int) *uint16 {
	return &s.buckets[word(data, pos)*parse.WordMultiplier>>parse.SkimHashShift%uint64(len(s.buckets))]
}

// skim writes tokens until they reach end. It is the twin of parse.Skim.
func (s *skimmer) skim(at *parse.Skimming, tokens []Token, data []byte, end, window int) {
	pos, n, before := at.Pos, at.N, at.Before
	for ; pos < end; n++ {
		// An entry that is too old reads as some position within the window.
		bucket := s.bucket(data, pos)
		distance := -((int(*bucket) - pos) | -window)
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
			matchLengthBack(data, pos, distance, vectorSize) >= before {
			start, n = pos-before, n-1
		}
		pos += length
		tokens[n], before = match(pos-start, distance), pos-start
		if pos < len(data)-8 {
			*s.bucket(data, pos-1) = uint16(pos - 1)
		}
	}
	at.Pos, at.N, at.Before = pos, n, before
}
