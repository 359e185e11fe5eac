package lz77

import (
	"math/bits"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/parse"
)

// A sampler takes a few words from each stretch of data, and remembers about a
// window's worth of them.
//
// A sample is the word at the first landmark in a short span, or else just after
// it; a landmark is any byte with certain low bits. Where data repeats, so do its
// landmarks, whatever the distance. That is how so few samples notice a repeat of
// a few hundred bytes.
type sampler struct {
	words *parse.Words
}

// findings are what the samples of a stretch show.
type findings struct {
	// How many different bytes they have. The fewer, the cheaper a literal is.
	letters int
	// How many of them had been seen before: their first four bytes, and all eight.
	short, long int
}

const (
	samples      = parse.Samples // in each stretch
	landmarkSpan = vectorSize
	sampleBytes  = landmarkSpan + 8

	eachByte = 0x0101010101010101
)

func (s *sampler) reset() {
	if s.words == nil {
		s.words = new(parse.Words)
	}
	clear(s.words[:])
}

// examine samples one stretch.
func (s *sampler) examine(data []byte) (f findings) {
	var seen [256]uint8
	stride := ((len(data)-sampleBytes)/(samples-1) - 1) | 1 // odd, so as not to keep step with records
	if parse.HasSample && kernel.Enabled {
		f.short, f.long = parse.Sample(s.words, &seen, data, stride)
	} else {
		f.short, f.long = s.sample(&seen, data, stride)
	}
	var sums uint64 // eight at once
	for i := 0; i < len(seen); i += 8 {
		sums += word(seen[:], i)
	}
	f.letters = int(sums * eachByte >> 56)
	return f
}

// sample is the twin of parse.Sample.
func (s *sampler) sample(seen *[256]uint8, data []byte, stride int) (short, long int) {
	for i := range samples {
		span := (*[sampleBytes]byte)(data[i*stride:])
		w := word(span[:], findLandmark(span))
		last := &s.words[uint32(w)*parse.WordMultiplier>>(32-parse.WordHashBits)]
		if uint32(*last) == uint32(w) {
			short++
		}
		if *last == w {
			long++
		}
		*last = w
		// The landmark itself would skew the letters.
		seen[byte(w>>32)], seen[byte(w>>40)], seen[byte(w>>48)], seen[byte(w>>56)] = 1, 1, 1, 1
	}
	return short, long
}

// findLandmark returns the index of the first landmark in span, or landmarkSpan.
func findLandmark(span *[sampleBytes]byte) int {
	// Subtracting sets the top bit of each byte that was zero, and of none before the first.
	marks := func(i int) uint64 {
		return (word(span[:], i)&(parse.LandmarkMask*eachByte) ^ parse.Landmark*eachByte - eachByte) & (0x80 * eachByte)
	}
	at, first := 24, marks(24)
	if m := marks(16); m != 0 {
		at, first = 16, m
	}
	if m := marks(8); m != 0 {
		at, first = 8, m
	}
	if m := marks(0); m != 0 {
		at, first = 0, m
	}
	return at + bits.TrailingZeros64(first)/8
}
