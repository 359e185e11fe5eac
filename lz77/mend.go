package lz77

import (
	"encoding/binary"
	"math/bits"

	"github.com/gzx/gzx/internal/format"
)

// appendMended appends tokens, which start at data[pos], to dst, and on the way
// stretches matches backwards. A match is often found some bytes after it really
// starts. Where those bytes are literals, or so much of another match that the
// rest of it is better as literals, a token is saved. dst[:fixed] stays as it is.
func appendMended(dst []Token, fixed int, tokens []Token, data []byte, pos int) []Token {
	needed := 1 // equal bytes, to have a chance of swallowing the token before
	for _, t := range tokens {
		length := int(litLenOf[t&format.TokenLitLenMask].length)
		if from := pos - 1 - int(t>>format.TokenDistShift&format.TokenDistMask); from >= 8 {
			// A literal is made to differ at once, to spare a branch on the kind.
			diff := binary.LittleEndian.Uint64(data[pos-8:pos]) ^ binary.LittleEndian.Uint64(data[from-8:from])
			diff |= uint64(^t&format.TokenMatch) << 55
			if bits.LeadingZeros64(diff)/8 >= needed {
				dst, t = swallow(dst, fixed, t, data[:pos])
			}
		}
		dst = append(dst, t)
		pos, needed = pos+length, min(max(1, length-(MinLength-1)), 8)
	}
	return dst
}

// swallow stretches the match t back over the last tokens of dst, which end with
// the bytes before, as far as that saves tokens.
func swallow(dst []Token, fixed int, t Token, before []byte) ([]Token, Token) {
	distance := t.Distance()
	for len(dst) > fixed {
		end := len(before)
		start := end - dst[len(dst)-1].Length()
		cut := end
		for limit := max(start, distance, end-(MaxLength-t.Length())); cut > limit && before[cut-1] == before[cut-1-distance]; {
			cut--
		}
		if cut == end || cut-start >= MinLength {
			break
		}
		dst = dst[:len(dst)-1]
		for _, b := range before[start:cut] {
			dst = append(dst, Literal(b))
		}
		t, before = t+Token(end-cut), before[:cut] // its length is in the low bits
	}
	return dst, t
}
