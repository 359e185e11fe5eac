package fuzz

import (
	"bytes"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/gzx/gzx/huffman"
)

// leastCost is the cost of the best code for counts, largest first, with no
// codeword above limit. It shares nothing with package huffman: level by level,
// it tries each number of the free nodes as leaves.
func leastCost(counts []uint64, limit int) uint64 {
	type state struct{ depth, placed, free int }
	memo := map[state]uint64{}
	var least func(s state) uint64
	least = func(s state) uint64 {
		if s.placed == len(counts) {
			return 0
		}
		if s.depth > limit || s.free == 0 {
			return math.MaxUint64 / 2
		}
		cost, ok := memo[s]
		if !ok {
			cost = min(
				counts[s.placed]*uint64(s.depth)+least(state{s.depth, s.placed + 1, s.free - 1}),
				least(state{s.depth + 1, s.placed, min(2*s.free, len(counts)-s.placed)}),
			)
			memo[s] = cost
		}
		return cost
	}
	return least(state{1, 0, 2})
}

// FuzzHuffman builds a code for any counts and limit.
func FuzzHuffman(f *testing.F) {
	f.Add([]byte{1, 1, 2, 3, 5, 8, 13, 21, 0, 0, 0, 200, 255}, byte(4))
	f.Add([]byte{0, 9}, byte(1))
	f.Fuzz(func(t *testing.T, input []byte, limitByte byte) {
		limit := 1 + int(limitByte%15)
		counts := make([]uint64, min(len(input), 320))
		for i := range counts {
			counts[i] = uint64(input[i]&7) << (input[i] >> 3) // from 0 to billions
		}
		used := slices.DeleteFunc(slices.Clone(counts), func(count uint64) bool { return count == 0 })
		lengths, err := huffman.Lengths(counts, limit)
		if tooMany := len(used) > 1<<limit; tooMany != (err != nil) {
			t.Fatalf("%d symbols in %d bits: %v", len(used), limit, err)
		} else if tooMany {
			return
		}

		var cost uint64
		codes := must(huffman.Canonical(lengths))
		taken := map[huffman.Code]bool{}
		for i, code := range codes {
			if int(code.Len) > limit || (code.Len == 0) != (counts[i] == 0) || bits.Len64(code.Bits) > int(code.Len) || code.Len > 0 && taken[code] {
				t.Fatalf("symbol %d, of count %d, has the codeword %q", i, counts[i], code)
			}
			cost, taken[code] = cost+counts[i]*uint64(code.Len), true
		}
		for _, code := range codes {
			for prefix := code; prefix.Len > 1; {
				if prefix = (huffman.Code{Bits: prefix.Bits >> 1, Len: prefix.Len - 1}); taken[prefix] {
					t.Fatalf("%v starts with %v", code, prefix)
				}
			}
		}
		must(0, huffman.Validate(lengths))
		if back := must(huffman.ExpandRuns(nil, must(huffman.AppendRuns(nil, lengths)))); !bytes.Equal(back, lengths) {
			t.Fatalf("the runs of %v expand to %v", lengths, back)
		}
		slices.Sort(used)
		if slices.Reverse(used); len(used) <= 24 && cost != leastCost(used, limit) {
			t.Fatalf("the code costs %d, and the best %d", cost, leastCost(used, limit))
		}
	})
}
