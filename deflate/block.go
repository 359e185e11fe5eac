package deflate

import (
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// A BlockType is one of the three ways to write a block (RFC 1951 §3.2.3).
type BlockType uint8

const (
	Stored  BlockType = format.BlockStored  // the bytes as they are
	Fixed   BlockType = format.BlockFixed   // tokens, in codes that the RFC lays down
	Dynamic BlockType = format.BlockDynamic // tokens, in codes made for them and sent first
)

func (t BlockType) String() string {
	if t > Dynamic {
		return fmt.Sprintf("BlockType(%d)", uint8(t))
	}
	return [...]string{"stored", "fixed", "dynamic"}[t]
}

// Prices are the exact sizes of one block in bits, header included.
type Prices struct {
	Stored, Fixed, Dynamic int64
}

// Cheapest returns the type with the lowest price, the simplest of equals.
func (p Prices) Cheapest() BlockType {
	switch min(p.Stored, p.Fixed, p.Dynamic) {
	case p.Stored:
		return Stored
	case p.Fixed:
		return Fixed
	}
	return Dynamic
}

var pricingCoders = sync.Pool{New: func() any { return new(blockCoder) }}

// Price returns what [BlockWriter.WriteBlock] would spend on the tokens counted
// in h as each type of block. The stored price takes the block to start on a
// byte boundary, and covers several blocks where one is too small.
func Price(h *lz77.Histogram) Prices {
	c := pricingCoders.Get().(*blockCoder)
	defer pricingCoders.Put(c)
	counts := *h // others may be reading h
	return c.price(&counts, format.MaxCodeBits)
}

// blockHeaderBits is the width of BFINAL and BTYPE.
const blockHeaderBits = 3

// A blockCoder prices a block and then writes it.
type blockCoder struct {
	bitWriter
	dynamic dynamicCode // for the block last priced
	table   encodeTable // the same, ready to write with
}

// price builds the dynamic code for h, with codewords of at most maxBits, and
// returns the size of each type of block at the writer's position.
func (c *blockCoder) price(h *lz77.Histogram, maxBits int) Prices {
	c.dynamic.build(h, maxBits)
	common := blockHeaderBits + extraBits(h)
	return Prices{
		Stored:  storedBits(int64(h.Bytes), c.count),
		Fixed:   common + fixedBits(h),
		Dynamic: common + c.dynamic.bits(h),
	}
}

// fixedBits is codewordBits for the fixed codes, in which literals below 144 have
// 8 bits and the rest 9 (§3.2.6).
func fixedBits(h *lz77.Histogram) int64 {
	sum := func(counts []uint64) (total uint64) {
		for ; len(counts) >= 8; counts = counts[8:] {
			total += counts[0] + counts[1] + counts[2] + counts[3] + counts[4] + counts[5] + counts[6] + counts[7]
		}
		return total
	}
	const end = format.EndOfBlock
	return int64(8*sum(h.LitLen[:144])+9*sum(h.LitLen[144:end])) + int64(format.FixedLitLenLengths[end]) +
		weigh(h.LitLen[end:], format.FixedLitLenLengths[end:]) + weigh(h.Dist[:], format.FixedDistLengths[:])
}

// extraBits adds up the bits that follow length and distance codewords.
func extraBits(h *lz77.Histogram) int64 {
	return weigh(h.LitLen[format.FirstLengthSymbol:], format.LengthExtra[:]) + weigh(h.Dist[:], format.DistExtra[:])
}

// codewordBits adds up the codewords of a block, end-of-block included.
func codewordBits(h *lz77.Histogram, litLen, dist []uint8) int64 {
	return weigh(h.LitLen[:], litLen) + weigh(h.Dist[:], dist) + int64(litLen[format.EndOfBlock])
}

// weigh returns the sum of each count times its width.
func weigh(counts []uint64, widths []uint8) int64 {
	var bits uint64
	for ; len(counts) >= 8 && len(widths) >= 8; counts, widths = counts[8:], widths[8:] {
		if binary.LittleEndian.Uint64(widths) != 0 {
			bits += counts[0]*uint64(widths[0]) + counts[1]*uint64(widths[1]) + counts[2]*uint64(widths[2]) + counts[3]*uint64(widths[3]) +
				counts[4]*uint64(widths[4]) + counts[5]*uint64(widths[5]) + counts[6]*uint64(widths[6]) + counts[7]*uint64(widths[7])
		}
	}
	for i, count := range counts {
		bits += count * uint64(widths[i])
	}
	return int64(bits)
}

// storedBits returns the size of n bytes as stored blocks that start at bit
// offset of a byte.
func storedBits(n int64, offset uint) int64 {
	blocks := max(1, (n+format.MaxStored-1)/format.MaxStored)
	firstHeader := blockHeaderBits + int64(-(offset+blockHeaderBits)%8)
	return firstHeader + (blocks-1)*8 + blocks*32 + n*8
}

func (c *blockCoder) writeBlockHeader(kind BlockType, final bool) {
	header := uint64(kind) << 1
	if final {
		header |= 1
	}
	c.write(header, blockHeaderBits)
}

// writeStored writes data as one stored block, or as many as it takes (§3.2.4).
func (c *blockCoder) writeStored(data []byte, final bool) {
	c.reserve(storedBits(int64(len(data)), c.count))
	for more := true; more; {
		n := min(len(data), format.MaxStored)
		more = n < len(data)
		c.writeBlockHeader(Stored, final && !more)
		c.align()
		c.write(uint64(n)|uint64(n^0xffff)<<16, 32)
		c.out, data = append(c.out, data[:n]...), data[n:]
	}
}

// writeEmptyFinal writes the shortest block there is: a fixed one with only its
// end-of-block symbol, which is seven zeros.
func (c *blockCoder) writeEmptyFinal() {
	c.reserve(blockHeaderBits + 7)
	c.writeBlockHeader(Fixed, true)
	c.write(0, 7)
}

// beginCoded writes the header of the block last priced, as a fixed or dynamic
// one, and returns the table to write its body with.
func (c *blockCoder) beginCoded(kind BlockType, prices Prices, final bool) *encodeTable {
	if kind == Fixed {
		c.reserve(prices.Fixed)
		c.writeBlockHeader(Fixed, final)
		return fixedEncodeTable()
	}
	c.reserve(prices.Dynamic)
	c.writeBlockHeader(Dynamic, final)
	c.dynamic.header.write(&c.bitWriter)
	c.table.build(c.dynamic.litLen[:], c.dynamic.dist[:])
	return &c.table
}

// endCoded writes the end-of-block symbol.
func (c *blockCoder) endCoded(t *encodeTable) {
	c.write(uint64(t.endOfBlock.bits), uint(t.endOfBlock.width))
}
