package inflate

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
	code, meanings := &t.litLenCode, t.meanings()
	for firstBits := uint(1); firstBits < totalBits; firstBits++ {
		firsts, others := code.split(firstBits)
		if len(firsts) > 0 {
			seconds, _ := code.split(totalBits - firstBits)
			both := (meanings.litLen[0] + 1<<sizeShift + 1<<baseShift).withCodeword(firstBits) + entry(totalBits-firstBits)
			for _, second := range seconds {
				addLiterals(root, firsts, second.bits<<(firstBits&15), both|entry(second.symbol)<<(literalsShift+8))
			}
		}
		for _, first := range others {
			if e := meanings.litLen[first.symbol].withCodeword(firstBits); e&isRare == 0 && e.width() < totalBits {
				t.addMatches(root, e, first.bits, totalBits)
			}
		}
	}
}

// addLiterals pairs each of firsts with one second literal. Those entries lie
// close together, which makes this the better inner loop.
//
//go:noinline
func addLiterals(root *[1 << wideRootBits]entry, firsts []codeword, secondBits uint16, second entry) {
	for _, first := range firsts {
		root[(first.bits|secondBits)%(1<<wideRootBits)] = second | entry(first.symbol)<<literalsShift
	}
}

// addMatches pairs each value of a length symbol with each distance codeword
// that brings the total to totalBits.
func (t *tables) addMatches(root *[1 << wideRootBits]entry, length entry, codeword uint16, totalBits uint) {
	distBits := totalBits - length.width()
	if distBits > distRootBits {
		return
	}
	meanings := t.meanings()
	for _, dist := range t.distCode.ofLength(distBits) {
		e := meanings.dist[dist.symbol].withCodeword(totalBits)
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
