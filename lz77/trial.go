package lz77

import "github.com/gzx/gzx/internal/entropy"

// In a photograph or in DNA, short strings repeat by chance, and matches may save a
// little or cost a little. Samples cannot tell which. So the method Fast makes a trial
// of some such data. If its matches hardly pay, what follows is taken to be barren for
// as long as it looks the same.
const (
	trialSize = 32 << 10
	// A trial speaks for no more data than this.
	trialReach = 16 * trialSize

	// Matches have to save one part in so many. The quickest search asks for more, and
	// more again with few letters, where it costs most.
	minSaving, minSavingForQuickest, minSavingWithFewLetters = 256, 64, 16
)

// repeatsByChance reports whether short repeats next to never go on to be long ones,
// give or take slack samples, or three times that in the larger counts. With many
// letters, as in machine code, even a short repeat is more than chance.
func (s stretch) repeatsByChance(slack int) bool {
	const lettersOfPhotographs = 70
	return s.ground == fertile && s.long <= slack &&
		(s.hasFewLetters() || s.short < samples/2+3*slack && s.letters < lettersOfPhotographs+3*slack)
}

// A trial is what is known of the data that was tried.
type trial struct {
	stretch
	counts [256]uint64 // of its bytes
	total  uint64
	cost   uint64 // of them all as literals, in the units of package entropy
}

// parseOnTrial is Parser.parse for one region. It returns where the tokens end, which is
// early if it has given up, since the rest then has to be divided anew.
func (p *Parser) parseOnTrial(dst []Token, data []byte, start int) ([]Token, int) {
	for from, end := start, 0; p.config.Method == Fast && from+2*trialSize <= len(data); from = end {
		var found stretch
		if found, end = p.survey.alike(from, from+trialSize); end-from < trialSize || !found.repeatsByChance(0) {
			continue
		}
		dst = p.parse(dst, data[:from], start)
		before := len(dst)
		dst, start = p.parse(dst, data[:end], from), end
		t := newTrial(found, data[from:end])
		if !t.matchesPay(dst[before:], p.config.Depth) && t.giveUp(&p.survey, data[:min(end+trialReach, len(data))], end, p.config.Window) {
			return dst, end
		}
		break
	}
	return p.parse(dst, data, start), len(data)
}

func newTrial(found stretch, data []byte) trial {
	t := trial{stretch: found, total: uint64(len(data))}
	for _, b := range data {
		t.counts[b]++
	}
	t.cost = entropyOf(t.counts[:])
	return t
}

func entropyOf(counts []uint64) uint64 {
	var none Histogram
	cost, _ := entropy.OfSum(counts, none.LitLen[:len(counts)])
	return cost
}

// matchesPay reports whether tokens save enough against literals.
func (t *trial) matchesPay(tokens []Token, depth int) bool {
	var parts uint64 = minSaving
	if depth == 1 && t.hasFewLetters() {
		parts = minSavingWithFewLetters
	} else if depth == 1 {
		parts = minSavingForQuickest
	}
	var h Histogram
	h.Add(tokens...)
	return entropyOf(h.LitLen[:])+entropyOf(h.Dist[:])+h.extraBits()<<entropy.FractionBits < t.cost-t.cost/parts
}

// giveUp marks as barren the stretches of data from start that are like what was tried,
// and reports whether there were any. After one that is not, the next gets the benefit of
// the doubt, and after two in a row it stops.
func (t *trial) giveUp(s *survey, data []byte, start, window int) (some bool) {
	const mostEchoes = 1 // of echoSpots
	var echoes echoFinder
	for pos, lastAlike := start, true; pos < len(data) && s.endOf(pos) <= len(data); pos = s.endOf(pos) {
		next, upToEnd := s.at(pos), data[:s.endOf(pos)]
		alike := t.resembles(*next, upToEnd[pos:]) && echoes.count(upToEnd, pos, window) <= mostEchoes
		if alike && lastAlike {
			next.ground, some = barren, true
		} else if !alike && !lastAlike {
			break
		}
		lastAlike = alike
	}
	return some
}

// resembles reports whether a stretch is of the kind that was tried. Text can have as
// few repeats as a photograph, but its bytes would cost far more in a photograph's code.
func (t *trial) resembles(s stretch, data []byte) bool {
	// One stretch varies more than an average: by this many long repeats and short ones,
	// and bits in a byte's cost.
	const slack, moreShort, bitsMore = 4, 20, 3
	if !s.repeatsByChance(slack) || !t.hasFewLetters() && s.short > t.short+moreShort {
		return false
	}
	logs, stride, cost := entropy.Table(), (len(data)/samples-1)|1, uint64(0)
	for i := range samples {
		cost += logs.Log2(t.total) - logs.Log2(t.counts[data[i*stride]])
	}
	return cost/samples <= t.cost/t.total+bitsMore<<entropy.FractionBits
}
