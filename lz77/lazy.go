package lz77

import (
	"math/bits"

	"github.com/gzx/gzx/internal/kernel"
)

// The methods Lazy and Greedy choose each token in three steps.
//
//  1. Try the nearest candidates: the last position with the same three bytes,
//     and the last two with the same four. If none matches, write a literal.
//
//  2. Look for better. The usual way is to walk on down this position's chain,
//     and for lazy matching the next position's too. But a match that reaches
//     further than the best so far must cover the first byte that the best one
//     fails on, wherever it starts. So the chain to walk is that of the four
//     bytes ending there: one walk serves both purposes, and as that byte was
//     unexpected, the chain tends to be short.
//
//  3. Keep the match only if it is cheaper than its bytes as literals.
const (
	chainHashWidth = 4
	chainHashBits  = 16 // twice the window, so that few strings share a chain
	shortHashBits  = 14 // a three-byte match pays only when it is near

	// Each refinement is used from the depth at which it gains more for its time
	// than a deeper search would.
	minDepthToMend    = 3
	minDepthForShort  = 5
	minDepthForSeams  = 32
	minDepthToRethink = 256

	// Where literals are cheaper than this, as digits are, three of them beat a
	// match, and looking for such matches only gets in the way.
	minEntropyForShort = 5 * oneBit

	// Prices are brought up to date after each stretch of data: soon at first,
	// and then at a pace whose cost goes unnoticed.
	firstStretch = 2 << 10
	stretchSize  = 8 << 10
	// Only so many tokens of a stretch are counted for that.
	maxSample = 1024
)

const (
	// maxDelay is how many bytes later than the position a lazy match may start.
	maxDelay = 2

	// A match's worth, in bits: what each byte that it covers is likely to
	// save, less the literals before it and the extra bits of its distance.
	byteWorth   = 4
	literalCost = 6
	// A match has to beat its literals by this price, since it may stand in the
	// way of a better one.
	matchMargin = 2 * oneBit
)

// A chainSearch is what choosing a token needs.
type chainSearch struct {
	data        []byte
	long, short []uint16 // links
	prices      *prices
	window      int
	depth       int
	delay       int // maxDelay, or 0 for Greedy
	// A match that ends sooner than a delayed one can still be better, if it
	// starts sooner. rethink is 1 if the search is deep enough to look, else 0.
	rethink int
}

// A choice is a match for data[start:end].
type choice struct {
	start, end, distance int
}

// worth rates c for a parser that stands at pos.
func (c choice) worth(pos int) int {
	return byteWorth*(c.end-pos) - literalCost*(c.start-pos) - bits.Len(uint(c.distance-1))
}

func (p *Parser) parseChains(dst []Token, data []byte, pos int) []Token {
	p.long.prepare(len(data), chainHashWidth, chainHashBits)
	useShort := p.config.Depth >= minDepthForShort
	if useShort {
		p.short.prepare(len(data), MinLength, shortHashBits)
	}
	s := chainSearch{data: data, long: p.long.links, prices: &p.prices.prices, window: p.config.Window, depth: p.config.Depth}
	lazy := p.config.Method == Lazy
	if lazy {
		s.delay, s.rethink = maxDelay, min(s.depth/minDepthToRethink, 1)
	}

	for size, fixed := firstStretch, len(dst); pos < len(data); size = stretchSize {
		start, end, before := pos, min(pos+size, len(data)), len(dst)
		p.long.extend(data, end+maxDelay+MaxLength)
		// Without the short chains, the search tries one candidate twice.
		short := &p.long
		if useShort && p.prices.literalEntropy >= minEntropyForShort {
			short = &p.short
			short.extend(data, end)
		} else {
			p.short.linked = max(p.short.linked, end)
		}
		s.short = short.links
		tokens, n := withRoom(&p.stretch, end-pos+maxDelay), 0
		for pos < end {
			if kernel.Enabled {
				pos, n = lazyKernel(&s, tokens, pos, n, min(end, len(data)-vectorSize))
			}
			if pos < end {
				pos, n = s.step(tokens, pos, n, short.linked)
			}
		}
		if lazy && s.depth >= minDepthToMend {
			dst = appendMended(dst, fixed, tokens[:n], data, start)
		} else {
			dst = append(dst, tokens[:n]...)
		}
		if lazy && s.depth >= minDepthForSeams {
			s.shiftSeams(dst[max(fixed, min(before, len(dst))-1):], pos)
		}
		if len(data) > firstStretch {
			p.prices.learn(dst[max(fixed, len(dst)-min(n, maxSample)):])
		}
	}
	return dst
}

