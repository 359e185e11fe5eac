package inflate

import (
	"encoding/binary"
	"io"
)

// A bitReader takes bits from the least significant end of each byte
// (RFC 1951 §3.1.1).
type bitReader struct {
	in     []byte
	pos    int   // the next byte of in to load
	offset int64 // of in[0] in the whole input

	// The next count bits of the stream, first bit lowest. Any bits above
	// those are zero or are the stream's own, loaded early.
	bits  uint64
	count uint

	bytewise io.ByteReader // if not nil, supplies single bytes once in is used up
	readErr  error         // what bytewise failed with
}

// position returns the offset of the next bit in the whole input.
func (r *bitReader) position() int64 {
	return (r.offset+int64(r.pos))*8 - int64(r.count)
}

// load adds at least one byte to the bits held, which must be fewer than 56,
// and reports whether there was one.
func (r *bitReader) load() bool {
	switch {
	case r.pos+8 <= len(r.in):
		// Load eight bytes but count only the whole ones that fit.
		r.bits |= binary.LittleEndian.Uint64(r.in[r.pos:]) << (r.count & 63)
		r.pos += int(63-r.count) >> 3
		r.count |= 56
		return true
	case r.pos < len(r.in):
		r.bits |= uint64(r.in[r.pos]) << (r.count & 63)
		r.pos++
	case r.bytewise != nil:
		b, err := r.bytewise.ReadByte()
		if err != nil {
			r.readErr = err
			return false
		}
		r.bits |= uint64(b) << (r.count & 63)
		r.offset++
	default:
		return false
	}
	r.count += 8
	return true
}

// need reports whether n bits, at most 56, are held or could be loaded.
func (r *bitReader) need(n uint) bool {
	for r.count < n {
		if !r.load() {
			return false
		}
	}
	return true
}

// take consumes n of the bits held.
func (r *bitReader) take(n uint) int {
	value := int(r.bits & (1<<(n&63) - 1))
	r.bits >>= n & 63
	r.count -= n
	return value
}

// unload puts back the whole bytes that were loaded from in and not used.
func (r *bitReader) unload() {
	n := min(int(r.count/8), r.pos)
	r.pos -= n
	r.count -= uint(n) * 8
	r.bits &= 1<<r.count - 1
}
