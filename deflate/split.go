package deflate

import (
	"slices"

	"github.com/gzx/gzx/internal/entropy"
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
	cost   int64 // estimated, as a block of its own
	joined int64 // the same, together with the next span
}

// maxSpans bounds the splitter's time and memory where tokens are many.
const maxSpans = 128

// splitTokens returns the blocks for tokens: at least one, and all but the last
// of at least step tokens.
func (s *splitter) splitTokens(tokens []lz77.Token, step int) []span {
	for i := range s.cut(len(tokens), step) {
		s.spans[i].counts.Add(tokens[:s.spans[i].tokens]...)
		tokens = tokens[s.spans[i].tokens:]
	}
	return s.join()
}

// splitLiterals is splitTokens for data that is written without matches.
func (s *splitter) splitLiterals(data []byte, step int) []span {
	for i := range s.cut(len(data), step) {
		countLiterals(s.spans[i].counts, data[:s.spans[i].tokens])
		data = data[s.spans[i].tokens:]
	}
	return s.join()
}

// countLiterals sets h from bytes. Four sets of counters take turns, or in a
// run every increment would wait for the one before.
func countLiterals(h *lz77.Histogram, data []byte) {
	h.Bytes = uint64(len(data))
	var counts [4][256]uint32
	for ; len(data) >= 8; data = data[8:] {
		counts[0][data[0]]++
		counts[1][data[1]]++
		counts[2][data[2]]++
		counts[3][data[3]]++
		counts[0][data[4]]++
		counts[1][data[5]]++
		counts[2][data[6]]++
		counts[3][data[7]]++
	}
	for _, b := range data {
		counts[0][b]++
	}
	for b := range 256 {
		h.LitLen[b] = uint64(counts[0][b] + counts[1][b] + counts[2][b] + counts[3][b])
	}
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

func (s *splitter) join() []span {
	spans := s.spans
	if len(spans) == 1 {
		return spans
	}
	for i := range spans {
		spans[i].cost = estimate(spans[i].counts, &noCounts)
		estimateJoined(spans, i)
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
		estimateJoined(spans, best-1)
		estimateJoined(spans, best)
	}
}

func estimateJoined(spans []span, i int) {
	if i >= 0 && i+1 < len(spans) {
		spans[i].joined = estimate(spans[i].counts, spans[i+1].counts)
	}
}

func addCounts(h, more *lz77.Histogram) {
	for i := range h.LitLen {
		h.LitLen[i] += more.LitLen[i]
	}
	for i := range h.Dist {
		h.Dist[i] += more.Dist[i]
	}
	h.Bytes += more.Bytes
}

var noCounts lz77.Histogram

// A header's size is guessed from how many symbols it describes.
var (
	headerBaseBits   = tune("HB", 200)
	headerSymbolBits = tune("HS", 3)
)

// estimate returns about what a and b cost as one dynamic block, in the units
// of package entropy. Extra bits are left out: no split changes them.
func estimate(a, b *lz77.Histogram) int64 {
	litLenCost, litLenUsed := entropy.OfSum(a.LitLen[:], b.LitLen[:])
	distCost, distUsed := entropy.OfSum(a.Dist[:], b.Dist[:])
	header := headerBaseBits + headerSymbolBits*(litLenUsed+distUsed)
	return int64(litLenCost+distCost) + int64(header)<<entropy.FractionBits
}
