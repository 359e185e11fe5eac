package lz77

import (
	"encoding/binary"
	"math/bits"
)

// vectorSize is how many bytes the kernels compare at once. They need that many
// after any position that they look at, and leave the rest to their twins.
const vectorSize = 32

// matchLength returns how many bytes at pos, up to limit, equal those that are
// distance earlier.
func matchLength(data []byte, pos, distance, limit int) int {
	here := data[pos:min(pos+limit, len(data))]
	there := data[pos-distance:][:len(here)]
	n := 0
	for ; n+8 <= len(here); n += 8 {
		if diff := binary.LittleEndian.Uint64(here[n:]) ^ binary.LittleEndian.Uint64(there[n:]); diff != 0 {
			return n + bits.TrailingZeros64(diff)/8
		}
	}
	for n < len(here) && here[n] == there[n] {
		n++
	}
	return n
}
