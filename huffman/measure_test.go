package huffman

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"
)

func measureBest(counts []uint64) Measures {
	return must(Measure(counts, must(Lengths(counts, NoLimit))))
}

func TestMeasure(t *testing.T) {
	letters := func(s string) []uint64 { return must(Count([]byte(s), 256)) }
	for _, c := range []struct {
		name             string
		counts           []uint64
		bits, fixed      string
		average, entropy float64
	}{
		{"ABRACADABRA", letters("ABRACADABRA"), "23", "33", 23.0 / 11, 2.0404},
		{"MISSISSIPPI", letters("MISSISSIPPI"), "21", "22", 21.0 / 11, 1.8231},
		{"ABCD", letters("ABCD"), "8", "8", 2, 2},
		{"pangram", letters("the quick brown fox jumps over the lazy dog"), "192", "215", 192.0 / 43, 4.3855},
		{"percentages", []uint64{50, 25, 15, 10}, "175", "200", 1.75, 1.7427},
		{"skewed", []uint64{99, 1}, "100", "100", 1, 0.0808},
		{"empty", nil, "0", "0", 0, 0},
		{"one symbol", letters("AAA"), "3", "3", 1, 0},
		{"overflow", []uint64{1 << 63, 1 << 63}, "18446744073709551616", "18446744073709551616", 1, 1},
	} {
		m := measureBest(c.counts)
		near := func(a, b float64) bool { return math.Abs(a-b) < 0.00005 }
		if m.Bits.String() != c.bits || m.FixedBits.String() != c.fixed ||
			!near(m.Average, c.average) || !near(m.Entropy, c.entropy) || !near(m.Overhead, c.average-c.entropy) {
			t.Errorf("%s: got %+v, want %v %v %v %v", c.name, m, c.bits, c.fixed, c.entropy, c.average)
		}
	}
	for _, lengths := range [][]uint8{{1}, {1, 0}} {
		if _, err := Measure([]uint64{1, 1}, lengths); !errors.Is(err, ErrNoCodeword) {
			t.Errorf("lengths %v: got %v", lengths, err)
		}
	}
}

func TestAverageIsWithinOneBitOfEntropy(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// The counts stay small enough for H+1 to differ from 1 in a float64.
		m := measureBest(rapid.SliceOfN(rapid.Uint64Range(1, 1<<40), 2, 300).Draw(t, "counts"))
		if !(m.Entropy <= m.Average+1e-12 && m.Average < m.Entropy+1) {
			t.Fatalf("entropy %v, average %v", m.Entropy, m.Average)
		}
	})
}

func TestKraftSumAndValidate(t *testing.T) {
	for _, c := range []struct {
		lengths []uint8
		sum     float64
		err     error
	}{
		{[]uint8{1, 2, 3, 3}, 1, nil},
		{[]uint8{1, 1, 2, 3}, 1.375, ErrOversubscribed},
		{[]uint8{2, 2, 2, 3}, 0.875, ErrIncomplete},
		{nil, 0, nil},
		{[]uint8{0, 1}, 0.5, nil},
		{[]uint8{2}, 0.25, ErrIncomplete},
		{[]uint8{1, 1, 64}, 1, ErrOversubscribed},
		{[]uint8{64}, 0x1p-64, ErrIncomplete},
	} {
		if sum, err := KraftSum(c.lengths), Validate(c.lengths); sum != c.sum || !errors.Is(err, c.err) {
			t.Errorf("%v: got %v and %v, want %v and %v", c.lengths, sum, err, c.sum, c.err)
		}
	}
}

func TestCountRefusesStrangers(t *testing.T) {
	for _, c := range []struct{ symbol, size int }{{-1, 4}, {4, 4}, {0, 0}, {0, -1}} {
		if _, err := Count([]int{c.symbol}, c.size); err == nil {
			t.Errorf("%+v was accepted", c)
		}
	}
}
