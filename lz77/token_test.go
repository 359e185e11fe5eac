package lz77

import (
	"strings"
	"testing"

	"github.com/gzx/gzx/internal/format"
)

func TestEveryMatchKeepsItsFields(t *testing.T) {
	for distance := 1; distance <= MaxDistance; distance++ {
		length := MinLength + distance%(MaxLength-MinLength+1)
		m := Match(length, distance)
		if !m.Valid() || !m.IsMatch() || m.Length() != length || m.Distance() != distance || m.Byte() != 0 {
			t.Fatalf("Match(%d, %d) = %v", length, distance, m)
		}
		var h Histogram
		h.Add(m)
		for symbol, base := range format.DistBase {
			inRange := distance >= int(base) && distance < int(base)+1<<format.DistExtra[symbol]
			if inRange != (h.Dist[symbol] == 1) {
				t.Fatalf("distance %d: symbol %d counted %d times", distance, symbol, h.Dist[symbol])
			}
		}
	}
}

func TestLengthSymbols(t *testing.T) {
	for length, symbol := range map[int]int{3: 257, 10: 264, 11: 265, 12: 265, 13: 266, 227: 284, 257: 284, 258: 285} {
		var h Histogram
		h.Add(Match(length, 1))
		if h.LitLen[symbol] != 1 || h.Bytes != uint64(length) {
			t.Errorf("length %d is not counted as symbol %d", length, symbol)
		}
	}
}

func TestExpandRefusesBadTokens(t *testing.T) {
	for _, c := range []struct {
		token Token
		want  string
	}{
		{Match(2, 1), "not valid"},
		{Match(259, 1), "not valid"},
		{Match(3, 0), "not valid"},
		{Match(3, MaxDistance+1), "not valid"},
		{Match(-1, -1), "not valid"},
		{Token(1 << 20), "not valid"},
		{Match(3, 1) ^ 1<<25, "not valid"},
		{Match(3, 3), "reaches back"},
	} {
		got, err := Expand([]byte("a"), []Token{Literal('b'), c.token})
		if string(got) != "ab" || err == nil || !strings.Contains(err.Error(), "token 1") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("token %#x: got %q, %v", uint32(c.token), got, err)
		}
		new(Histogram).Add(c.token) // must not panic
	}
}

func TestFormatEscapes(t *testing.T) {
	var tokens []Token
	for _, b := range []byte("a'\"<\\\n\x1b\xff") {
		tokens = append(tokens, Literal(b))
	}
	got := Format(append(tokens, Match(4, 2), Match(0, 0)))
	if want := `a'"\<\\\n\x1b\xff<4,2><invalid>`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
