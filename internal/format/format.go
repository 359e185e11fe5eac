// Package format holds the numbers and rules of RFC 1951 that the encoder and
// both decoders share.
package format

// Limits on a match (§3.2.5).
const (
	MinMatch   = 3
	MaxMatch   = 258
	WindowSize = 32768
)

// The three alphabets (§3.2.5, §3.2.7).
const (
	EndOfBlock        = 256
	FirstLengthSymbol = 257
	LitLenSymbols     = 286
	DistSymbols       = 30
	CodeLengthSymbols = 19

	MaxCodeBits       = 15 // of a literal, length or distance code
	MaxCodeLengthBits = 7  // of a code in the code-length alphabet
)

// The values of a block's BTYPE field (§3.2.3).
const (
	BlockStored  = 0
	BlockFixed   = 1
	BlockDynamic = 2
)

// MaxStored is the most bytes that one stored block holds (§3.2.4).
const MaxStored = 65535

// Length symbol FirstLengthSymbol+i stands for LengthBase[i] plus a number of
// LengthExtra[i] bits (§3.2.5).
var (
	LengthBase = [29]uint16{
		3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15, 17, 19, 23, 27, 31,
		35, 43, 51, 59, 67, 83, 99, 115, 131, 163, 195, 227, 258,
	}
	LengthExtra = [29]uint8{
		0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2,
		3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 0,
	}
)

// Distance symbol i stands for DistBase[i] plus a number of DistExtra[i] bits
// (§3.2.5).
var (
	DistBase = [DistSymbols]uint16{
		1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 65, 97, 129, 193,
		257, 385, 513, 769, 1025, 1537, 2049, 3073, 4097, 6145, 8193, 12289, 16385, 24577,
	}
	DistExtra = [DistSymbols]uint8{
		0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6,
		7, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13,
	}
)

// LengthIndex[n-MinMatch] is the index in LengthBase of the symbol for length n.
var LengthIndex = func() (index [256]uint8) {
	for i, base := range LengthBase {
		for n := range 1 << LengthExtra[i] {
			index[int(base)+n-MinMatch] = uint8(i)
		}
	}
	return index
}()

// CodeLengthOrder is the order in which a dynamic header lists the lengths of
// the code-length code: the least likely last, where they can be left off (§3.2.7).
var CodeLengthOrder = [CodeLengthSymbols]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

// The code lengths of a fixed block (§3.2.6). Each alphabet has two symbols
// that complete the code and may never occur.
var FixedLitLenLengths, FixedDistLengths = func() (litLen [288]uint8, dist [32]uint8) {
	for symbol := range litLen {
		switch {
		case symbol < 144, symbol >= 280:
			litLen[symbol] = 8
		case symbol < 256:
			litLen[symbol] = 9
		default:
			litLen[symbol] = 7
		}
	}
	for symbol := range dist {
		dist[symbol] = 5
	}
	return litLen, dist
}()
