package deflate

import (
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// A dynamicCode is the pair of codes made for one block, and the header that
// describes them (RFC 1951 §3.2.7).
type dynamicCode struct {
	litLen  [format.LitLenSymbols]uint8
	dist    [format.DistSymbols]uint8
	header  dynamicHeader
	builder huffman.Builder
}

// build makes the best codes for h that have no codeword above maxBits. It
// changes h while it works.
func (c *dynamicCode) build(h *lz77.Histogram, maxBits int) {
	h.LitLen[format.EndOfBlock] = 1
	c.buildFromCounts(h, maxBits)
	h.LitLen[format.EndOfBlock] = 0
}

// buildFromCounts is build for counts that include the end of the block.
func (c *dynamicCode) buildFromCounts(counts *lz77.Histogram, maxBits int) {
	completeLengths(&c.builder, c.litLen[:], counts.LitLen[:], maxBits)
	completeLengths(&c.builder, c.dist[:], counts.Dist[:], maxBits)
	c.header.describe(c.litLen[:], c.dist[:], &c.builder)
}

// bits returns the size of the header and of the codewords for h.
func (c *dynamicCode) bits(h *lz77.Histogram) int64 {
	return c.header.bits + codewordBits(h, c.litLen[:], c.dist[:])
}

// completeLengths computes code lengths, and adds unused codewords to a code
// that has fewer than two. The RFC allows such codes, but some decoders do not.
func completeLengths(b *huffman.Builder, lengths []uint8, counts []uint64, maxBits int) {
	mustSucceed(b.Lengths(lengths, counts, maxBits))
	used := 0
	for _, length := range lengths {
		if length != 0 {
			if used++; used == 2 {
				return
			}
		}
	}
	for symbol := 0; used < 2; symbol++ {
		if lengths[symbol] == 0 {
			lengths[symbol] = 1
			used++
		}
	}
}

// mustSucceed marks calls that only a wrong constant could make fail: DEFLATE's
// alphabets fit their length limits, whatever the data.
func mustSucceed(err error) {
	if err != nil {
		panic(err)
	}
}

// A dynamicHeader describes two codes by their lengths, which are run-length
// coded and then Huffman coded in a third code.
type dynamicHeader struct {
	litLenCount, distCount, codeLengthCount int // HLIT + 257, HDIST + 1, HCLEN + 4

	lengths     [format.LitLenSymbols + format.DistSymbols]uint8 // of both codes, as one list
	runs        [format.LitLenSymbols + format.DistSymbols]huffman.Run
	runCount    int
	codeLengths [format.CodeLengthSymbols]uint8 // of the third code
	bits        int64
}

// describe sets h to the header for two codes.
func (h *dynamicHeader) describe(litLen, dist []uint8, b *huffman.Builder) {
	h.litLenCount = copy(h.lengths[:], trimZeros(litLen))
	h.distCount = copy(h.lengths[h.litLenCount:], trimZeros(dist))
	runs, err := huffman.AppendRuns(h.runs[:0], h.lengths[:h.litLenCount+h.distCount])
	mustSucceed(err)
	h.runCount = len(runs)
	h.codeRuns(b)
}

func trimZeros(lengths []uint8) []uint8 {
	for lengths[len(lengths)-1] == 0 {
		lengths = lengths[:len(lengths)-1]
	}
	return lengths
}

// runExtraBits gives the extra bits of each symbol of the code-length alphabet.
var runExtraBits = func() (extra [format.CodeLengthSymbols]uint8) {
	for symbol := range extra {
		extra[symbol] = uint8(huffman.Run{Symbol: uint8(symbol)}.ExtraBits())
	}
	return extra
}()

// codeRuns builds the third code for h's runs, and works out h's size.
func (h *dynamicHeader) codeRuns(b *huffman.Builder) {
	var counts [format.CodeLengthSymbols]uint64
	for _, run := range h.runs[:h.runCount] {
		counts[run.Symbol]++
	}
	completeLengths(b, h.codeLengths[:], counts[:], format.MaxCodeLengthBits)
	h.codeLengthCount = format.CodeLengthSymbols
	for h.codeLengthCount > 4 && h.codeLengths[format.CodeLengthOrder[h.codeLengthCount-1]] == 0 {
		h.codeLengthCount--
	}
	h.bits = 5 + 5 + 4 + 3*int64(h.codeLengthCount) + weigh(counts[:], h.codeLengths[:]) + weigh(counts[:], runExtraBits[:])
}

// write writes everything between BTYPE and the first token.
func (h *dynamicHeader) write(w *bitWriter) {
	w.write(uint64(h.litLenCount-257|(h.distCount-1)<<5|(h.codeLengthCount-4)<<10), 5+5+4)
	var lengths uint64
	for i, symbol := range format.CodeLengthOrder {
		lengths |= uint64(h.codeLengths[symbol]) << (3 * i & 63)
	}
	w.write(lengths&7, 3) // all 19 are one bit too many for a single write
	w.write(lengths>>3, 3*uint(h.codeLengthCount-1))

	var space [format.CodeLengthSymbols]huffman.Code
	codes, err := huffman.AppendCanonical(space[:0], h.codeLengths[:])
	mustSucceed(err)
	var table [32]struct{ codeword, codeWidth, width uint8 }
	for symbol, code := range codes {
		entry := &table[symbol]
		entry.codeword, entry.codeWidth, entry.width = uint8(reversed(code)), code.Len, code.Len+runExtraBits[symbol]
	}
	// A run has at most 14 bits, so four go in one write.
	var bits uint64
	var width uint8
	for i, run := range h.runs[:h.runCount] {
		entry := &table[run.Symbol%32]
		bits |= (uint64(entry.codeword) | uint64(run.Extra)<<(entry.codeWidth&7)) << (width & 63)
		width += entry.width
		if i%4 == 3 {
			w.write(bits, uint(width))
			bits, width = 0, 0
		}
	}
	w.write(bits, uint(width))
}
