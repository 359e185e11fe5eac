package huffman

import (
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"slices"
)

// A Code is one codeword: the low Len bits of Bits, read from the most
// significant. The zero Code stands for a symbol that has none.
type Code struct {
	Bits uint64
	Len  uint8
}

// String spells the codeword in the order in which it is read, such as "0110".
func (c Code) String() string {
	if c.Len == 0 {
		return ""
	}
	return fmt.Sprintf("%0*b", int(c.Len), c.Bits)
}

// Reversed returns the codeword with its first bit in the least significant
// place. DEFLATE fills each byte from that end, so this is the number that an
// encoder writes (RFC 1951 §3.1.1).
func (c Code) Reversed() uint64 {
	return bits.Reverse64(c.Bits) >> (MaxLength - c.Len)
}

// The two ways in which a set of lengths fails to describe a complete code.
var (
	// ErrOversubscribed means that there are not enough bit patterns to go round.
	ErrOversubscribed = errors.New("huffman: code is over-subscribed")
	// ErrIncomplete means that some bit patterns belong to no symbol.
	ErrIncomplete = errors.New("huffman: code is incomplete")
)

// Canonical assigns codewords to symbols from their lengths alone: shorter
// codewords come first, and those of one length count up in symbol order
// (RFC 1951 §3.2.2). That is why a stream need carry only the lengths.
//
// The code may be incomplete, but not over-subscribed. To decode it use [TreeOf]
// or [NewTable], and not [NewTree], whose paths are other codewords.
func Canonical(lengths []uint8) ([]Code, error) {
	return AppendCanonical(nil, lengths)
}

// AppendCanonical is like [Canonical], but appends the codewords to dst.
func AppendCanonical(dst []Code, lengths []uint8) ([]Code, error) {
	var perLength census
	longest, _, err := perLength.take(lengths)
	if err != nil {
		return dst, err
	}
	var next [MaxLength + 1]uint64
	for length := 1; length < longest; length++ {
		next[length+1] = (next[length] + uint64(perLength[length])) << 1
	}
	dst = slices.Grow(dst, len(lengths))
	codes := dst[len(dst):][:len(lengths)]
	clear(codes)
	for start, group := range usedGroups(lengths) {
		for i, length := range group {
			codes[start+i] = Code{next[length], length}
			next[length] += (uint64(length) + 255) >> 8 // 1, but 0 for a symbol with no codeword
		}
	}
	return dst[:len(dst)+len(lengths)], nil
}

// Validate reports whether lengths describe a complete prefix code, in which
// every bit pattern leads to exactly one symbol. If not, the error wraps
// [ErrOversubscribed] or [ErrIncomplete]. As in RFC 1951 §3.2.7, two incomplete
// codes pass: the empty one, and a single codeword of one bit.
func Validate(lengths []uint8) error {
	var perLength census
	longest, complete, err := perLength.take(lengths)
	if err != nil || complete || longest <= 1 {
		return err
	}
	return fmt.Errorf("%w: some patterns of %d bits belong to no symbol", ErrIncomplete, longest)
}

// take counts the codewords of each length and checks that they fit.
func (c *census) take(lengths []uint8) (longest int, complete bool, err error) {
	for start, group := range usedGroups(lengths) {
		for i, length := range group {
			if length > MaxLength {
				return 0, false, fmt.Errorf("huffman: symbol %d has length %d, above the maximum of %d", start+i, length, MaxLength)
			}
			c[length]++
		}
	}
	for longest = MaxLength; longest > 0 && c[longest] == 0; {
		longest--
	}
	// Each pattern left free at one length splits into two at the next. Once
	// they outnumber the symbols, how many there are no longer matters.
	free := int64(1)
	for length := 1; length <= longest; length++ {
		free = 2*min(free, int64(len(lengths))+1) - int64(c[length])
		if free < 0 {
			return 0, false, fmt.Errorf("%w: too many codewords of %d bits or fewer", ErrOversubscribed, length)
		}
	}
	return longest, free == 0, nil
}

// usedGroups yields lengths eight at a time, with the first one's index, and
// leaves out groups that are all zero. A short message uses few symbols, and
// this passes over the rest without a hard-to-predict branch on each.
func usedGroups(lengths []uint8) iter.Seq2[int, []uint8] {
	return func(yield func(int, []uint8) bool) {
		for start := 0; start < len(lengths); start += 8 {
			group := lengths[start:min(start+8, len(lengths))]
			if (len(group) < 8 || binary.LittleEndian.Uint64(group) != 0) && !yield(start, group) {
				return
			}
		}
	}
}
