package lz77

import "github.com/gzx/gzx/internal/kernel/parse"

// The methods Fast, Greedy and Lazy take fertile data in batches. Each is planned,
// linked, searched and mended, and then prices are brought up to date.
const (
	// A batch and the window before it fit the ring of links. The method Fast follows
	// no chain, so only its batch has to. The others' first batch is short, since its
	// prices are a guess.
	batchSize, fastBatchSize, firstBatch = 24 << 10, 48 << 10, 4 << 10
	// Only so many tokens of a batch are counted for prices.
	maxSample = 1024

	// Twice the window, so that few strings share a chain. The fastest search has
	// half, which stays nearer the first-level cache.
	chainHashBits = 16
	// How many bytes the wide chains hash: as a rule, and under plan.long.
	wideWidth, longWidth = 8, 12

	// Each refinement is used from the depth at which it gains more for its time
	// than a deeper search would.
	minDepthForWide      = 2
	minDepthToMend       = 3
	minDepthToLookCloser = 4
	minDepthForSeams     = 12
	minDepthToBeThorough = 128

	// In bits: what each byte that a match covers is likely to save, and what a
	// literal costs. Bytes save less where the next match would be long too.
	byteWorth, longByteWorth = 4, 3
	literalCost              = 6
	// A match has to beat its literals by this price, since it may stand in the
	// way of a better one.
	matchMargin = 2 * oneBit
)

// parseGround appends tokens for data[pos:], with the effort that its ground deserves.
func (p *Parser) parseGround(dst []Token, data []byte, pos int) []Token {
	size := batchSize
	if p.config.Method == Fast {
		size = fastBatchSize
	}
	for fixed := len(dst); pos < len(data); {
		found, end := p.survey.alike(pos, min(pos+size, len(data)))
		switch end = min(end, len(data)); found.ground {
		case barren:
			dst, pos = appendLiterals(dst, data[pos:end]), end
		case blank:
			p.skimmer.leap(pos, end)
			for ; pos+MaxLength <= end; pos += MaxLength {
				dst = append(dst, match(MaxLength, 1))
			}
			dst, pos = parseRuns(dst, data, pos, end)
		case fertile:
			if p.plan == (plan{}) && p.config.Method != Fast {
				end = min(end, pos+firstBatch)
			}
			if p.plan = p.plan.next(found, &p.config); p.plan.skim || p.isMessageToSkim(data, pos) {
				dst, pos = p.skimBatch(dst, fixed, data, pos, end)
			} else {
				dst, pos = p.parseBatch(dst, fixed, data, pos, end)
			}
		}
	}
	return dst
}

// parseBatch appends tokens from pos until they reach end, and returns where they
// stop. dst[:fixed] stays as it is.
func (p *Parser) parseBatch(dst []Token, fixed int, data []byte, pos, end int) ([]Token, int) {
	method, depth := p.config.Method, p.config.Depth
	s := p.searchFor(data, pos, end)
	start, before := pos, len(dst)
	if method == Fast && depth > 1 || method == Lazy && depth >= minDepthToMend {
		p.batch, pos = p.lanes.parse(&s, p.batch[:0], pos, end)
		dst = appendMended(dst, fixed, p.batch, data, start)
	} else {
		dst, pos = p.lanes.parse(&s, dst, pos, end)
	}
	fresh := dst[max(fixed, min(before, len(dst))-1):]
	if method == Lazy && depth >= minDepthForSeams {
		s.shiftSeams(fresh, pos)
	}
	if s.Prices != nil && len(data) >= stretchSize {
		p.prices.learn(fresh[max(0, len(fresh)-maxSample):])
	}
	return dst, pos
}

// isMessageToSkim reports whether the quickest search should skim data[pos:] for being
// short: lanes need more to repay linking. Skimming starts no match in the last word,
// which only a tiny piece would notice.
func (p *Parser) isMessageToSkim(data []byte, pos int) bool {
	return p.config.Method == Fast && p.config.Depth == 1 && len(data) < stretchSize && len(data)-pos >= maxTiny
}