// step writes the next literal, or the next match and any literals that delay
// it, at tokens[n:]. It returns the new pos and n, and is the twin of lazyKernel.
func (s *chainSearch) step(tokens []Token, pos, n, shortLinked int) (int, int) {
	if best := s.nearest(pos, shortLinked); best.end-pos >= MinLength {
		best = s.improve(pos, best)
		if token := match(best.end-best.start, best.distance); s.pays(token, best) {
			for ; pos < best.start; pos, n = pos+1, n+1 {
				tokens[n] = Literal(s.data[pos])
			}
			tokens[n] = token
			return best.end, n + 1
		}
	}
	tokens[n] = Literal(s.data[pos])
	return pos + 1, n + 1
}

// nearest is step 1. It returns the longest of the candidates, as far as their
// first vectorSize bytes tell, and the nearest of equals.
func (s *chainSearch) nearest(pos, shortLinked int) choice {
	best := choice{start: pos, end: pos}
	try := func(stored uint16) {
		distance := distanceTo(pos, stored, s.window)
		end := pos + matchLength(s.data, pos, distance, vectorSize)
		if end > best.end || end == best.end && distance < best.distance {
			best.end, best.distance = end, distance
		}
	}
	if pos < shortLinked {
		try(s.short[uint16(pos)])
	}
	if pos+chainHashWidth <= len(s.data) {
		first := s.long[uint16(pos)]
		try(first)
		try(s.long[first])
	}
	if best.end-pos == vectorSize {
		best.end = pos + matchLength(s.data, pos, best.distance, MaxLength)
	}
	return best
}

// improve is step 2.
func (s *chainSearch) improve(pos int, best choice) choice {
	data, reach := s.data, min(s.window, pos)
	for depth := s.depth; depth > 0; {
		// A better match has to cover data[goal]. That is far enough on for even
		// the most delayed one to have MinLength.
		goal := max(best.end-s.rethink*(best.start-pos), pos+maxDelay+MinLength-1)
		tail := goal + 1 - chainHashWidth
		if best.end-best.start == MaxLength || goal >= len(data) {
			break
		}
		for stored := uint16(tail); depth > 0; {
			depth--
			stored = s.long[stored]
			distance := int(uint16(tail-1)-stored) + 1
			if distance > reach {
				return best
			}
			// Most candidates differ at the first byte that they have to match.
			c := choice{start: pos + s.delay, distance: distance}
			if data[c.start] != data[c.start-distance] {
				continue
			}
			if c.end = c.start + matchLength(data, c.start, distance, MaxLength); c.end <= goal {
				continue
			}
			for c.start > pos && data[c.start-1] == data[c.start-1-distance] {
				c.start--
			}
			c.end = min(c.end, c.start+MaxLength)
			if c.worth(pos) > best.worth(pos) {
				best = c
				break
			}
		}
	}
	return best
}

// pays is step 3. The first three bytes stand in for all of them.
func (s *chainSearch) pays(token Token, c choice) bool {
	first, literal := s.data[c.start:][:3], &s.prices.literal
	three := int(literal[first[0]]) + int(literal[first[1]]) + int(literal[first[2]])
	return three*(c.end-c.start) >= 3*(s.prices.ofMatch(token)+matchMargin)
}
