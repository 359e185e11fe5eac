package huffman

import (
	"cmp"
	"fmt"
	"slices"
)

// A PrefixError names two symbols that a decoder could not tell apart.
type PrefixError struct {
	Short, Long         int  // the symbols
	ShortCode, LongCode Code // their codewords: the first begins, or equals, the second
}

func (e *PrefixError) Error() string {
	return fmt.Sprintf("huffman: codeword %v of symbol %d is a prefix of codeword %v of symbol %d", e.ShortCode, e.Short, e.LongCode, e.Long)
}

// CheckPrefixFree returns a [*PrefixError] if one codeword begins another, and
// some other error if a Code's Bits do not fit its Len.
func CheckPrefixFree(codes []Code) error {
	_, err := dictionaryOrder(codes)
	return err
}

// An entry is a symbol with its codeword.
type entry struct {
	symbol int
	Code
}

// dictionaryOrder sorts the codewords as a dictionary would. A word then comes
// just before those that begin with it, so only neighbours need be compared.
func dictionaryOrder(codes []Code) ([]entry, error) {
	var entries []entry
	for symbol, code := range codes {
		if code.Len > MaxLength || code.Bits>>code.Len != 0 {
			return nil, fmt.Errorf("huffman: symbol %d has bits %#b and length %d, which is no codeword", symbol, code.Bits, code.Len)
		}
		if code.Len != 0 {
			entries = append(entries, entry{symbol, code})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.aligned(), b.aligned()), cmp.Compare(a.Len, b.Len), cmp.Compare(a.symbol, b.symbol))
	})
	for i := 1; i < len(entries); i++ {
		if short, long := entries[i-1], entries[i]; short.begins(long.aligned()) {
			return nil, &PrefixError{short.symbol, long.symbol, short.Code, long.Code}
		}
	}
	return entries, nil
}

// aligned returns the codeword at the top of 64 bits, followed by zeros.
func (c Code) aligned() uint64 { return c.Bits << (MaxLength - c.Len) }

// begins reports whether the top bits of window are the codeword.
func (c Code) begins(window uint64) bool { return window>>(MaxLength-c.Len) == c.Bits }

// TreeOf returns the tree of any prefix code, such as one agreed in advance.
// It has no merges, and its weights are 0. The errors are [CheckPrefixFree]'s.
func TreeOf(codes []Code) (*Tree, error) {
	entries, err := dictionaryOrder(codes)
	if err != nil {
		return nil, err
	}
	t := &Tree{symbols: len(codes)}
	for _, e := range entries {
		place := &t.root
		for left := e.Len; left > 0; left-- {
			if *place == nil {
				*place = &Node{Symbol: -1}
			}
			place = &(*place).Child[e.Bits>>(left-1)&1]
		}
		*place = &Node{Symbol: e.symbol}
	}
	return t, nil
}
