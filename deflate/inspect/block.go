package inspect

import (
	"slices"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
)

// stream reads a DEFLATE stream: blocks up to the final one (RFC 1951 §3.2.3).
func (d *decoder) stream(dict []byte) {
	d.window = append(d.window[:0], dict[max(0, len(dict)-format.WindowSize):]...)
	d.size, d.summed = 0, len(d.window)
	for final := false; !final && d.err == nil; {
		final = d.number(BlockFinal, 1) == 1
		switch d.number(BlockType, 2) {
		case format.BlockStored:
			d.storedBlock()
		case format.BlockFixed:
			d.tokens(fixedCodes())
		case format.BlockDynamic:
			if litLen, dist := d.dynamicCodes(); d.err == nil {
				d.tokens(litLen, dist)
			}
		default:
			d.failAt(BlockType, d.field.Bit, format.ReservedBlockType)
		}
	}
	d.align()
	d.sum()
}

// storedBlock reads bytes that are not compressed (§3.2.4).
func (d *decoder) storedBlock() {
	d.align()
	left := d.number(StoredLength, 16)
	if d.number(StoredComplement, 16) != left^0xffff {
		d.failAt(StoredComplement, d.field.Bit, format.StoredLengthMismatch)
	}
	for left > 0 && d.err == nil {
		data := d.run(StoredBytes, left, false)
		d.makeRoom()
		d.window, left = append(d.window, data...), left-int64(len(data))
	}
}

// tokens reads literals and matches up to the end of the block (§3.2.5). Literals
// and lengths share a code, so one codeword also says which comes next.
func (d *decoder) tokens(litLen, dist *code) {
	for d.err == nil {
		d.makeRoom()
		d.begin(Literal)
		switch symbol := d.symbol(litLen); {
		case symbol < format.EndOfBlock:
			d.window = append(d.window, byte(symbol))
			d.field.Data = d.window[len(d.window)-1:]
			d.end(int64(symbol))
		case symbol == format.EndOfBlock:
			d.field.Kind = EndOfBlock
			d.end(0)
			return
		case symbol < format.LitLenSymbols:
			d.field.Kind = Length
			i := symbol - format.FirstLengthSymbol
			d.match(int(d.end(int64(format.LengthBase[i])+d.bits(int(format.LengthExtra[i])))), dist)
		default:
			d.failAt(Length, d.field.Bit, format.BadLitLenSymbol)
		}
	}
}

// match reads a distance, and copies length bytes from that far back.
func (d *decoder) match(length int, dist *code) {
	d.begin(Distance)
	symbol := d.symbol(dist)
	if symbol >= format.DistSymbols {
		d.failAt(Distance, d.field.Bit, format.BadDistSymbol)
		return
	}
	distance := int(format.DistBase[symbol]) + int(d.bits(int(format.DistExtra[symbol])))
	if distance > len(d.window) {
		d.failAt(Distance, d.field.Bit, format.DistanceTooFar)
		return
	}
	// Byte by byte, because a match may copy what it has just written.
	start := len(d.window)
	d.window = slices.Grow(d.window, length)[:start+length]
	from, to := d.window[start-distance:], d.window[start:]
	for i := range to {
		to[i] = from[i]
	}
	d.field.Data = to
	d.end(int64(distance))
}

// dynamicCodes reads the description of a block's two codes (§3.2.7): their
// lengths, run-length coded, in a third code that is described first.
func (d *decoder) dynamicCodes() (litLen, dist *code) {
	start := d.position
	litLenCount := d.count(LitLenCount, 5, 257)
	distCount := d.count(DistCount, 5, 1)
	codeLengthCount := d.count(CodeLengthCount, 4, 4)
	if litLenCount > format.LitLenSymbols {
		d.failAt(LitLenCount, start, format.TooManyLitLenCodes)
	} else if distCount > format.DistSymbols {
		d.failAt(DistCount, start+5, format.TooManyDistCodes)
	}

	third := d.codeLengthCode(codeLengthCount)
	start = d.position
	lengths := d.codeLengths(third, litLenCount+distCount)
	if d.err != nil {
		return nil, nil
	}
	litLen, litLenValid := newCode(lengths[:litLenCount])
	dist, distValid := newCode(lengths[litLenCount:])
	switch {
	case lengths[format.EndOfBlock] == 0:
		d.failAt(CodeLengths, start, format.MissingEndOfBlock)
	case !litLenValid:
		d.failAt(CodeLengths, start, format.BadLitLenCode)
	case !distValid:
		d.failAt(CodeLengths, start, format.BadDistCode)
	}
	return litLen, dist
}

// count reads a number that is stored less its least value.
func (d *decoder) count(kind Kind, width int, least int64) int {
	d.begin(kind)
	return int(d.end(least + d.bits(width)))
}

// codeLengthCode reads the third code: three bits for each symbol's length.
func (d *decoder) codeLengthCode(count int) *code {
	start := d.position
	var lengths [format.CodeLengthSymbols]uint8
	for _, symbol := range format.CodeLengthOrder[:count] {
		d.begin(CodeLengthLength)
		d.field.Symbol = int(symbol)
		lengths[symbol] = uint8(d.end(d.bits(3)))
	}
	// The other two codes may have just one codeword, or none. This one may not.
	c, valid := newCode(lengths[:])
	if !valid || len(c.symbols) < 2 {
		d.failAt(CodeLengthLength, start, format.BadCodeLengthCode)
	}
	return c
}

// codeLengths reads the lengths of both codes as one list, so a run may cross
// from one code to the other.
func (d *decoder) codeLengths(third *code, count int) (lengths []uint8) {
	for len(lengths) < count && d.err == nil {
		d.begin(CodeLengths)
		run := huffman.Run{Symbol: uint8(d.symbol(third))}
		run.Extra = uint8(d.bits(run.ExtraBits()))
		length := run.Symbol
		switch {
		case run.Symbol > huffman.RepeatPrevious:
			length = 0
		case run.Symbol == huffman.RepeatPrevious && len(lengths) == 0:
			d.failAt(CodeLengths, d.field.Bit, format.RepeatWithoutLength)
		case run.Symbol == huffman.RepeatPrevious:
			length = lengths[len(lengths)-1]
		}
		if len(lengths)+run.Count() > count {
			d.failAt(CodeLengths, d.field.Bit, format.RepeatPastEnd)
		}
		d.field.Data = slices.Repeat([]uint8{length}, run.Count())
		lengths = append(lengths, d.field.Data...)
		d.end(int64(run.Extra))
	}
	return lengths
}
