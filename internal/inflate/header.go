package inflate

import (
	"bytes"
	"encoding/binary"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
)

// A dynamicHeader is what has been read of a dynamic block's header
// (RFC 1951 §3.2.7).
type dynamicHeader struct {
	litLenCount, distCount, codeLengthCount int

	listStart int64 // the bit at which the list now being read starts
	read      int   // entries of that list so far

	codeLengthLengths [format.CodeLengthSymbols]uint8
	codeLengthTable   [1 << format.MaxCodeLengthBits]entry
	// Both codes' lengths are one list, and a repeat may cross from one to the
	// other. Eight spare bytes let a short repeat be stored as one word.
	lengths [format.LitLenSymbols + format.DistSymbols + 8]uint8
}

func (h *dynamicHeader) litLen() []uint8 { return h.lengths[:h.litLenCount] }
func (h *dynamicHeader) dist() []uint8   { return h.lengths[h.litLenCount:][:h.distCount] }

// hasManyLongestMatches reports whether the greatest length has a codeword of 5 bits or
// fewer, and so about one token in 32 or more. Such a block has few tokens to repay a wide
// table, and so much output that it would keep pushing that table out of the cache.
func (h *dynamicHeader) hasManyLongestMatches() bool {
	longest := h.lengths[format.LitLenSymbols-1]
	return h.litLenCount == format.LitLenSymbols && 0 < longest && longest <= 5
}

// longRootBits returns the width of the root for a long block.
func (h *dynamicHeader) longRootBits() uint {
	// Only the widest holds pairs of 6-bit literals, of which base64 is made.
	if kernel.SmallCache() && bytes.Count(h.lengths[:format.EndOfBlock], []byte{wideRootBits / 2}) < 1<<(wideRootBits/2-1) {
		return middleRootBits
	}
	return wideRootBits
}

// readHeader reads what is left of the current block's header.
func (d *decoder) readHeader() outcome {
	result := advanced
	for result == advanced && d.phase < storedBytes {
		switch d.phase {
		case blockHeader:
			result = d.readBlockType()
		case storedLength:
			result = d.readStoredLength()
		case codeCounts:
			result = d.readCodeCounts()
		case codeLengthCode:
			result = d.readCodeLengthCode()
		case codeLengths:
			result = d.readCodeLengths()
		}
	}
	return result
}

// readBlockType reads BFINAL and BTYPE (§3.2.3).
func (d *decoder) readBlockType() outcome {
	if !d.need(3) {
		return needInput
	}
	d.blockStart = d.position()
	d.final = d.take(1) == 1
	switch d.take(2) {
	case format.BlockStored:
		d.take(d.count % 8)
		d.phase = storedLength
	case format.BlockFixed:
		d.tables, d.phase = fixedTables(), codedTokens
	case format.BlockDynamic:
		d.phase = codeCounts
	default:
		return d.fail(format.ReservedBlockType, d.blockStart+1)
	}
	return advanced
}

// readStoredLength reads LEN and NLEN (§3.2.4).
func (d *decoder) readStoredLength() outcome {
	// The standard library takes these with Read, and there are sources whose
	// ReadByte is wrong just here.
	d.bytewise = nil
	if !d.need(32) {
		return needInput
	}
	d.storedLeft = d.take(16)
	if d.take(16) != d.storedLeft^0xffff {
		return d.fail(format.StoredLengthMismatch, d.position()-16)
	}
	d.unload()
	d.phase = storedBytes
	return advanced
}

// readCodeCounts reads HLIT, HDIST and HCLEN.
func (d *decoder) readCodeCounts() outcome {
	if !d.need(5 + 5 + 4) {
		return needInput
	}
	h, start := &d.header, d.position()
	h.litLenCount = 257 + d.take(5)
	h.distCount = 1 + d.take(5)
	h.codeLengthCount = 4 + d.take(4)
	if h.litLenCount > format.LitLenSymbols {
		return d.fail(format.TooManyLitLenCodes, start)
	}
	if h.distCount > format.DistSymbols {
		return d.fail(format.TooManyDistCodes, start+5)
	}
	clear(h.codeLengthLengths[:])
	h.listStart, h.read = d.position(), 0
	d.phase = codeLengthCode
	return advanced
}

// readCodeLengthCode reads the code in which the other two are described.
func (d *decoder) readCodeLengthCode() outcome {
	h := &d.header
	for ; h.read < h.codeLengthCount; h.read++ {
		if !d.need(3) {
			return needInput
		}
		h.codeLengthLengths[format.CodeLengthOrder[h.read]] = uint8(d.take(3))
	}
	if d.dynamic == nil {
		d.dynamic = dynamicTables.Get().(*tables)
	}
	if !d.dynamic.buildCodeLengthTable(&h.codeLengthTable, h.codeLengthLengths[:]) {
		return d.fail(format.BadCodeLengthCode, h.listStart)
	}
	clear(h.lengths[:])
	h.listStart, h.read = d.position(), 0
	d.phase = codeLengths
	return advanced
}

// readCodeLengths reads the run-length coded lengths and builds the tables.
func (d *decoder) readCodeLengths() outcome {
	h := &d.header
	total := h.litLenCount + h.distCount
	for h.read < total {
		e := h.codeLengthTable[d.bits%uint64(len(h.codeLengthTable))]
		if e.width() > d.count {
			if !d.load() {
				return needInput
			}
			continue
		}
		length, repeats := e.literals(), e.value(d.bits)
		if e&repeatsPrevious != 0 {
			if h.read == 0 {
				return d.fail(format.RepeatWithoutLength, d.position())
			}
			length = uint16(h.lengths[h.read-1])
		}
		if h.read+repeats > total {
			return d.fail(format.RepeatPastEnd, d.position())
		}
		// Only zeros repeat more than six times, and the list starts as zeros.
		eightCopies := uint64(length) * 0x0101010101010101
		binary.LittleEndian.PutUint64(h.lengths[h.read:], eightCopies&(1<<(8*min(repeats, 7))-1))
		h.read += repeats
		d.take(e.width())
	}

	if h.lengths[format.EndOfBlock] == 0 {
		return d.fail(format.MissingEndOfBlock, h.listStart)
	}
	rootBits := uint(narrowRootBits)
	if d.longBlock && !h.hasManyLongestMatches() {
		rootBits = h.longRootBits()
	}
	if rule := d.dynamic.build(h.litLen(), h.dist(), rootBits); rule != nil {
		return d.fail(*rule, h.listStart)
	}
	d.tables, d.phase = d.dynamic, codedTokens
	return advanced
}
