package deflate

import (
	"encoding/binary"
	"slices"
)

// A bitWriter fills each byte from its least significant end (RFC 1951 §3.1.1).
// Every write stores a whole word and keeps the bytes that are complete, which
// needs no branch, but does need room reserved beforehand.
type bitWriter struct {
	out   []byte // the complete bytes
	bits  uint64 // the start of the next one
	count uint   // of bits; below 8
}

// wordSize is how far past the complete bytes a write may store.
const wordSize = 8

// reserve makes room for that many more bits.
func (w *bitWriter) reserve(bits int64) {
	w.out = slices.Grow(w.out, int(bits/8)+2+wordSize)
}

// write appends the n low bits of value, at most 56; the rest must be zero.
func (w *bitWriter) write(value uint64, n uint) {
	bits, count, at := w.bits|value<<(w.count&7), w.count+n, len(w.out)
	binary.LittleEndian.PutUint64(w.out[at:at+wordSize], bits)
	w.out, w.bits, w.count = w.out[:at+int(count/8)], bits>>(count&56), count%8
}

// align pads with zeros to the end of the byte.
func (w *bitWriter) align() { w.write(0, -w.count%8) }
