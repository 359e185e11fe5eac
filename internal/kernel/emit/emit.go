// Package emit holds the kernels that write tokens and literals as bits. Their
// twins, and the code that fills a Table, are in deflate/emit.go.
//
// A kernel takes whole groups, and at least one. It stores up to eight bytes past
// the last complete one, and the Writer's buffer must have the capacity for that.
package emit

import "github.com/gzx/gzx/internal/format"

// How many tokens, or literals, make a group.
const (
	TokenGroup   = 8
	LiteralGroup = 16
)

// A Table gives the bits to write for each part of a token. A literal's distance
// part is Dist[0], which has no bits, so one formula writes any token.
type Table struct {
	LitLen [format.TokenLitLenMask + 1]Bits // a length's includes its extra bits
	Dist   [32]Dist

	// Dist again, for code without vectors: a distance's codeword and extra bits
	// are the token's upper part, times a scale, plus an offset.
	DistScale, DistOffset [32]uint64
	DistWidth             [32]uint32
}

// Bits is a string of up to 24 bits, above a byte that says how many.
type Bits uint32

func NewBits(value uint32, width uint8) Bits { return Bits(value)<<8 | Bits(width) }

func (b Bits) Value() uint64 { return uint64(b) >> 8 }
func (b Bits) Width() uint   { return uint(b) & 63 }

// A Dist is the codeword of a distance symbol. The extra bits that follow it
// are the low ones of distance-1.
type Dist struct {
	Width     uint8 // with the extra bits
	CodeWidth uint8
	Codeword  uint16
}

// A Writer is the state of deflate's bit writer.
type Writer struct {
	Out   []byte
	Bits  uint64
	Count uint
}

// The layout of a token, for the assembler.
const (
	TokenLitLenMask  = format.TokenLitLenMask
	TokenDistShift   = format.TokenDistShift
	TokenSymbolShift = format.TokenSymbolShift
)
