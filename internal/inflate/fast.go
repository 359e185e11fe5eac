package inflate

import (
	"encoding/binary"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
)

// The fast loops load eight bytes at a time and copy more than they keep. In
// return for checking the buffers' ends only once a round, they need slack.
const (
	inputSlack = 16 // two loads
	// Two short matches and the overshoot of a copy.
	outputSlack = 2*maxShortMatch + copyOvershoot
	// The same for the longest match. With less, they stop before a rare entry.
	longMatchSlack = format.MaxMatch + copyOvershoot
	copyOvershoot  = 64

	// maxFastOutput bounds the work of one call, since assembly cannot be preempted.
	maxFastOutput = 256 << 10
)

// A fastResult is why a fast loop stopped.
type fastResult uint8

const (
	fastOutOfSlack fastResult = iota
	fastEndOfBlock
	fastFault // the stream is corrupt, and the cursor is meaningless
)

// A cursor is the part of the decoder that a fast loop advances.
type cursor struct {
	bits    uint64
	count   uint
	pos     int
	written int
}

// decodeFast decodes whole tokens from in[:inEnd] to out[:outEnd]. At a fault it
// leaves the decoder where it started, for the careful loop to find the cause.
func (d *decoder) decodeFast(inEnd, outEnd int) (result fastResult) {
	c := cursor{d.bits, d.count, d.pos, d.written}
	if kernel.Enabled {
		result = fastLoopKernel(&c, d.tables, d.in[:inEnd], d.out[:outEnd], &repeats)
	} else {
		result = fastLoop(&c, d.tables, d.in[:inEnd], d.out[:outEnd])
	}
	if result != fastFault {
		d.bits, d.count, d.pos, d.written = c.bits, c.count, c.pos, c.written
	}
	return result
}

// fastLoop is the fast loop in Go, and the twin of fastLoopKernel.
func fastLoop(c *cursor, t *tables, in, out []byte) fastResult {
	bits, count, pos, written := c.bits, c.count, c.pos, c.written
	in, out = in[:len(in):len(in)], out[:len(out):len(out)]
	rootMask := uint64(1<<t.rootBits-1) % (1 << wideRootBits)
	result := fastOutOfSlack

	for pos <= len(in)-inputSlack && written <= len(out)-outputSlack {
		// One refill gives 56 bits, and a token takes at most 48.
		bits |= binary.LittleEndian.Uint64(in[pos:pos+8]) << (count & 63)
		pos += int(63-count) >> 3
		count |= 56

		e := t.litLen[bits&rootMask]
		if e&(isLength|isDistance|isRare) == 0 {
			// Literals come in runs, and there are bits for three entries.
			for range 3 {
				binary.LittleEndian.PutUint16(out[written:written+2], e.literals())
				written += e.size()
				bits >>= e.width()
				count -= e.width()
				if e = t.litLen[bits&rootMask]; e&(isLength|isDistance|isRare) != 0 {
					break
				}
			}
			continue
		}

		if e&isRare != 0 {
			if written > len(out)-longMatchSlack {
				break
			}
			if e = lookup(t.litLen[:], t.rootBits, bits); e&isLength == 0 {
				bits >>= e.width()
				count -= e.width()
				if e.is(invalid) {
					return fastFault
				}
				if e.is(endOfBlock) {
					result = fastEndOfBlock
					break
				}
				out[written] = byte(e.literals())
				written++
				continue
			}
		}

		length := e.size()
		if e&isLength != 0 {
			length = e.value(bits)
			bits >>= e.width()
			count -= e.width()
			if e = lookup(t.dist[:], distRootBits, bits); e&isRare != 0 {
				return fastFault
			}
		}
		from := written - e.value(bits)
		bits >>= e.width()
		count -= e.width()
		if from < 0 {
			return fastFault
		}

		end := written + length
		switch distance := written - from; {
		case distance >= 16 || distance >= length:
			for ; written < end; written, from = written+16, from+16 {
				piece := [16]byte(out[from : from+16])
				*(*[16]byte)(out[written : written+16]) = piece
			}
		case distance >= 8:
			for ; written < end; written, from = written+8, from+8 {
				binary.LittleEndian.PutUint64(out[written:written+8], binary.LittleEndian.Uint64(out[from:from+8]))
			}
		default:
			// Widen the period to a word, and store it at whole periods.
			word := binary.LittleEndian.Uint64(out[from:from+8]) & (1<<(8*distance&63) - 1)
			for width := 8 * distance; width < 64; width *= 2 {
				word |= word << (width & 63)
			}
			for stride := 8 - 8%distance; written < end; written += stride {
				binary.LittleEndian.PutUint64(out[written:written+8], word)
			}
		}
		written = end
	}
	*c = cursor{bits, count, pos, written}
	return result
}

// A repeatTable tells the kernel how to copy a match at each distance below 32:
// shuffle the period into a 32-byte pattern, and store that at every stride.
type repeatTable struct {
	shuffle [16][32]uint8
	stride  [32]uint8
}

var repeats = func() (r repeatTable) {
	for distance := 1; distance < len(r.stride); distance++ {
		r.stride[distance] = uint8(distance)
		if distance < len(r.shuffle) {
			r.stride[distance] = uint8(32 - 32%distance)
			for i := range r.shuffle[distance] {
				r.shuffle[distance][i] = uint8(i % distance)
			}
		}
	}
	return r
}()
