package inflate

import "math"

// A stop is an exact place at which a Stream pauses: between two tokens, stored
// bytes or blocks, or after a block's header. Where that is depends on the stream
// alone, and not on how its input and output are buffered.
type stop struct {
	set   bool
	bytes int   // of output until then
	bit   int64 // of input
}

// StopAfter has Next pause at the first place where n more bytes have been
// decoded, and return empty pieces from then on. It outlasts Reset.
func (z *Stream) StopAfter(n int) { z.stop = stop{true, n, math.MaxInt64} }

// StopAt is like StopAfter, for the first place at or after a bit of the input.
func (z *Stream) StopAt(bit int64) { z.stop = stop{true, math.MaxInt, bit} }

// Allows reports whether n bytes of output end before the place that StopAfter set.
func (z *Stream) Allows(n int) bool { return !z.stop.set || n < z.stop.bytes }

// Bit returns the position of the next bit to be decoded.
func (z *Stream) Bit() int64 { return 8*z.src.Offset() - int64(z.count) }

// AfterStored reports whether the last block begun on the way to a stop is stored.
func (z *Stream) AfterStored() bool { return z.tables == nil }

// runToStop is run, kept short of the stop; from there it takes single steps.
func (z *Stream) runToStop() (result outcome) {
	if z.stop.bytes <= 0 || z.position() >= z.stop.bit {
		return needRoom
	}
	if z.phase == blockHeader {
		z.tables = nil // for AfterStored
	}
	in, out, before := z.in, z.out, z.written
	safeBytes := (z.stop.bit-1)/8 - z.offset // those before the one with the last bit
	near := safeBytes < 0
	if !near {
		z.in = in[:min(int64(len(in)), safeBytes)]
		z.out = out[:before+min(len(out)-before, z.stop.bytes-1)]
		result = z.run()
		near = result == needInput && len(z.in) < len(in) || result == needRoom && len(z.out) < len(out)
		z.in, z.out = in, out
	}
	if near {
		result = z.settle(z.singleStep())
	}
	z.stop.bytes -= z.written - before
	return result
}

// singleStep reads one header, stored byte or token.
func (d *decoder) singleStep() outcome {
	switch d.phase {
	case codedTokens:
		return d.decodeCarefully(true)
	case storedBytes:
		if d.written == len(d.out) {
			return needRoom
		}
	default:
		if result := d.readHeader(); result != advanced || d.phase != storedBytes || d.storedLeft > 0 {
			return result
		}
	}
	out := d.out
	d.out = out[:min(len(out), d.written+1)]
	result := d.copyStored()
	if d.out = out; result == needRoom {
		return advanced
	}
	return result
}
