package inflate

import "github.com/gzx/gzx/internal/adler"

// A runningSum is the Adler-32 of a zlib stream's output. The decoder keeps it,
// since that lets it take in each stretch while it is in the cache, and stored
// bytes as they are copied.
type runningSum struct {
	summing bool
	sum     uint32
	summed  int // out[:summed] is in sum
}

// maxUnsummed is how much the fast loop decodes before the sum catches up.
const maxUnsummed = 64 << 10

// startSum has the output from here on summed, until the next reset.
func (d *decoder) startSum() { d.runningSum = runningSum{true, adler.Initial, d.written} }

// catchUp adds the latest output to the sum, if there is one.
func (d *decoder) catchUp() {
	if d.summing {
		d.sum, d.summed = adler.Update(d.sum, d.out[d.summed:d.written]), d.written
	}
}

// put adds data, for which there is room, to the output.
func (d *decoder) put(data []byte) {
	if d.summing {
		d.catchUp()
		d.sum, d.summed = adler.Copy(d.sum, d.out[d.written:], data), d.written+len(data)
	} else {
		copy(d.out[d.written:], data)
	}
	d.written += len(data)
}

// StartAdler has z keep the Adler-32 of its output from here on, until Reset.
func (z *Stream) StartAdler() { z.startSum() }

// Adler returns the Adler-32 of the pieces since StartAdler.
func (z *Stream) Adler() uint32 { return z.sum }
