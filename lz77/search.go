package lz77

import (
	"math/bits"

	"github.com/gzx/gzx/internal/kernel/parse"
)

// A search chooses each token, for the methods Fast, Greedy and Lazy, in up to
// three steps. It has two sets of chains: narrow ones, on the shortest strings
// that are worth a match, and wide ones, on which long matches come up sooner.
//
//  1. Try the nearest candidates. If the first one on the narrow chain does not
//     match, write a literal.
//
//  2. Look for better. The usual way is to walk on down this position's chain,
//     and for lazy matching the next position's too. But a match that reaches
//     further than the best so far must cover the first byte that the best one
//     fails on, wherever it starts. So the chain to walk is that of the bytes
//     ending there: one walk serves both purposes, and as that byte was
//     unexpected, the chain tends to be short.
//
//  3. Keep the match only if it is cheaper than its bytes as literals.
type search parse.Search

// maxDelay is how many bytes later than the position a lazy match may start.
const maxDelay = parse.MaxDelay

// A choice is a match for data[start:end].
type choice struct {
	start, end, distance int
}

// parse appends tokens from pos until they reach end, and returns where they stop.
func (s *search) parse(dst []Token, pos, end int) ([]Token, int) {
	for pos < end {
		dst, pos = s.step(dst, pos)
	}
	return dst, pos
}

// step appends the next literal, or the next match and any literals that delay
// it, and returns the new pos.
func (s *search) step(dst []Token, pos int) ([]Token, int) {
	best, ok := s.nearest(pos)
	if !ok {
		next := min(pos|(s.Stride-1)+1, len(s.Data))
		return appendLiterals(dst, s.Data[pos:next]), next
	}
	if best = s.improve(pos, best); s.Prices != nil && !s.pays(best) {
		return append(dst, Literal(s.Data[pos])), pos + 1
	}
	dst = appendLiterals(dst, s.Data[pos:best.start])
	return append(dst, match(best.end-best.start, best.distance)), best.end
}

// nearest is step 1. It returns the longest of the candidates, as far as their
// first vectorSize bytes tell, and the nearest of equals.
func (s *search) nearest(pos int) (choice, bool) {
	best := -int(s.Narrow[uint16(pos)])
	longest := matchLength(s.Data, pos, best, vectorSize)
	if longest < s.Least {
		return choice{}, false
	}
	distance := 0
	if &s.Wide[0] == &s.Narrow[0] {
		distance = best // one set of chains serves as both
	}
	for range s.NearSteps {
		distance = follow(s.Wide, pos, distance, min(s.Window, pos))
		if length := matchLength(s.Data, pos, distance, vectorSize); length > longest || length == longest && distance < best {
			best, longest = distance, length
		}
	}
	if longest == vectorSize {
		longest = matchLength(s.Data, pos, best, MaxLength)
	}
	return choice{pos, pos + longest, best}, true
}

// improve is step 2. It decides which chain to walk once in two steps.
func (s *search) improve(pos int, best choice) choice {
	data, reach := s.Data, min(s.Window, pos)
	if pos+maxDelay+MinLength > len(data) {
		return best
	}
	rating := s.rate(pos, best)
	for depth := s.Depth; depth > 0 && best.end < pos+MaxLength; {
		links, width := s.Wide, s.WideWidth
		if best.end-pos < s.NarrowBelow {
			links, width = s.Narrow, s.NarrowWidth
		}
		tail := max(best.end+1-width, pos+1)
		for distance, before := 0, rating; depth > 0 && rating == before; depth -= 2 {
			if distance == reach {
				return best
			}
			for range 2 {
				distance = follow(links, tail, distance, reach)
				c := choice{start: pos + maxDelay, distance: distance}
				c.end = c.start + matchLength(data, c.start, distance, MaxLength-maxDelay)
				for c.start > pos && data[c.start-1] == data[c.start-1-distance] {
					c.start--
				}
				if r := s.rate(pos, c); r > rating {
					best, rating = c, r
				}
			}
		}
	}
	return best
}

// rate returns a greater number for a better choice at pos: its worth in bits, and
// below that what breaks a tie.
func (s *search) rate(pos int, c choice) int64 {
	worth := s.ByteWorth*(c.end-pos) - s.LateCost[c.start-pos] - bits.Len(uint(c.distance-1))
	return int64(worth)<<40 + int64(c.start-pos)<<32 + int64(c.end-pos)<<16 - int64(c.distance)
}

// pays is step 3. The first three bytes stand in for all of them.
func (s *search) pays(c choice) bool {
	length := c.end - c.start
	if length < MinLength {
		return false
	}
	first, p := s.Data[c.start:][:3], (*prices)(s.Prices)
	three := int(p.Literal[first[0]]) + int(p.Literal[first[1]]) + int(p.Literal[first[2]])
	return three*length >= 3*(p.ofMatch(match(length, c.distance))+s.Margin)
}

func appendLiterals(dst []Token, data []byte) []Token {
	for _, b := range data {
		dst = append(dst, Literal(b))
	}
	return dst
}
