package huffman

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestCanonicalExampleOfRFC1951(t *testing.T) {
	codes := must(Canonical([]uint8{3, 3, 3, 3, 3, 2, 4, 4}))
	if got := fmt.Sprint(codes); got != "[010 011 100 101 110 00 1110 1111]" {
		t.Errorf("got %s", got)
	}
	if got := codes[6].Reversed(); got != 0b0111 {
		t.Errorf("1110 reversed is %04b", got)
	}
	if _, err := Canonical([]uint8{MaxLength + 1}); err == nil {
		t.Error("a length above the maximum was accepted")
	}
}

func TestCanonicalExistsWhenKraftAllows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lengths := rapid.SliceOfN(rapid.Uint8Max(12), 0, 30).Draw(t, "lengths")
		codes, err := AppendCanonical([]Code{{}}, lengths)
		if errors.Is(err, ErrOversubscribed) != (KraftSum(lengths) > 1) {
			t.Fatalf("Kraft sum %v, error %v", KraftSum(lengths), err)
		}
		if err == nil && (CheckPrefixFree(codes) != nil || !slices.Equal(lengthsOf(codes[1:]), lengths)) {
			t.Fatalf("got %v", codes)
		}
	})
}

func lengthsOf(codes []Code) (lengths []uint8) {
	for _, code := range codes {
		lengths = append(lengths, code.Len)
	}
	return lengths
}
