package ledger

import (
	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// A Token is a literal, a match or some stored bytes, as a file has it.
type Token struct {
	Coding   *Coding // of its block
	Start    int64   // in the data
	Bit      int64   // in the file
	Size     int32
	Distance int32 // 0 unless it is a match

	// First spells a literal or a match's length, and Second its distance.
	First, Second source.Spelling
}

// End returns where the token ends in the data.
func (t *Token) End() int64 { return t.Start + int64(t.Size) }

// IsStored reports whether the token is bytes of a stored block.
func (t *Token) IsStored() bool { return t.Coding.Type == deflate.Stored }

// Cost returns how many bits the token takes.
func (t *Token) Cost() int {
	if t.IsStored() {
		return 8 * int(t.Size)
	}
	return int(t.First.Width + t.Second.Width)
}

// AppendTo appends t, which stands for data, to tokens. Stored bytes become literals.
func (t *Token) AppendTo(tokens []lz77.Token, data []byte) []lz77.Token {
	if t.Distance > 0 {
		return append(tokens, lz77.Match(int(t.Size), int(t.Distance)))
	}
	for _, b := range data {
		tokens = append(tokens, lz77.Literal(b))
	}
	return tokens
}

// Symbols returns a token's symbol in each alphabet. A literal's second is -1.
func Symbols(t lz77.Token) (litLen, dist int) {
	if !t.IsMatch() {
		return int(t.Byte()), -1
	}
	for dist = format.DistSymbols - 1; int(format.DistBase[dist]) > t.Distance(); {
		dist--
	}
	return format.FirstLengthSymbol + int(format.LengthIndex[t.Length()-format.MinMatch]), dist
}

// A Heat grades bits per byte, from cheap to dear.
type Heat uint8

// Heats is how many grades there are.
const Heats = 8

// HeatOf grades a cost in bits per byte.
func HeatOf(perByte float64) (heat Heat) {
	for _, bound := range [Heats - 1]float64{0.5, 1, 2, 3, 4.5, 6, 8} {
		if perByte >= bound {
			heat++
		}
	}
	return heat
}

func (h Heat) String() string {
	return [Heats]string{"under 0.5", "to 1", "to 2", "to 3", "to 4.5", "to 6", "to 8", "8 or more"}[h]
}

// PerByte returns the token's cost for each byte that it stands for.
func (t *Token) PerByte() float64 { return float64(t.Cost()) / float64(t.Size) }
