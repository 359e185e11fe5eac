package lz77

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/gzx/gzx/internal/kernel/parse"
)

// vectorSize is how many bytes the kernels compare at once.
const vectorSize = parse.VectorSize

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
		if n == vectorSize && bytes.Equal(here, there) {
			return len(here) // quicker, in a run
		}
	}
	for n < len(here) && here[n] == there[n] {
		n++
	}
	return n
}

// word returns the eight bytes at pos.
func word(data []byte, pos int) uint64 { return binary.LittleEndian.Uint64(data[pos : pos+8 : pos+8]) }

// matchLengthBack is matchLength for the bytes before pos.
func matchLengthBack(data []byte, pos, distance, limit int) int {
	limit = min(limit, pos-distance)
	n := 0
	for ; n+8 <= limit; n += 8 {
		if diff := word(data, pos-n-8) ^ word(data, pos-n-8-distance); diff != 0 {
			return n + bits.LeadingZeros64(diff)/8
		}
	}
	for n < limit && data[pos-n-1] == data[pos-n-1-distance] {
		n++
	}
	return n
}
