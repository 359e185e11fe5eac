package lz77

import (
	"bytes"
	"testing"

	"github.com/gzx/gzx/internal/kernel/parse"
	"github.com/gzx/gzx/internal/testkit/sample"
)

func seamSearch(data []byte, p *prices) search {
	s := search{Data: data, Window: MaxDistance, NarrowWidth: 4, Prices: (*parse.Prices)(p)}
	s.Narrow = new(chains).linksFor(&s, 0, len(data), s.NarrowWidth, chainHashBits)
	return s
}

func TestShiftedSeamMakesRoomForANearerMatch(t *testing.T) {
	// "abcdefg" is far away, but "abcde" and "fghijk" are both near.
	data := []byte("abcdefg" + string(sample.Letters(5000, "0123456789", 1)) + "abcde-fghijk-" + "abcdefghijk")
	s := seamSearch(data, &typicalPrices)
	tokens := []Token{Match(7, 5020), Match(4, 12)}
	if s.shiftSeams(tokens, len(data)); Format(tokens) != "<5,13><6,12>" {
		t.Errorf("got %s", Format(tokens))
	}
}

func TestShiftedSeamsKeepTheDataAndCostLess(t *testing.T) {
	data := sample.Log(30_000, 1)
	p := newParser(t, Config{Depth: minDepthForSeams - 1})
	tokens := p.Parse(nil, data, 0)
	before := cost(tokens)
	s := seamSearch(data, &p.prices.prices)
	s.shiftSeams(tokens, len(data))
	if got, err := Expand(nil, tokens); err != nil || !bytes.Equal(got, data) || cost(tokens) >= before {
		t.Errorf("%d bits became %d; the data is kept: %t, %v", before, cost(tokens), bytes.Equal(got, data), err)
	}
}