// skimBatch is parseBatch for data that is skimmed rather than linked and searched.
func (p *Parser) skimBatch(dst []Token, fixed int, data []byte, start, end int) ([]Token, int) {
	if p.config.Depth == 1 {
		return p.skimmer.parse(dst, data, start, end, p.config.Window)
	}
	p.batch, end = p.skimmer.parse(p.batch[:0], data, start, end, p.config.Window)
	return appendMended(dst, fixed, p.batch, data, start), end
}

// searchFor returns the search for data[pos:end] under the present plan.
func (p *Parser) searchFor(data []byte, pos, end int) search {
	s := search{Data: data, Window: p.config.Window, Least: p.plan.least, Stride: p.plan.stride}
	if p.config.Method != Fast {
		p.equip(&s, pos, end)
		return s
	}
	s.widenSoleChains()
	hashBits := chainHashBits - 1
	if s.Least == leastOfFewLetters {
		hashBits-- // its strings are all different, and would leave no bucket in the cache
	}
	s.Narrow = p.narrow.linksFor(&s, pos, end, s.NarrowWidth, hashBits)
	s.Wide = s.Narrow
	return s
}

// widenSoleChains sets the widths for a search that has one set of chains. With so
// few candidates, hashing a byte more than a match needs gives longer matches. Short
// data has few repeats to choose from, and takes any.
func (s *search) widenSoleChains() {
	s.NarrowWidth = s.Least
	if s.Least == 3 || s.Least == 4 && len(s.Data) > stretchSize || s.Least == leastOfFewLetters {
		s.NarrowWidth++
	}
	s.Least, s.WideWidth = max(s.Least, 4), s.NarrowWidth
}

// equip readies s for the method Greedy or Lazy on s.Data[pos:end].
func (p *Parser) equip(s *search, pos, end int) {
	depth := p.config.Depth
	s.NearSteps, s.Depth = 1, max(2, depth/4*2)
	for _, from := range [...]int{minDepthToLookCloser, minDepthForSeams, 32} {
		if depth >= from {
			s.NearSteps++
		}
	}
	// A second set of chains doubles the cost of linking. Where that is most of the
	// work, it has to wait for a greater depth, unless it brings matches of three.
	sole := depth < minDepthForWide && !p.plan.monotone
	if p.plan.fewTokens {
		sole = depth < minDepthToLookCloser || p.plan.repetitive && s.Least > 3 && depth < minDepthForSeams
	}
	s.NarrowWidth, s.WideWidth, s.ByteWorth = s.Least, wideWidth, byteWorth
	if p.plan.long {
		s.WideWidth, s.ByteWorth = longWidth, longByteWorth
		if p.plan.monotone {
			s.ByteWorth--
		}
		if depth >= minDepthToLookCloser && !sole {
			s.Depth *= 2
			if p.plan.fewTokens && depth < minDepthForSeams {
				s.Depth *= 2
			}
		}
	} else if s.Least > 5 || len(s.Data) < stretchSize {
		s.WideWidth = s.Least // its chains are short as they are
	} else if s.Least == 3 {
		// Most matches are short, and a deep search wants to see them all.
		if s.WideWidth = 5; depth >= minDepthForSeams {
			s.WideWidth = 4
		}
	}
	if sole {
		s.widenSoleChains()
	}
	if s.WideWidth >= wideWidth {
		s.NarrowBelow = s.WideWidth
	}
	s.LateCost = [...]int{0, literalCost, 2 * literalCost}
	if p.config.Method == Greedy {
		const never = 2 * byteWorth * MaxLength // more than any match is worth
		s.LateCost = [...]int{0, never, never}
	}
	s.Prices, s.Margin = (*parse.Prices)(&p.prices.prices), matchMargin

	end += MaxLength // a match's tail has to be linked too
	s.Narrow = p.narrow.linksFor(s, pos, end, s.NarrowWidth, chainHashBits)
	if s.Wide = s.Narrow; s.WideWidth != s.NarrowWidth {
		s.Wide = p.wide.linksFor(s, pos, end, s.WideWidth, chainHashBits)
	}
}

// linksFor makes c cover s.Data[pos:end] at the given width, and returns its links.
func (c *chains) linksFor(s *search, pos, end, width, hashBits int) []int16 {
	c.prepare(len(s.Data), width, hashBits, s.Window)
	c.cover(s.Data, pos, end)
	return c.Links
}
