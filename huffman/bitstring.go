package huffman

import (
	"fmt"
	"strings"
	"unicode"
)

// ParseBits reads a string such as "0 100 111", and returns the bits as [Encode]
// would. White space and underscores may set codewords apart, and are skipped.
func ParseBits(text string) (packed []byte, bits int64, err error) {
	var out bitWriter
	for at, r := range text {
		switch {
		case r == '0' || r == '1':
			out.write(Code{uint64(r - '0'), 1})
		case r != '_' && !unicode.IsSpace(r):
			return nil, 0, fmt.Errorf("huffman: %q, at position %d, is not a bit", r, at)
		}
	}
	return out.packed, out.bits, nil
}

// FormatBits spells the first bits bits of packed, or all if it has fewer, in
// 0s and 1s. It is the reverse of [ParseBits].
func FormatBits(packed []byte, bits int64) string {
	var text strings.Builder
	for at := range min(bits, 8*int64(len(packed))) {
		text.WriteByte('0' + packed[at/8]>>(7-at%8)&1)
	}
	return text.String()
}

// ParseCode reads a codeword such as "0110", spelled as for [ParseBits]. It is
// the reverse of [Code.String].
func ParseCode(text string) (Code, error) {
	packed, bits, err := ParseBits(text)
	if err != nil {
		return Code{}, err
	}
	if bits > MaxLength {
		return Code{}, fmt.Errorf("huffman: a codeword of %d bits is above the maximum of %d", bits, MaxLength)
	}
	in := bitReader{packed: packed}
	return Code{in.peek() >> (MaxLength - bits), uint8(bits)}, nil
}
