package huffman

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestBitStringsComeBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[01]{0,70}`).Draw(t, "bits")
		packed, bits, err := ParseBits(" " + strings.ReplaceAll(text, "01", "0_1\n"))
		if got := FormatBits(packed, bits); got != text || err != nil {
			t.Fatalf("got %q, %v", got, err)
		}
		code, err := ParseCode(text)
		if tooLong := len(text) > MaxLength; tooLong != (err != nil) || !tooLong && code.String() != text {
			t.Fatalf("got the codeword %q, %v", code, err)
		}
	})
}

func TestBitStringEdges(t *testing.T) {
	if _, err := ParseCode("012"); err == nil || !strings.Contains(err.Error(), "'2', at position 2") {
		t.Errorf("got %v", err)
	}
	if got := FormatBits([]byte{0xa0}, 99) + FormatBits([]byte{1}, -1); got != "10100000" {
		t.Errorf("got %q", got)
	}
}
