package lz77

import "bytes"

// Looking for a match at every byte is wasted on much of what people compress. So
// a parser first surveys the data: it samples each stretch of a few KiB, at a
// small part of the cost of parsing it, and spends its effort to suit the ground.
type ground uint8

const (
	fertile ground = iota // has matches: parse it, by a plan
	barren                // has none, as data that is already compressed: all literals
	blank                 // is one byte repeated: all one run
)

// A stretch is what the survey found in some of the data.
type stretch struct {
	ground ground
	findings
}

// A survey divides data[start:end] into stretches of equal size, but for the last.
type survey struct {
	start, end, size int
	stretches        []stretch

	sampler sampler
	sampled int // up to this position
}

const (
	stretchSize = 4 << 10

	// With no more letters than this, as in DNA, only long matches beat literals.
	fewLetters = 8
	// With fewer than this, four bytes repeat by chance and tell nothing.
	minLettersOfBarren = 48
	// From this many, as in noise, any repeat is more than chance.
	minLettersOfNoise = 100
	// Machine code, whose matches are too short for samples to show, has fewer than this.
	lettersOfRandom = 130
	// Evenly random bytes have about 162.
	lettersOfPureNoise = 152

	// Barren data is a region of its own if it is long enough to repay the header of
	// a block. Noise is stored, which needs next to none.
	minBarrenRegion, minNoiseRegion = 32 << 10, 8 << 10
)

// Data too short to sample is taken to be like most text. But a very short text gets
// the fixed codes, in which literals are as dear as if it had many letters.
var (
	unsurveyed = stretch{fertile, findings{letters: 40, short: 30, long: 4}}
	tiny       = stretch{fertile, findings{letters: 70, short: 30, long: 4}}
)

const maxTiny = 300

func (s *survey) forget() { s.sampled = 0 }

// take surveys data[start:].
func (s *survey) take(data []byte, start int, c *Config) {
	size := len(data) - start
	s.start, s.end, s.size, s.stretches = start, len(data), size, s.stretches[:0]
	if len(data) <= maxTiny {
		s.stretches = append(s.stretches, tiny)
		return
	}
	if size < stretchSize || c.Method == Runs {
		s.stretches = append(s.stretches, unsurveyed)
		return
	}
	if s.sampled == 0 {
		s.sampler.reset()
	}
	// Samples can miss a few matches, so the stretches after one that has some get
	// the benefit of the doubt: more of them, the harder the method tries and the
	// less they look like noise.
	patience, doubt := 4*(1+min(c.Depth/8, 7)), 0
	judge := func(f findings) stretch {
		switch {
		case !f.isBarren():
			doubt = patience
		case f.letters >= lettersOfRandom || c.Method == Fast:
			doubt -= 4
		default:
			doubt--
		}
		if doubt < 0 {
			return stretch{barren, f}
		}
		return stretch{fertile, f}
	}
	history := min(c.Window+stretchSize-1, max(start-s.sampled, 0)) / stretchSize * stretchSize
	for from := start - history; from < start; from += stretchSize {
		judge(s.sampler.examine(data[from:][:stretchSize]))
	}
	count := (size + stretchSize - 1) / stretchSize
	s.size, s.sampled = size/count, len(data)
	for from := start; from < len(data); from = s.endOf(from) {
		to := s.endOf(from)
		if from > 0 && bytes.Equal(data[from:to], data[from-1:to-1]) {
			s.stretches = append(s.stretches, stretch{ground: blank})
		} else {
			s.stretches = append(s.stretches, judge(s.sampler.examine(data[from:to])))
		}
	}
}

func (f findings) isBarren() bool {
	return f.letters >= minLettersOfNoise && f.short == 0 || f.letters >= minLettersOfBarren && f.short+2*f.long < 3
}

// hasFewLetters is false where long repeats leave too few literals to tell.
func (s stretch) hasFewLetters() bool {
	return s.ground == fertile && s.letters <= fewLetters && s.long <= samples/4
}

// at returns the stretch that pos is in.
func (s *survey) at(pos int) *stretch {
	return &s.stretches[min((pos-s.start)/s.size, len(s.stretches)-1)]
}

// endOf returns the end of the stretch that pos is in. The last takes what is left over.
func (s *survey) endOf(pos int) int {
	if end := pos - (pos-s.start)%s.size + s.size; end+s.size <= s.end {
		return end
	}
	return s.end
}

// alike returns the average of the stretches from pos that are of one kind, and
// where they end. It stops at the first end that is at limit or beyond.
func (s *survey) alike(pos, limit int) (found stretch, end int) {
	first, n := s.at(pos), 0
	found.ground = first.ground
	for end = pos; end < limit; end, n = s.endOf(end), n+1 {
		next := s.at(end)
		if next.ground != first.ground || next.hasFewLetters() != first.hasFewLetters() {
			break
		}
		found.letters, found.short, found.long = found.letters+next.letters, found.short+next.short, found.long+next.long
	}
	found.letters, found.short, found.long = found.letters/n, found.short/n, found.long/n
	return found, end
}

// region returns where the data from pos stops being one region, and whether that
// is a barren one.
func (s *survey) region(pos int, c *Config) (end int, isBarren bool) {
	limit := s.end
	if c.Method == Fast { // a trial may cut the region short, and the rest is looked over again
		limit = pos + min(s.end-pos, 2*trialReach)
	}
	for end = pos; end < limit; {
		found, next := s.alike(end, limit)
		if c.Method == Optimal && c.Depth >= minDepthToBeThorough && found.letters < lettersOfPureNoise {
			found.ground = fertile // matches too short to show may yet save a part in a thousand
		}
		least := minBarrenRegion
		if found.letters >= minLettersOfNoise {
			least = minNoiseRegion
		}
		if found.ground == barren && next-end >= min(least, s.end-s.start) {
			if end > pos {
				break
			}
			return next, true
		}
		end = next
	}
	return end, false
}
