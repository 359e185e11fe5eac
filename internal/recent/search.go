package recent

import (
	"encoding/binary"
	"math/bits"

	"github.com/gzx/gzx/internal/spare"
	"github.com/gzx/gzx/lz77"
)

// A search is the working memory for one message. All its positions are entered
// first, in a pass that has no branch to mispredict, and then matches are chosen.
type search struct {
	Effort
	table  []bucket
	data   []byte
	window int
	base   uint16 // the position of data[0] in the stream

	// For each position from first, the buckets of its strings as they were just
	// before it was entered: its candidates.
	first       int
	short, long []bucket
	room        [2][MaxMessage]bucket

	literals int    // where the bytes begin that have no token yet
	fetched  bucket // keeps the compiler from dropping fetch's loads
}

var searches spare.Pool[search]

// fetch reads a byte of each cache line of the table and the window. When many
// streams take turns these have left the cache, and main memory delivers them all
// in order sooner than a few hundred at random: it halves the time for a message.
func (s *search) fetch(messageSize int) {
	const line = 64
	if messageSize < line {
		return // it will need few of them
	}
	var sum bucket
	for table, i := s.table, 0; i < len(table); i += line / bucketBytes {
		sum += table[i]
	}
	for data, i := s.data, 0; i < len(data); i += line {
		sum += bucket(data[i])
	}
	s.fetched = sum
}

// enter puts the positions from first to end in the table, and notes their candidates.
func (s *search) enter(first, end int) {
	whole := func(width int) int { return max(0, min(end, len(s.data)-width+1)-first) }
	s.first, s.short, s.long = first, s.room[0][:whole(shortWidth)], nil
	enterShort(s.table, s.short, s.data[first:], s.base+uint16(first))
	if s.Crowded > 0 {
		s.long = s.room[1][:whole(longWidth)]
		enterLong(s.table, s.long, s.short, s.data[first:], s.base+uint16(first), s.Crowded)
	}
}

// place maps a hash to a bucket, in a table of any size.
func place(hash uint32, table []bucket) uint64 { return uint64(hash) * uint64(len(table)) >> 32 }

func enterShort(table, found []bucket, data []byte, first uint16) {
	for i := range found {
		b := &table[place(binary.LittleEndian.Uint32(data[i:i+shortWidth])*0x9e3779b1, table)]
		found[i], *b = *b, *b<<16|bucket(first+uint16(i))
	}
}

func enterLong(table, found, short []bucket, data []byte, first, crowded uint16) {
	for i := range found {
		pos := first + uint16(i)
		n := place(uint32(binary.LittleEndian.Uint64(data[i:i+longWidth])*0x9e3779b97f4a7c15>>32), table)
		if short[i].span(pos) > crowded {
			n = 0 // giving up one bucket is cheaper than a branch
		}
		found[i], table[n] = table[n], table[n]<<16|bucket(pos)
	}
}

// span returns how far before pos the oldest position in b lies.
func (b bucket) span(pos uint16) uint16 { return pos - uint16(b>>48) }

// A choice is a match for data[start:end], or none if its distance is 0.
type choice struct{ start, end, distance int }

// worth rates c in bits: each byte that it reaches saves about 5, each literal
// before it costs about 6, and its distance has extra bits.
func (c choice) worth() int { return 5*c.end - 6*c.start - bits.Len(uint(c.distance-1)) }

// parse appends tokens for the positions last entered, and the few bytes after them.
func (s *search) parse(dst []lz77.Token) []lz77.Token {
	s.literals = s.first
	for pos := s.nextMatch(s.first); pos < s.first+len(s.short); pos = s.nextMatch(s.literals) {
		best := s.choose(pos)
		dst = append(s.appendLiterals(dst, best.start), lz77.Match(best.end-best.start, best.distance))
		s.literals = best.end
	}
	return s.appendLiterals(dst, len(s.data))
}

