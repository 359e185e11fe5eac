package inflate

import (
	"encoding/binary"

	"github.com/gzx/gzx/internal/format"
)

// A bytewise source takes nothing back, so no byte may be read that could lie past
// the stream, or past a flush. But whatever token comes next, the block's
// end-of-block codeword is still to come. So that many bits can always be held
// beyond a token, and they are nearly always enough to look up the next one.

// sureBits returns how many bits the block's end is certain to take.
func (d *decoder) sureBits() uint {
	sure := uint(format.FixedLitLenLengths[format.EndOfBlock])
	if d.tables == d.dynamic {
		sure = uint(d.header.lengths[format.EndOfBlock])
	}
	if !d.final {
		sure += 3 // every kind of flush sends the next block's BFINAL and BTYPE
	}
	return sure
}

// decodeBytewise is decodeTokens for a bytewise source.
func (d *decoder) decodeBytewise() outcome {
	for d.written < d.enough && d.readErr == nil {
		end := d.enough
		if d.widenIfLong() {
			end = min(end, d.written+4*longBlockBytes)
		}
		if d.bytewiseLoop(end); d.written < end && d.readErr == nil {
			if result := d.decodeCarefully(true); result != advanced {
				return result
			}
		}
	}
	d.bytewise = nil // the bits held may still hold tokens, or the block's end
	return d.decodeCarefully(false)
}

// bytewiseLoop decodes ordinary tokens until out[:end] is written. It stops before
// anything else, and consumes a token's bits only once it has all of them.
func (d *decoder) bytewiseLoop(end int) {
	t, sure := d.tables, d.sureBits()
	rootMask := uint64(1<<t.rootBits-1) % (1 << wideRootBits)
	src := d.bytewise
	bits, count, offset := d.bits, d.count, d.offset
	// topUp reads until n bits, at most 57, are held. All else that the loop needs
	// stays in d, since no register outlives a call.
	topUp := func(n uint) bool {
		for count < n {
			b, err := src.ReadByte()
			if err != nil {
				d.readErr = err
				return false
			}
			bits |= uint64(b) << (count & 63)
			count += 8
			offset++
		}
		return true
	}
	// The lookups read missing bits as zeros. Where one needs more than are held it
	// may be wrong, and is made again with another byte.
	for need := sure; d.written < end && topUp(need); {
		need = sure
		e := t.litLen[bits&rootMask]
		if e&isRare != 0 {
			if e = lookup(t.litLen[:], t.rootBits, bits); e&isRare != 0 && e&isLength == 0 {
				break
			}
		}
		if e&(isLength|isDistance) == 0 {
			if e.width() > count {
				need = count + 1
				continue
			}
			binary.LittleEndian.PutUint16(d.out[d.written:d.written+2], e.literals())
			d.written += e.size()
			bits >>= e.width()
			count -= e.width()
			continue
		}
		length, skip := e.size(), uint(0)
		if e&isLength != 0 {
			length, skip = e.value(bits), e.width()
			e = lookup(t.dist[:], distRootBits, bits>>skip)
		}
		if skip+e.codeBits() > count {
			need = count + 1
			continue
		}
		width := skip + e.width()
		if e&isRare != 0 || !topUp(min(width+sure, 57)) {
			break
		}
		distance, out, at := e.value(bits>>(skip&63)), d.out, d.written
		if distance > at {
			break
		}
		bits >>= width & 63
		count -= width
		if d.written += length; length > 32 || distance < min(length, 16) {
			copyMatch(out, at, length, distance)
			continue
		}
		from, to := out[at-distance:at-distance+32], out[at:at+32]
		piece := [16]byte(from)
		*(*[16]byte)(to) = piece
		piece = [16]byte(from[16:])
		*(*[16]byte)(to[16:]) = piece
	}
	d.bits, d.count, d.offset = bits, count, offset
}
