package huffman

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
)

// maxAlphabet has room for every uint32, where memory can be addressed for that.
const maxAlphabet = min(1<<32, math.MaxInt/8)

// Count returns how often each symbol occurs in message, for an alphabet of the
// symbols 0 to size-1. A symbol outside the alphabet is an error, and so is a
// size above 2^32 (2^28-1 where an int has 32 bits): each count takes 8 bytes.
func Count[S Symbol](message []S, size int) ([]uint64, error) {
	if size < 0 {
		return nil, fmt.Errorf("huffman: alphabet size %d is negative", size)
	}
	if size > maxAlphabet {
		return nil, fmt.Errorf("huffman: alphabet size %d is above the maximum of %d; number the symbols that occur first", size, maxAlphabet)
	}
	counts := make([]uint64, size)
	for i, symbol := range message {
		if uint64(symbol) >= uint64(size) {
			return nil, fmt.Errorf("huffman: symbol %d at position %d is outside an alphabet of %d", symbol, i, size)
		}
		counts[symbol]++
	}
	return counts, nil
}

// Entropy returns Shannon's entropy of counts in bits per symbol. No code that
// gives each symbol a codeword of its own averages fewer. It is 0 if fewer than
// two symbols occur.
func Entropy(counts []uint64) float64 {
	var total, entropy float64 // as floats, since the counts may add up to more than 64 bits
	for _, count := range counts {
		total += float64(count)
	}
	for _, count := range counts {
		if count != 0 {
			entropy += float64(count) / total * math.Log2(total/float64(count))
		}
	}
	return entropy
}

// Measures says how well a code suits a message. The totals are exact, however
// large the counts.
type Measures struct {
	Bits      *big.Int // the size of the coded message
	FixedBits *big.Int // its size if the symbols that occur had codewords of one length
	Entropy   float64  // the lower bound, in bits per symbol
	Average   float64  // what the code spends, in bits per symbol
	Overhead  float64  // Average less Entropy
}

// String gives the measures in one line.
func (m Measures) String() string {
	return fmt.Sprintf("%v bits (%v at a fixed width); per symbol %.4f, entropy %.4f, overhead %.4f",
		m.Bits, m.FixedBits, m.Average, m.Entropy, m.Overhead)
}

// Measure weighs a code, given by its lengths, against a message, given by its
// counts. It is an error if a symbol that occurs has no codeword.
func Measure(counts []uint64, lengths []uint8) (Measures, error) {
	var spent, total, term, factor big.Int
	distinct := 0
	for symbol, count := range counts {
		if count == 0 {
			continue
		}
		if symbol >= len(lengths) || lengths[symbol] == 0 {
			return Measures{}, fmt.Errorf("%w: %d", ErrNoCodeword, symbol)
		}
		distinct++
		total.Add(&total, term.SetUint64(count))
		spent.Add(&spent, term.Mul(&term, factor.SetInt64(int64(lengths[symbol]))))
	}
	width := bits.Len(uint(max(1, distinct-1)))
	m := Measures{Bits: &spent, FixedBits: new(big.Int).Mul(&total, big.NewInt(int64(width))), Entropy: Entropy(counts)}
	if distinct > 0 {
		m.Average, _ = new(big.Rat).SetFrac(&spent, &total).Float64()
	}
	m.Overhead = m.Average - m.Entropy
	return m, nil
}

// KraftSum returns the share of all bit patterns that codewords of these lengths
// claim: the sum of 2^-length, leaving out length 0. A prefix code exists if the
// sum is at most 1, and is complete if it is 1. The sum is rounded to a float64;
// [Validate] gives the exact verdict.
func KraftSum(lengths []uint8) float64 {
	sum := 0.0
	for _, length := range lengths {
		if length != 0 {
			sum += math.Ldexp(1, -int(length))
		}
	}
	return sum
}
