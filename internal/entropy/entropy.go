// Package entropy estimates the cost of symbols in integer arithmetic. The
// encoder's choices rest on it, and floating point would make them, and so the
// output, differ between processors.
package entropy

import "math/bits"

// Results are in units of 1/2^FractionBits of a bit.
const FractionBits = 12

const tableBits = 11

// log2Table[n] is Log2(n). In the top octave each entry is the one before plus
// the logarithm's slope between them; the rest follow by halving. It is made at
// start-up, so it has to be quick.
var log2Table = func() (table [1<<tableBits + 1]uint16) {
	const octave, precision = 1 << (tableBits - 1), 40
	const log2OfE = 1586259972792 // times 2^precision
	log := uint64(tableBits-1)<<precision + 1<<(precision-FractionBits-1)
	for n := uint64(octave); n <= 2*octave; n++ {
		table[n] = uint16(log >> (precision - FractionBits))
		log += 2 * log2OfE / (2*n + 1)
	}
	for n := octave - 1; n > 0; n-- {
		table[n] = table[2*n] - 1<<FractionBits
	}
	return table
}()

// Log2 returns the base-2 logarithm of n, and 0 for 0.
func Log2(n uint64) uint64 {
	if n < 1<<tableBits {
		return uint64(log2Table[n])
	}
	shift := uint(bits.Len64(n) - tableBits)
	return uint64(log2Table[(n+1<<(shift-1))>>shift]) + uint64(shift)<<FractionBits
}

// OfSum returns the entropy of all the symbols counted in a and b together, and
// how many different ones there are. The two have the same length.
func OfSum(a, b []uint64) (cost uint64, used int) {
	var total, saved uint64
	for i, count := range b[:len(a)] {
		count += a[i]
		total += count
		saved += count * Log2(count)
		used += int(-count >> 63)
	}
	return total*Log2(total) - saved, used
}

// PerSymbol returns the entropy of one of the symbols counted, and 0 if there
// are none.
func PerSymbol(counts []uint64) uint64 {
	var total, saved uint64
	for _, count := range counts {
		total += count
		saved += count * Log2(count)
	}
	return Log2(total) - saved/max(total, 1)
}
