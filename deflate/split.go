package deflate

import (
	"slices"

	"github.com/gzx/gzx/internal/entropy"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// A splitter decides where blocks end. A new block costs a header, and pays
// where the data has changed enough for new codes to save more than that.
//
// It cuts the input into short spans, and then keeps joining the two neighbours
// whose joining saves most, until no joining saves anything.
type splitter struct {
	spans  []span
	counts []lz77.Histogram // what spans point to
}

// A span is a run of tokens that is, or may become part of, a block.
type span struct {
	counts *lz77.Histogram
	tokens int
	bare   bool  // its tokens are literals, and have been left as bytes
	cost   int64 // as a block of its own
	joined int64 // together with the next span
}

// A blockCost returns what the tokens counted in a and b cost as one block.
type blockCost func(a, b *lz77.Histogram) int64

// maxSpans bounds the splitter's time and memory where tokens are many.
const maxSpans = 256

// cutTokens returns spans of at least step tokens each, or else just one.
func (s *splitter) cutTokens(tokens []lz77.Token, step int) []span {
	for _, span := range s.cut(len(tokens), step) {
		span.counts.Add(tokens[:span.tokens]...)
		tokens = tokens[span.tokens:]
	}
	return s.spans
}

// cutLiterals is cutTokens for data that has no matches.
func (s *splitter) cutLiterals(data []byte, step int) []span {
	for i, span := range s.cut(len(data), step) {
		s.spans[i].bare = true
		countLiterals(span.counts, data[:span.tokens])
		data = data[span.tokens:]
	}
	return s.spans
}

// cut divides a number of tokens evenly into spans with empty counts.
func (s *splitter) cut(tokens, step int) []span {
	n := min(max(tokens/step, 1), maxSpans)
	s.counts = slices.Grow(s.counts[:0], n)[:n]
	clear(s.counts)
	s.spans = s.spans[:0]
	for i := range n {
		size := tokens / (n - i)
		s.spans = append(s.spans, span{counts: &s.counts[i], tokens: size})
		tokens -= size
	}
	return s.spans
}

// join turns spans into blocks, in place.
func join(spans []span, cost blockCost) []span {
	if len(spans) == 1 {
		return spans
	}
	priceJoined := func(i int) {
		if i >= 0 && i+1 < len(spans) {
			spans[i].joined = cost(spans[i].counts, spans[i+1].counts)
		}
	}
	for i := range spans {
		spans[i].cost = cost(spans[i].counts, &noCounts)
		priceJoined(i)
	}
	for {
		best, bestSaving := -1, int64(0)
		for i := range len(spans) - 1 {
			if saving := spans[i].cost + spans[i+1].cost - spans[i].joined; saving > bestSaving {
				best, bestSaving = i, saving
			}
		}
		if best < 0 {
			return spans
		}
		addCounts(spans[best].counts, spans[best+1].counts)
		spans[best].tokens += spans[best+1].tokens
		spans[best].cost = spans[best].joined
		spans = slices.Delete(spans, best+1, best+2)
		priceJoined(best - 1)
		priceJoined(best)
	}
}

// regroup joins neighbouring blocks, in place, in the cheapest way. It finds what
// join misses where two kinds of data take turns: no two neighbours gain by being
// joined, but three or more do.
func (c *blockCoder) regroup(blocks []span) []span {
	const maxGroup = 12 // bounds the time; join takes it from there
	// The cheapest grouping of blocks[i:] costs least[i], and its first group ends at ends[i].
	var least [maxSpans + 1]int64
	var ends [maxSpans]int
	for i := len(blocks) - 1; i >= 0; i-- {
		var group lz77.Histogram
		for end := i + 1; end <= min(i+maxGroup, len(blocks)); end++ {
			if total := c.cheapestPrice(&group, blocks[end-1].counts) + least[end]; end == i+1 || total < least[i] {
				least[i], ends[i] = total, end
			}
			addCounts(&group, blocks[end-1].counts)
		}
	}
	groups := blocks[:0]
	for i := 0; i < len(blocks); i = ends[i] {
		group := blocks[i]
		for _, more := range blocks[i+1 : ends[i]] {
			addCounts(group.counts, more.counts)
			group.tokens += more.tokens
		}
		groups = append(groups, group)
	}
	return groups
}

var noCounts lz77.Histogram

func addCounts(h, more *lz77.Histogram) {
	for i := range h.LitLen {
		h.LitLen[i] += more.LitLen[i]
	}
	for i := range h.Dist {
		h.Dist[i] += more.Dist[i]
	}
	h.Bytes += more.Bytes
}

// A headerGuess estimates the bits of a header from how many symbols it describes.
type headerGuess struct{ base, perSymbol int }

var (
	typicalHeader = headerGuess{base: 200, perSymbol: 3}
	// dearHeader also charges for the time that a block takes, for the fastest levels.
	dearHeader = headerGuess{base: 800, perSymbol: 3}
	// smallHeader leaves too many blocks, for exact prices to sort out.
	smallHeader = headerGuess{base: 100, perSymbol: 2}
)

// estimate is a quick blockCost, in the units of package entropy. Extra bits are
// left out: no split changes them.
func (g headerGuess) estimate(a, b *lz77.Histogram) int64 {
	litLenCost, litLenUsed := entropy.OfSum(a.LitLen[:], b.LitLen[:])
	distCost, distUsed := entropy.OfSum(a.Dist[:], b.Dist[:])
	header := g.base + g.perSymbol*(litLenUsed+distUsed)
	return int64(litLenCost+distCost) + int64(header)<<entropy.FractionBits
}

// cheapestPrice is the exact blockCost, in bits.
func (c *blockCoder) cheapestPrice(a, b *lz77.Histogram) int64 {
	both := *a
	addCounts(&both, b)
	prices := c.price(&both, format.MaxCodeBits)
	return min(prices.Stored, prices.Fixed, prices.Dynamic)
}
