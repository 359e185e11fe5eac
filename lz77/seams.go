package lz77

import "math"

// Where two matches overlap, either could cover the bytes between. The parser
// gives them all to the first; shiftSeams gives them to the second if that is
// cheaper, as it often is when the shorter first match can then be a nearer one.

// maxSeamSteps bounds the search for such a match.
const maxSeamSteps = 4

// shiftSeams improves tokens, which end at s.Data[end].
func (s *search) shiftSeams(tokens []Token, end int) {
	data := s.Data
	for i := len(tokens) - 1; i > 0; i-- {
		first, second := &tokens[i-1], &tokens[i]
		seam := end - second.Length()
		if first.IsMatch() && second.IsMatch() {
			distance := second.Distance()
			overlap, most := 0, min(first.Length()-MinLength, MaxLength-second.Length(), seam-distance)
			for overlap < most && data[seam-1-overlap] == data[seam-1-overlap-distance] {
				overlap++
			}
			if overlap > 0 {
				*first, *second = s.cheapestPair(*first, *second, seam, overlap)
				seam = end - second.Length()
			}
		}
		end = seam
	}
}

// cheapestPair returns the best two matches for the bytes of first and second,
// which meet at seam. The second may start up to overlap bytes sooner.
func (s *search) cheapestPair(first, second Token, seam, overlap int) (Token, Token) {
	longest, both := first.Length(), first.Length()+second.Length()
	start, shortest := seam-longest, longest-overlap
	best, least := first, math.MaxInt
	covered := shortest - 1 // by nearer matches
	try := func(distance, length int) {
		for ; covered < length; covered++ {
			m := match(covered+1, distance)
			if price := (*prices)(s.Prices).ofMatch(m) + int(s.Prices.Length[both-covered-1]); price <= least {
				best, least = m, price
			}
		}
	}
	// The chain is that of the last bytes which any first match has to cover.
	tail := start + max(shortest-s.NarrowWidth, 0)
	for distance, steps := 0, maxSeamSteps; steps > 0; steps-- {
		if distance = follow(s.Narrow, tail, distance, first.Distance()); distance == first.Distance() {
			break
		}
		try(distance, matchLength(s.Data, start, distance, longest))
	}
	try(first.Distance(), longest)
	return best, match(both-best.Length(), second.Distance())
}
