package inflate

import (
	"encoding/binary"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel/decode"
)

// fastLoop is the fast loop in Go, and the twin of decode.Loop. Registers are
// scarce here, so it holds no bits from one token to the next, only their place.
func fastLoop(c *decode.Cursor, t *tables, in, out []byte) (result fastResult) {
	if uint(c.Pos) < (c.Count+7)/8 {
		return fastOutOfSlack // the bits held are from an earlier input
	}
	start := c.Pos - int(c.Count+7)/8
	in = in[start:]
	at, written := -c.Count%8, c.Written
	for result == fastOutOfSlack {
		at, written = commonTokens(t, in, out, at, written)
		if int(at/8) > len(in)-inputSlack || written > len(out)-longMatchSlack {
			break
		}
		at, written, result = anyToken(t, in, out, at, written)
	}
	*c = decode.Cursor{Count: -at % 8, Pos: start + int(at+7)/8, Written: written}
	if c.Count > 0 {
		c.Bits = uint64(in[at/8] >> (at % 8))
	}
	return result
}

// bitsAt returns at least 57 bits of in, from a bit on.
func bitsAt(in []byte, at uint) uint64 {
	return binary.LittleEndian.Uint64(in[at/8:at/8+8:at/8+8]) >> (at % 8)
}

// commonTokens decodes until it is out of slack, or meets a token that needs a
// subtable, overlaps itself or is at fault. It calls nothing, and so spills little.
func commonTokens(t *tables, in, out []byte, at uint, written int) (uint, int) {
	const notLiterals = isLength | isDistance | isRare
	in, out = in[:len(in):len(in)], out[:len(out):len(out)]
	if int(at/8) > len(in)-inputSlack {
		return at, written
	}
	rootMask := uint64(1<<t.rootBits-1) % (1 << wideRootBits)
	// Each round looks up the next one's entry before it copies, so that a wrong
	// guess about the copy does not delay that.
	e := t.litLen[bitsAt(in, at)&rootMask]
	for int(at/8) <= len(in)-inputSlack && written <= len(out)-outputSlack {
		bits, to := bitsAt(in, at), pieceAt(out, written)
		if e&notLiterals == 0 {
			// Literals come in runs, and there are bits for three entries.
			n := 0
			for range 3 {
				binary.LittleEndian.PutUint16(to[n&7:], e.literals())
				n, at, bits = n+e.size(), at+e.width(), bits>>e.width()
				if e = t.litLen[bits&rootMask]; e&notLiterals != 0 {
					break
				}
			}
			written += n
			continue
		}

		length, width := e.size(), uint(0)
		if e&isDistance == 0 {
			if e&isLength == 0 {
				break
			}
			length, width, bits = e.value(bits), e.width(), bits>>e.width()
			if e = t.dist[uint8(bits)]; e&isRare != 0 {
				break
			}
		}
		distance := e.value(bits)
		width += e.width()
		e = t.litLen[bits>>e.width()&rootMask]
		from := written - distance
		if from < 0 || distance < length {
			break
		}
		move(to, pieceAt(out, from))
		if length > 32 {
			if written > len(out)-longMatchSlack {
				break
			}
			for done := 32; done < length; done += 32 {
				move(pieceAt(out, written+done), pieceAt(out, from+done))
			}
		}
		at, written = at+width, written+length
	}
	return at, written
}

func pieceAt(out []byte, at int) *[32]byte { return (*[32]byte)(out[at : at+32 : at+32]) }

// move is *to = *from, in pieces that the compiler moves without a call.
func move(to, from *[32]byte) {
	*(*[16]byte)(to[:]) = [16]byte(from[:])
	*(*[16]byte)(to[16:]) = [16]byte(from[16:])
}

// anyToken decodes one entry, or a whole match, given the slack for the longest.
func anyToken(t *tables, in, out []byte, at uint, written int) (uint, int, fastResult) {
	bits := bitsAt(in, at)
	e := lookup(t.litLen[:], t.rootBits, bits)
	length := e.size()
	switch {
	case e&isLength != 0:
		length, at, bits = e.value(bits), at+e.width(), bits>>e.width()
		if e = lookup(t.dist[:], distRootBits, bits); e&isRare != 0 {
			return at, written, fastFault
		}
	case e.is(invalid):
		return at, written, fastFault
	case e.is(endOfBlock):
		return at + e.width(), written, fastEndOfBlock
	case e&isDistance == 0:
		binary.LittleEndian.PutUint16(out[written:], e.literals())
		return at + e.width(), written + length, fastOutOfSlack
	}
	distance, end := e.value(bits), written+length
	from := written - distance
	switch {
	case from < 0:
		return at, written, fastFault
	case distance >= 16:
		for ; written < end; written, from = written+16, from+16 {
			*(*[16]byte)(out[written : written+16]) = [16]byte(out[from : from+16])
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
		for stride := 8 - int(8%uint8(distance)); written < end; written += stride {
			binary.LittleEndian.PutUint64(out[written:written+8], word)
		}
		if distance == 1 && length == format.MaxMatch {
			return at + e.width(), end, fastInRun
		}
	}
	return at + e.width(), end, fastOutOfSlack
}
