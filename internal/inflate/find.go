package inflate

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"github.com/gzx/gzx/internal/format"
)

// Nothing marks the start of a block. But a dynamic block's header (RFC 1951
// §3.2.7) describes three codes that all have to be complete, which other bits
// hardly ever do. So Find tries every bit, with the cheapest tests first.

const (
	countsEnd = 3 + 5 + 5 + 4 // bits up to the end of HCLEN
	// findSlack is the bytes that have to follow a bit for Find to try it: what two
	// loads take. No header is that short.
	findSlack = 16
)

// Find returns the first bit from `from` and before `to` at which the input has a
// valid header of a dynamic block, or else -1. Unless it is to be thorough it saves
// three quarters of the work, and passes over final blocks and the rare ones that
// list under 12 lengths of the code-length code.
func (t *Tokenizer) Find(from, to int, thorough bool) int {
	const wordBits = 48 // leaves room in a word for the counts after the last
	in, shares := t.in, codeShares()
	var all uint64
	if thorough {
		all = 1<<64 - 1
	}
	for start := from &^ 7; start < to && start/8+findSlack <= len(in); start += wordBits {
		w := binary.LittleEndian.Uint64(in[start/8:])
		fourOnes := w & (w >> 1) & (w >> 2) & (w >> 3)
		// All of a word's bits at once: BFINAL and HCLEN, BTYPE 2, HLIT and HDIST below 30.
		candidates := ((w>>16)&^w | all) &^ (w >> 1) & (w >> 2) &^ (fourOnes >> 4) &^ (fourOnes >> 9) & (1<<wordBits - 1)
		for ; candidates != 0; candidates &= candidates - 1 {
			i := uint(bits.TrailingZeros64(candidates)) % 64
			listed := uint(w>>i>>13&15) + 4
			list := uint(start) + i + countsEnd
			lengths := binary.LittleEndian.Uint64(in[list/8:]) >> (list % 8) & (1<<(3*listed%64) - 1)
			const mask = 1<<12 - 1
			if shares[lengths&mask]+shares[lengths>>12&mask]+shares[lengths>>24&mask]+shares[lengths>>36&mask]+shares[lengths>>48&mask] != 1<<format.MaxCodeLengthBits {
				continue
			}
			if bit := start + int(i); bit >= from && bit < to && t.describesCodes(int(list+3*listed), w>>i, lengths) {
				return bit
			}
		}
	}
	return -1
}

// codeShares gives, for any four lengths of the code-length code, how many of the
// 128 patterns of seven bits their codewords claim.
var codeShares = sync.OnceValue(func() *[1 << 12]uint16 {
	shares := new([1 << 12]uint16)
	for lengths := range shares {
		if shares[lengths] = shares[lengths>>3]; lengths&7 != 0 {
			shares[lengths] += 1 << (format.MaxCodeLengthBits - lengths&7)
		}
	}
	return shares
})

// describesCodes reports whether the code lengths at bit are those of two valid
// codes, given the start of their header and its code-length code. Unlike
// readCodeLengths it stops as soon as a code is overfull, as most soon are.
func (t *Tokenizer) describesCodes(bit int, header, codeLengthLengths uint64) bool {
	h := &t.header
	for i, symbol := range format.CodeLengthOrder {
		h.codeLengthLengths[symbol] = uint8(codeLengthLengths >> (3 * i) & 7)
	}
	if t.dynamic == nil {
		t.dynamic = new(tables)
	}
	t.dynamic.buildCodeLengthTable(&h.codeLengthTable, h.codeLengthLengths[:])
	t.startAt(bit)

	const complete = 1 << format.MaxCodeBits
	litLens := 257 + int(header>>3&31)
	total := litLens + 1 + int(header>>8&31)
	litLenShare, distShare, length, ends := 0, 0, 0, false
	for read := 0; read < total; {
		if !t.need(2 * format.MaxCodeLengthBits) {
			return false
		}
		e := h.codeLengthTable[t.bits%uint64(len(h.codeLengthTable))]
		repeats := e.value(t.bits)
		t.take(e.width())
		if e&repeatsPrevious == 0 {
			length = int(e.literals())
		} else if read == 0 {
			return false
		}
		if length > 0 {
			ofLitLens := min(max(litLens-read, 0), repeats)
			litLenShare += ofLitLens * (complete >> length)
			distShare += (repeats - ofLitLens) * (complete >> length)
			ends = ends || read <= format.EndOfBlock && format.EndOfBlock < read+repeats
		}
		if read += repeats; read > total || litLenShare > complete || distShare > complete {
			return false
		}
	}
	// A distance code may also be empty, or a single codeword of one bit.
	return ends && litLenShare == complete && distShare%(complete/2) == 0
}
