// Package entropy estimates the cost of symbols in integer arithmetic. The
// encoder's choices rest on it, and floating point would make them, and so the
// output, differ between processors.
package entropy

import (
	"math/bits"
	"sync"
)

// Results are in units of 1/2^FractionBits of a bit.
const FractionBits = 12

const tableBits = 11

// Logs is a table of logarithms.
type Logs [1<<tableBits + 1]uint16

// Table returns the table. It is made on first use, to spare programs that never
// compress. In the top octave each entry is the one before plus the logarithm's
// slope between them; the rest follow by halving.
var Table = sync.OnceValue(func() *Logs {
	table := new(Logs)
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
})

// Log2 returns the base-2 logarithm of n, and 0 for 0.
func (t *Logs) Log2(n uint64) uint64 {
	if n < 1<<tableBits {
		return uint64(t[n])
	}
	shift := uint(bits.Len64(n) - tableBits)
	return uint64(t[(n+1<<(shift-1))>>shift]) + uint64(shift)<<FractionBits
}

// OfSum returns the entropy of all the symbols counted in a and b together, and
// how many different ones there are. The two have the same length.
func OfSum(a, b []uint64) (cost uint64, used int) {
	logs := Table()
	var total, saved uint64
	for i, count := range b[:len(a)] {
		count += a[i]
		total += count
		saved += count * logs.Log2(count)
		used += int(-count >> 63)
	}
	return total*logs.Log2(total) - saved, used
}
