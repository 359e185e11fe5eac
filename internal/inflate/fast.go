package inflate

import (
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/decode"
)

// What the fast loops need past the place that they have reached.
const (
	inputSlack     = decode.InputSlack
	outputSlack    = decode.OutputSlack
	longMatchSlack = decode.LongMatchSlack
	copyOvershoot  = decode.CopyOvershoot
)

// maxFastOutput bounds the work of one call, since assembly cannot be preempted.
const maxFastOutput = 256 << 10

// A fastResult is why a fast loop stopped.
type fastResult = decode.Result

const (
	fastOutOfSlack = decode.OutOfSlack
	fastEndOfBlock = decode.BlockEnded
	fastInRun      = decode.InRun
	fastFault      = decode.Fault
)

// decodeFast decodes whole tokens from in[:inEnd] to out[:outEnd]. At a fault it
// leaves the decoder where it started, for the careful loop to find the cause.
func (d *decoder) decodeFast(inEnd, outEnd int) (result fastResult) {
	c := decode.Cursor{Bits: d.bits, Count: d.count, Pos: d.pos, Written: d.written}
	if decode.HasLoop && kernel.Enabled {
		t := d.tables.forKernel()
		result = decode.Loop(&c, &t, d.in[:inEnd], d.out[:outEnd])
	} else {
		result = fastLoop(&c, d.tables, d.in[:inEnd], d.out[:outEnd])
	}
	if result != fastFault {
		d.bits, d.count, d.pos, d.written = c.Bits, c.Count, c.Pos, c.Written
	}
	if result == fastInRun {
		d.decodeRun()
		return fastOutOfSlack
	}
	return result
}

func (t *tables) forKernel() decode.Tables {
	return decode.Tables{LitLen: (*uint64)(&t.litLen[0]), Dist: (*uint64)(&t.dist[0]), RootBits: t.rootBits, Style: t.style}
}
