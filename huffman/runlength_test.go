package huffman

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestRuns(t *testing.T) {
	for _, c := range []struct {
		length uint8
		times  int
		want   []Run
	}{
		{8, 12, []Run{{8, 0}, {16, 3}, {16, 2}}}, // RFC 1951 §3.2.7
		{5, 3, []Run{{5, 0}, {5, 0}, {5, 0}}},
		{0, 2, []Run{{0, 0}, {0, 0}}},
		{0, 3, []Run{{17, 0}}},
		{0, 10, []Run{{17, 7}}},
		{0, 11, []Run{{18, 0}}},
		{0, 139, []Run{{18, 127}, {0, 0}}},
	} {
		if got := must(AppendRuns(nil, slices.Repeat([]uint8{c.length}, c.times))); !slices.Equal(got, c.want) {
			t.Errorf("%d times %d: got %v, want %v", c.times, c.length, got, c.want)
		}
	}
}

func TestRunsRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var lengths []uint8
		for _, length := range rapid.SliceOf(rapid.Uint8Max(15)).Draw(t, "lengths") {
			lengths = append(lengths, slices.Repeat([]uint8{length}, rapid.IntRange(1, 300).Draw(t, "times"))...)
		}
		if got := must(ExpandRuns(nil, must(AppendRuns(nil, lengths)))); !slices.Equal(got, lengths) {
			t.Fatalf("got %v, want %v", got, lengths)
		}
	})
}

func TestBadRuns(t *testing.T) {
	if _, err := AppendRuns(nil, []uint8{16}); err == nil {
		t.Error("length 16 was accepted")
	}
	for _, runs := range [][]Run{{{16, 0}}, {{19, 0}}, {{3, 1}}, {{3, 0}, {16, 4}}, {{17, 8}}, {{18, 128}}} {
		if _, err := ExpandRuns([]uint8{1}, runs); err == nil {
			t.Errorf("%v was accepted", runs)
		}
	}
}
