package entropy

import (
	"math"
	"testing"
)

func inBits(cost uint64) float64 { return float64(cost) / (1 << FractionBits) }

func TestLog2IsClose(t *testing.T) {
	for n := uint64(1); n < 1<<62; n += 1 + n/1000 {
		if got, want := inBits(Table().Log2(n)), math.Log2(float64(n)); math.Abs(got-want) > 0.001 {
			t.Fatalf("Log2(%d) = %f, want %f", n, got, want)
		}
	}
}

func TestEntropy(t *testing.T) {
	cost, used := OfSum([]uint64{25, 25, 0, 0, 10}, []uint64{25, 0, 0, 15, 0})
	if math.Abs(inBits(cost)-174.27) > 0.05 || used != 4 {
		t.Errorf("OfSum = %f bits for %d symbols, want 174.27 for 4", inBits(cost), used)
	}
}
