package lz77

import (
	"math/bits"

	"github.com/gzx/gzx/internal/format"
)

// hurry is search.parse for processors that have no kernel for it. It takes the
// same steps, but keeps them in one loop and compares a word at a time, so it
// stops short of the data's last two words.
func (s *search) hurry(dst []Token, pos, end int) ([]Token, int) {
	data, narrow := s.Data, s.Narrow
	end = min(end, len(data)-16)
	if pos >= end {
		return dst, pos
	}
	tokens, n := withRoom(&dst, end-pos+laneSlack), 0
	needed := ^uint64(0) >> (8 * max(8-s.Least, 0)) // the bytes of a word that a match must have
	if s.NearSteps == 0 && s.Stride == 1 && s.Least <= 8 && len(narrow) == ringSize {
		n, pos = hurryFast(tokens, data, (*[ringSize]int16)(narrow), needed, pos, end)
	}
	for pos < end {
		here, distance := word(data, pos), -int(narrow[uint16(pos)])
		diff := here ^ word(data, pos-distance)
		length := bits.TrailingZeros64(diff) / 8
		if diff&needed != 0 && s.Stride == 1 {
			tokens[n] = Literal(byte(here))
			pos, n = pos+1, n+1
			continue
		}
		if diff == 0 {
			length += matchLength(data, pos+8, distance, MaxLength-8)
		}
		if length < s.Least {
			for next := pos | (s.Stride - 1) + 1; pos < next; pos, n = pos+1, n+1 {
				tokens[n] = Literal(data[pos])
			}
			continue
		}
		if s.NearSteps > 0 {
			length, distance = s.hurryNearest(pos, length, distance)
		}
		if s.Depth == 0 {
			tokens[n] = match(length, distance)
			pos, n = pos+length, n+1
			continue
		}
		best := s.hurryImprove(pos, length, distance)
		tokens[n], tokens[n+1] = Literal(byte(here)), Literal(byte(here>>8))
		if length = best.end - best.start; length >= MinLength {
			token, first := match(length, best.distance), here>>(8*(best.start-pos)&63)
			p := s.Prices
			three := int(p.Literal[byte(first)]) + int(p.Literal[byte(first>>8)]) + int(p.Literal[byte(first>>16)])
			if three*length >= 3*(int(p.Length[length])+int(p.Dist[token>>format.TokenSymbolShift%32])+s.Margin) {
				n += best.start - pos
				tokens[n], pos = token, best.end-1
			}
		}
		pos, n = pos+1, n+1
	}
	return dst[:len(dst)+n], pos
}

// hurryFast is hurry's loop for one candidate. It returns how many tokens it has
// written, and where they end.
func hurryFast(tokens []Token, data []byte, links *[ringSize]int16, needed uint64, pos, end int) (n, _ int) {
	for data = data[:len(data):len(data)]; pos < end; n++ {
		here, offset := word(data, pos), int(links[uint16(pos)])
		diff := here ^ word(data, pos+offset)
		if diff&needed != 0 {
			tokens[n] = Literal(byte(here))
			pos++
			continue
		}
		length := bits.TrailingZeros64(diff) / 8
		if diff == 0 {
			if diff = word(data, pos+8) ^ word(data, pos+8+offset); diff != 0 {
				length += bits.TrailingZeros64(diff) / 8
			} else {
				length = 16 + matchLength(data, pos+16, -offset, MaxLength-16)
			}
		}
		tokens[n] = match(length, -offset)
		pos += length
	}
	return n, pos
}

