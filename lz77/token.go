package lz77

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/gzx/gzx/internal/format"
)

// The limits that DEFLATE puts on a match (RFC 1951 §3.2.5).
const (
	MinLength   = format.MinMatch
	MaxLength   = format.MaxMatch
	MaxDistance = format.WindowSize
)

// A Token is a literal byte, or a match: "copy so many bytes from so far back".
// Make one with [Literal] or [Match]; how it is packed may change.
type Token uint32

const invalidToken = ^Token(0)

// Literal returns the token for the byte b.
func Literal(b byte) Token { return Token(b) }

// Match returns the token that copies length bytes, starting distance bytes
// back. The length may exceed the distance; the copy then repeats itself.
// If either is out of range the token is not [Token.Valid], and whatever is
// given it returns an error.
func Match(length, distance int) Token {
	if length < MinLength || length > MaxLength || distance < 1 || distance > MaxDistance {
		return invalidToken
	}
	return match(length, distance)
}

// match is Match for values known to be in range.
func match(length, distance int) Token {
	return Token(format.TokenMatch+length-MinLength) |
		Token(distance-1)<<format.TokenDistShift |
		Token(distSymbol(distance)+1)<<format.TokenSymbolShift
}

// distSymbol returns the symbol for a distance. There are two symbols for each
// number of extra bits, told apart by the bit above those (RFC 1951 §3.2.5).
func distSymbol(distance int) int {
	extraBits := bits.Len32(uint32(distance-1)|2) - 2
	return 2*extraBits + (distance-1)>>(extraBits&31)
}

// IsMatch reports whether t is a match rather than a literal.
func (t Token) IsMatch() bool { return t&format.TokenMatch != 0 }

// Byte returns a literal's byte, and 0 for a match.
func (t Token) Byte() byte {
	if t.IsMatch() {
		return 0
	}
	return byte(t)
}

// Length returns how many bytes t stands for: 1 for a literal.
func (t Token) Length() int {
	if !t.IsMatch() {
		return 1
	}
	return int(byte(t)) + MinLength
}

// Distance returns how far back a match starts, and 0 for a literal.
func (t Token) Distance() int {
	if !t.IsMatch() {
		return 0
	}
	return int(t>>format.TokenDistShift&format.TokenDistMask) + 1
}

// Valid reports whether t is a literal, or a match within DEFLATE's limits.
func (t Token) Valid() bool {
	if !t.IsMatch() {
		return t == Literal(byte(t))
	}
	return t == match(t.Length(), t.Distance())
}

// String shows a literal as a quoted character and a match as <length,distance>.
func (t Token) String() string {
	switch {
	case !t.Valid():
		return "<invalid>"
	case t.IsMatch():
		return fmt.Sprintf("<%d,%d>", t.Length(), t.Distance())
	case t.Byte() >= 0x80:
		return fmt.Sprintf(`'\x%02x'`, t.Byte())
	}
	return strconv.QuoteRuneToASCII(rune(t.Byte()))
}

// Format prints tokens as one line of ASCII, such as "blah <9,5>!". Literals
// stand as themselves, except that '<', '\' and bytes that do not print are
// escaped with a backslash.
func Format(tokens []Token) string {
	var line strings.Builder
	for _, t := range tokens {
		switch {
		case !t.Valid() || t.IsMatch():
			line.WriteString(t.String())
		case t.Byte() == '<':
			line.WriteString(`\<`)
		case t.Byte() == '\'':
			line.WriteByte('\'')
		default:
			line.WriteString(strings.Trim(t.String(), "'"))
		}
	}
	return line.String()
}
