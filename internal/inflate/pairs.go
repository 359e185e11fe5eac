package inflate

import "github.com/gzx/gzx/internal/format"

// Each look-up has to wait for the one before it, so decoding is as fast as
// look-ups are few. Where two codewords fit in the root's index together, one
// entry stands for both:
//
//   - Two literals: size is 2, and codeBits is the first one's width.
//   - A short length and a distance: the distance's entry, widened by the
//     length's bits. size is the length, and byte 6 is the length's width.

// addPairs writes the pairs whose codewords add up to totalBits, when the root
// has just grown to that many bits.
func (t *tables) addPairs(totalBits uint) {
	root := (*[1 << wideRootBits]entry)(t.litLen[:])
	for firstBits := uint(1); firstBits < totalBits; firstBits++ {
		secondBits := totalBits - firstBits
		seconds := t.litLenCode.ofLength(secondBits)
		for len(seconds) > 0 && seconds[len(seconds)-1].symbol >= format.EndOfBlock {
			seconds = seconds[:len(seconds)-1]
		}
		for _, first := range t.litLenCode.ofLength(firstBits) {
			e := wideMeanings.litLen[first.symbol].withCodeword(firstBits)
			switch {
			case e&(isLength|isRare) == 0:
				e += 1<<sizeShift | 1<<baseShift | entry(secondBits)
				for _, second := range seconds {
					root[(first.bits|second.bits<<(firstBits&15))%(1<<wideRootBits)] = e | entry(second.symbol)<<(literalsShift+8)
				}
			case e&isRare == 0 && e.width() < totalBits:
				t.addMatches(root, e, first.bits, totalBits)
			}
		}
	}
}

// addMatches pairs each value of a length symbol with each distance codeword
// that brings the total to totalBits.
func (t *tables) addMatches(root *[1 << wideRootBits]entry, length entry, codeword uint16, totalBits uint) {
	distBits := totalBits - length.width()
	if distBits > distRootBits {
		return
	}
	for _, dist := range t.distCode.ofLength(distBits) {
		e := wideMeanings.dist[dist.symbol].withCodeword(totalBits)
		if e&isRare != 0 {
			continue
		}
		e |= entry(length.base())<<sizeShift | entry(length.width())<<literalsShift
		at := uint(codeword) | uint(dist.bits)<<length.width()
		for extra := range uint(1) << (length.width() - length.codeBits()) {
			root[(at|extra<<length.codeBits())%(1<<wideRootBits)] = e + entry(extra)<<sizeShift
		}
	}
}

// first returns the entry of the first symbol of a literal/length entry.
func (e entry) first() entry {
	switch {
	case e&isDistance != 0:
		return (isLength | entry(e.size())<<baseShift).withCodeword(uint(e.literals()))
	case e&(isLength|isRare) == 0:
		return e&^63 | entry(e.codeBits())
	}
	return e
}
