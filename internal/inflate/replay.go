package inflate

import (
	"encoding/binary"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/decode"
)

// A replay is a Block on its way to the output. No match in it may reach before
// the output's start.
type replay struct {
	Block
	decode.ReplayCursor
}

// into adds to out[:written] as much as fits, and returns the new length and
// whether the block is done.
func (r *replay) into(out []byte, written int) (int, bool) {
	c := &r.ReplayCursor
	for c.Written = written; ; c.Sequence++ {
		near := out[:min(len(out), c.Written+maxFastOutput)]
		if decode.HasTokens && kernel.Enabled {
			decode.Replay(c, r.sequences, r.literals, near)
		} else {
			replayFast(c, r.sequences, r.literals, near)
		}
		if c.Sequence == len(r.sequences) {
			return c.Written, true
		}
		s := r.sequences[c.Sequence]
		run := int(s.LiteralEnd - uint16(c.Literal))
		n := copy(out[c.Written:], r.literals[c.Literal:c.Literal+run])
		c.Literal, c.Written = c.Literal+n, c.Written+n
		if n < run || int(s.Length) > len(out)-c.Written {
			return c.Written, false
		}
		copyMatch(out, c.Written, int(s.Length), int(s.Distance))
		c.Written += int(s.Length)
	}
}

// replayFast copies whole sequences while copyOvershoot bytes are left after
// them. It is the twin of decode.Replay.
func replayFast(c *decode.ReplayCursor, sequences []decode.Sequence, literals, out []byte) {
	next, literal, written := c.Sequence, c.Literal, c.Written
	literals, out = literals[:cap(literals)], out[:len(out):len(out)]
	for ; next < len(sequences); next++ {
		s := &sequences[next]
		run, length, distance := int(s.LiteralEnd-uint16(literal)), int(s.Length), int(s.Distance)
		at := written + run
		end := at + length
		if end > len(out)-copyOvershoot {
			break
		}
		*(*[16]byte)(out[written : written+16]) = [16]byte(literals[literal : literal+16])
		if run > 16 {
			copy(out[written:at], literals[literal:])
		}
		from := at - distance
		switch {
		case length <= min(distance, 16):
			piece := [16]byte(out[from : from+16])
			*(*[16]byte)(out[at : at+16]) = piece
		case distance >= 16:
			for ; at < end; at, from = at+16, from+16 {
				piece := [16]byte(out[from : from+16])
				*(*[16]byte)(out[at : at+16]) = piece
			}
		case distance >= 8:
			for ; at < end; at, from = at+8, from+8 {
				binary.LittleEndian.PutUint64(out[at:at+8], binary.LittleEndian.Uint64(out[from:from+8]))
			}
		default:
			// Widen the period to a word, and store it at whole periods.
			word := binary.LittleEndian.Uint64(out[from:from+8]) & (1<<(8*distance&63) - 1)
			for width := 8 * distance; width < 64; width *= 2 {
				word |= word << (width & 63)
			}
			for stride := 8 - 8%distance; at < end; at += stride {
				binary.LittleEndian.PutUint64(out[at:at+8], word)
			}
		}
		literal, written = literal+run, end
	}
	*c = decode.ReplayCursor{Sequence: next, Literal: literal, Written: written}
}
