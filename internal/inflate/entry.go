package inflate

import (
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel/decode"
)

// An entry of a decode table says all that the next few bits mean, so that a
// loop need never see a symbol. Its fields are whole bytes, which the assembly
// kernel loads one by one:
//
//	byte 0     width: the bits to consume, codeword and extra bits together
//	byte 1     how many of those come before the extra bits; two flags
//	bytes 2-3  base: the length or distance to which the extra bits add; one flag
//	byte 4     size: the bytes of output, where the entry alone settles that
//	byte 5     how many bits index the table that comes next
//	bytes 6-7  one or two literals
//
// An entry with no flag is a literal. pairs.go describes those that stand for
// two symbols.
type entry uint64

const (
	codeBitsShift = decode.CodeBitsShift
	baseShift     = decode.BaseShift
	sizeShift     = decode.SizeShift
	nextBitsShift = decode.NextBitsShift
	literalsShift = decode.LiteralsShift

	isDistance entry = decode.IsDistance // completes a match
	isLength   entry = decode.IsLength   // starts a match: look in the distance table next
	// isRare marks what the kernel's branch-free step cannot do: a length above
	// decode.MaxShortMatch, or one of the three entries below.
	isRare entry = decode.IsRare

	// base is where the subtable starts, and byte 5 how many bits index it.
	subtable   entry = isRare | decode.Subtable<<literalsShift
	endOfBlock entry = isRare | decode.EndOfBlock<<literalsShift | noLength
	invalid    entry = isRare | decode.Invalid<<literalsShift | noLength
	noLength   entry = 0x4000 << baseShift // a base that no length has
	rareKind   entry = isRare | 3<<literalsShift

	// In the code-length table, byte 6 is a length and the value is its count.
	repeatsPrevious = isLength
)

func (e entry) width() uint        { return uint(e & 63) }
func (e entry) codeBits() uint     { return uint(e >> codeBitsShift & 63) }
func (e entry) base() int          { return int(e >> baseShift & 0x7fff) }
func (e entry) size() int          { return int(uint8(e >> sizeShift)) }
func (e entry) nextBits() uint     { return uint(e >> nextBitsShift & 63) }
func (e entry) literals() uint16   { return uint16(e >> literalsShift) }
func (e entry) is(kind entry) bool { return e&rareKind == kind&rareKind }

// value returns base plus the extra bits, given bits that start at the codeword.
func (e entry) value(bits uint64) int {
	return e.base() + int(bits&(1<<e.width()-1)>>e.codeBits())
}

// withCodeword completes a symbol's meaning with the length of its codeword.
func (e entry) withCodeword(length uint) entry {
	return e + entry(length)*(1|1<<codeBitsShift)
}

// A meanings lists each symbol's entry, less its codeword.
type meanings struct {
	litLen [len(format.FixedLitLenLengths)]entry
	dist   [len(format.FixedDistLengths)]entry
}

var meaningsFor = [...]meanings{newMeanings(narrowRootBits), newMeanings(middleRootBits), newMeanings(wideRootBits)}

// newMeanings spells out RFC 1951 §3.2.5 for a literal/length table that is
// indexed by rootBits bits.
func newMeanings(rootBits entry) (m meanings) {
	for b := range entry(256) {
		// The kernel checks size against base, as if this were a match.
		m.litLen[b] = b<<literalsShift | 1<<sizeShift | 1<<baseShift | rootBits<<nextBitsShift
	}
	m.litLen[format.EndOfBlock] = endOfBlock
	for i, base := range format.LengthBase {
		e := isLength | entry(base)<<baseShift | entry(format.LengthExtra[i]) | distRootBits<<nextBitsShift
		if base > decode.MaxShortMatch {
			e |= isRare
		}
		m.litLen[format.FirstLengthSymbol+i] = e
	}
	for i, base := range format.DistBase {
		m.dist[i] = isDistance | entry(base)<<baseShift | entry(format.DistExtra[i]) | rootBits<<nextBitsShift
	}
	m.litLen[286], m.litLen[287], m.dist[30], m.dist[31] = invalid, invalid, invalid, invalid
	return m
}

// codeLengthMeanings spells out the code-length alphabet (§3.2.7).
var codeLengthMeanings = func() (m [format.CodeLengthSymbols]entry) {
	for length := range entry(16) {
		m[length] = length<<literalsShift | 1<<baseShift
	}
	m[16] = repeatsPrevious | 3<<baseShift | 2
	m[17] = 3<<baseShift | 3
	m[18] = 11<<baseShift | 7
	return m
}()