func (s *search) appendLiterals(dst []lz77.Token, end int) []lz77.Token {
	for _, b := range s.data[s.literals:end] {
		dst = append(dst, lz77.Literal(b))
	}
	return dst
}

// nextMatch returns the first position from pos at which a candidate matches.
func (s *search) nextMatch(pos int) int {
	for pos < s.first+len(s.short) && s.matching(s.short[pos-s.first], pos, pos, pos) == 0 {
		pos++
	}
	return pos
}

// matching returns a bit for each candidate in b, the bucket of position at, that
// is within reach from start and has the same four bytes at goal.
func (s *search) matching(b bucket, at, start, goal int) (ways uint) {
	data, reach, last := s.data, min(s.window, start), s.base+uint16(at)-1
	want := binary.LittleEndian.Uint32(data[goal : goal+4])
	way := func(stored bucket) uint {
		distance := int(last-uint16(stored)) + 1
		from := goal - min(distance, reach)
		if binary.LittleEndian.Uint32(data[from:from+4])^want|uint32(reach-distance)>>31 == 0 {
			return 1
		}
		return 0
	}
	return way(b) | way(b>>16)<<1 | way(b>>32)<<2 | way(b>>48)<<3
}

// maxDelay is how many literals a better match may be worth waiting for.
const maxDelay = 2

// choose returns the best match around pos, where there is one.
func (s *search) choose(pos int) choice {
	best := choice{start: pos, end: pos}
	for at := pos; at <= pos+s.Lazy && at < s.first+len(s.short); at++ {
		start := min(at, pos+maxDelay)
		best = s.tryLong(s.try(best, s.short[at-s.first], at, start), at, start)
	}
	// A match that reaches further has to cover the byte that the best one fails
	// on. That byte was unexpected, so the strings that end in it have few
	// candidates, and good ones.
	for range s.Retries {
		if best.end == len(s.data) {
			break
		}
		was, at := best, best.end+1-shortWidth
		start := min(best.start+maxDelay, at)
		best = s.tryLong(best, best.end+1-longWidth, start)
		if best = s.try(best, s.short[at-s.first], at, start); best == was {
			break
		}
	}
	return best
}

// tryLong is try for the candidates of a position's long string, if that was entered.
func (s *search) tryLong(best choice, at, start int) choice {
	if i := at - s.first; i >= 0 && i < len(s.long) && s.short[i].span(s.base+uint16(at)) <= s.Crowded {
		return s.try(best, s.long[i], at, start)
	}
	return best
}

// try returns the best of best and of the candidates in b, the bucket of position
// at, that match from start to beyond the end of best.
func (s *search) try(best choice, b bucket, at, start int) choice {
	data, goal := s.data, max(best.end-3, start)
	if goal+4 > len(data) {
		return best
	}
	for ways := s.matching(b, at, start, goal); ways != 0; ways &= ways - 1 {
		distance := int(s.base + uint16(at) - uint16(b>>(16*bits.TrailingZeros(ways)&63)))
		c := choice{start, start + matchLength(data, start, distance), distance}
		if c.end < goal+4 {
			continue
		}
		for c.start > max(s.literals, distance) && data[c.start-1] == data[c.start-1-distance] {
			c.start--
		}
		c.end = min(c.end, c.start+lz77.MaxLength)
		if best.distance == 0 || c.worth() > best.worth() {
			best = c
		}
	}
	return best
}

// matchLength returns how many bytes at pos, up to the longest match, equal those
// that are distance earlier.
func matchLength(data []byte, pos, distance int) (n int) {
	here := data[pos:min(pos+lz77.MaxLength, len(data))]
	there := data[pos-distance:][:len(here)]
	for ; n+8 <= len(here); n += 8 {
		if diff := binary.LittleEndian.Uint64(here[n:]) ^ binary.LittleEndian.Uint64(there[n:]); diff != 0 {
			return n + bits.TrailingZeros64(diff)/8
		}
	}
	for n < len(here) && here[n] == there[n] {
		n++
	}
	return n
}