// hurryNearest is the rest of search.nearest, given its first candidate.
func (s *search) hurryNearest(pos, longest, best int) (int, int) {
	data, distance, reach := s.Data, 0, min(s.Window, pos)
	if &s.Wide[0] == &s.Narrow[0] {
		distance = best
	}
	key := int64(longest)<<32 + int64(min(longest, vectorSize)<<16+1<<16-best)
	for range s.NearSteps {
		distance = follow(s.Wide, pos, distance, reach)
		diff := word(data, pos) ^ word(data, pos-distance)
		length := bits.TrailingZeros64(diff) / 8
		if diff == 0 && distance != best {
			length += matchLength(data, pos+8, distance, MaxLength-8)
		}
		if k := int64(length)<<32 + int64(min(length, vectorSize)<<16+1<<16-distance); uint32(k) > uint32(key) {
			key = k
		}
	}
	return int(key >> 32), 1<<16 - int(uint16(key))
}

// hurryImprove is search.improve. A choice is carried as its rating.
func (s *search) hurryImprove(pos, length, distance int) choice {
	data, here, reach := s.Data, word(s.Data, pos), min(s.Window, pos)
	rating := s.rate(pos, choice{pos, pos + length, distance})
search:
	for depth := s.Depth; depth > 0 && length < MaxLength; length = int(uint16((rating + 1<<16) >> 16)) {
		links, width := s.Wide, s.WideWidth
		if length < s.NarrowBelow {
			links, width = s.Narrow, s.NarrowWidth
		}
		tail := pos + 1 + max(length-width, 0)
		for distance, before := 0, rating; depth > 0 && (depth&1 != 0 || rating == before); depth-- {
			if distance == reach && depth&1 == 0 {
				break search
			}
			distance = follow(links, tail, distance, reach)
			diff := here ^ word(data, pos-distance)
			start := (bits.Len16(uint16(diff)) + 7) / 8
			end := bits.TrailingZeros64(diff&^0xffff) / 8
			if end == 8 {
				end += matchLength(data, pos+8, distance, MaxLength-8)
			}
			rating = max(rating, s.rate(0, choice{start, end, distance}))
		}
	}
	rating += 1 << 16
	return choice{pos + int(uint8(rating>>32)), pos + int(uint16(rating>>16)), 1<<16 - int(uint16(rating))}
}

type fullBuckets interface {
	[1 << chainHashBits]uint16 | [1 << (chainHashBits - 1)]uint16 | [1 << (chainHashBits - 2)]uint16
}

// linkQuickly is the loop of chains.link for tables of full size, for which the
// compiler can leave out checks and shift by a constant. It returns how many links
// it has made.
func linkQuickly[Buckets fullBuckets](c *chains, buckets *Buckets, links []int16, data []byte) (i int) {
	shift := bits.LeadingZeros64(uint64(len(*buckets) - 1))
	multiplier, beyond, first := c.Multiplier, uint16(-c.Window), uint16(c.Linked)
	if last := c.Width - 8; last > 0 {
		for ; i < len(links); i++ {
			links[i] = swap(&(*buckets)[fold(word(data, i), word(data, i+last))*multiplier>>shift], first+uint16(i), beyond)
		}
	}
	for ; i+8 <= len(links); i += 8 {
		links, data, pos := (*[8]int16)(links[i:i+8]), data[i:i+16:i+16], first+uint16(i)
		links[0] = swap(&(*buckets)[word(data, 0)*multiplier>>shift], pos, beyond)
		pos++
		links[1] = swap(&(*buckets)[word(data, 1)*multiplier>>shift], pos, beyond)
		pos++
		links[2] = swap(&(*buckets)[word(data, 2)*multiplier>>shift], pos, beyond)
		pos++
		links[3] = swap(&(*buckets)[word(data, 3)*multiplier>>shift], pos, beyond)
		pos++
		links[4] = swap(&(*buckets)[word(data, 4)*multiplier>>shift], pos, beyond)
		pos++
		links[5] = swap(&(*buckets)[word(data, 5)*multiplier>>shift], pos, beyond)
		pos++
		links[6] = swap(&(*buckets)[word(data, 6)*multiplier>>shift], pos, beyond)
		pos++
		links[7] = swap(&(*buckets)[word(data, 7)*multiplier>>shift], pos, beyond)
	}
	return i
}
