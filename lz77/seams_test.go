package lz77

import (
	"bytes"
	"testing"

	"github.com/gzx/gzx/internal/sample"
)

func TestShiftedSeamMakesRoomForANearerMatch(t *testing.T) {
	// "abcdefg" is far away, but "abcde" and "fghijk" are both near.
	data := []byte("abcdefg" + string(sample.Letters(5000, "0123456789", 1)) + "abcde-fghijk-" + "abcdefghijk")
	var c chains
	c.prepare(len(data), chainHashWidth, chainHashBits)
	c.extend(data, len(data))
	s := chainSearch{data: data, long: c.links, prices: &typicalPrices}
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
	s := chainSearch{data: data, long: p.long.links, prices: &p.prices.prices}
	s.shiftSeams(tokens, len(data))
	if got, err := Expand(nil, tokens); err != nil || !bytes.Equal(got, data) || cost(tokens) >= before {
		t.Errorf("%d bits became %d; the data is kept: %t, %v", before, cost(tokens), bytes.Equal(got, data), err)
	}
}
