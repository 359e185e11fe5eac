package huffman

import (
	"flag"
	"math"
	"math/big"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1951")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

// must is for calls whose failure would be a fault, reported with its stack.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// anyCounts are rich in zeros, in ties and in sums that overflow.
func anyCounts(most int) *rapid.Generator[[]uint64] {
	return rapid.OneOf(
		rapid.SliceOfN(rapid.Uint64Range(0, 4), 0, most),
		rapid.SliceOfN(rapid.Uint64Range(0, 1<<20), 0, most),
		rapid.SliceOfN(rapid.OneOf(rapid.Uint64(), rapid.Uint64Min(1<<62)), 0, most))
}

func occurring(counts []uint64) []uint64 {
	return slices.DeleteFunc(slices.Clone(counts), func(c uint64) bool { return c == 0 })
}

func fibonacci(n int) []uint64 {
	counts := []uint64{1, 1}
	for i := 2; i < n; i++ {
		counts = append(counts, counts[i-1]+counts[i-2])
	}
	return counts
}

func TestLengths(t *testing.T) {
	const most = math.MaxUint64
	for _, c := range []struct {
		counts []uint64
		want   []uint8
	}{
		{nil, nil},
		{[]uint64{0, 0}, []uint8{0, 0}},
		{[]uint64{0, 7}, []uint8{0, 1}},
		{[]uint64{50, 25, 15, 10}, []uint8{1, 2, 3, 3}},
		{[]uint64{1, 1, 1}, []uint8{2, 2, 1}},
		{[]uint64{1, 1, 2, 2}, []uint8{2, 2, 2, 2}},
		{[]uint64{most, most, most, most}, []uint8{2, 2, 2, 2}},
	} {
		if got := must(Lengths(c.counts, NoLimit)); !slices.Equal(got, c.want) {
			t.Errorf("Lengths(%v) = %v, want %v", c.counts, got, c.want)
		}
	}
}

func TestLengthLimit(t *testing.T) {
	counts := fibonacci(8)
	for limit, want := range map[int]int64{NoLimit: 132, 5: 134, 4: 135, 3: 162} {
		lengths := must(Lengths(counts, limit))
		if got := must(Measure(counts, lengths)).Bits.Int64(); got != want {
			t.Errorf("limit %d: %d bits, want %d", limit, got, want)
		}
	}
	for _, limit := range []int{-1, 2, MaxLength + 1} {
		if _, err := Lengths(counts, limit); err == nil {
			t.Errorf("limit %d was accepted", limit)
		}
	}
	if new(Builder).Lengths(make([]uint8, 7), counts, NoLimit) == nil {
		t.Error("too little room was accepted")
	}
}

// cheapest tries every way to give counts lengths of 1 to limit bits that claim
// no more than free patterns of limit bits. It returns nil if there is none.
func cheapest(counts []uint64, limit, free int) (best *big.Int) {
	if len(counts) == 0 {
		return new(big.Int)
	}
	for length := limit; length > 0 && 1<<(limit-length) <= free; length-- {
		if rest := cheapest(counts[1:], limit, free-1<<(limit-length)); rest != nil {
			cost := new(big.Int).SetUint64(counts[0])
			cost.Mul(cost, big.NewInt(int64(length))).Add(cost, rest)
			if best == nil || cost.Cmp(best) < 0 {
				best = cost
			}
		}
	}
	return best
}

func TestLengthsMatchExhaustiveSearch(t *testing.T) {
	var reused Builder
	rapid.Check(t, func(t *rapid.T) {
		counts := rapid.OneOf(anyCounts(6), rapid.SliceOfN(rapid.Uint64Min(1), 5, 6)).Draw(t, "counts")
		for limit := 1; limit <= 5; limit++ { // six symbols never need more
			lengths := make([]uint8, len(counts))
			err := reused.Lengths(lengths, counts, limit)
			want := cheapest(occurring(counts), limit, 1<<limit)
			if (err != nil) != (want == nil) {
				t.Fatalf("limit %d: error %v, but the search finds %v", limit, err, want)
			}
			if err != nil {
				continue
			}
			got := must(Measure(counts, lengths)).Bits
			if got.Cmp(want) != 0 || Validate(lengths) != nil || int(slices.Max(append(lengths, 0))) > limit {
				t.Fatalf("limit %d: lengths %v cost %v, want a complete code costing %v", limit, lengths, got, want)
			}
		}
	})
}

func TestPackageMergeAgreesWithHuffman(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var b Builder
		leaves := b.sortedLeaves(append(anyCounts(200).Draw(t, "counts"), fibonacci(40)...))
		var merged, packed census
		if !b.mergeLightest(&merged, leaves, MaxLength) {
			t.Skip("the limit binds")
		}
		b.packer.packageMerge(&packed, leaves, MaxLength)
		if !slices.Equal(merged[1:], packed[1:]) {
			t.Fatalf("codewords per length: %v by merging, %v by package-merge", merged[1:], packed[1:])
		}
	})
}

func TestBuilderDoesNotAllocate(t *testing.T) {
	var b Builder
	counts, lengths := fibonacci(40), make([]uint8, 40)
	if n := testing.AllocsPerRun(5, func() { _ = b.Lengths(lengths, counts, 15) }); n != 0 || slices.Max(lengths) != 15 {
		t.Errorf("%v allocations, lengths %v", n, lengths)
	}
}
