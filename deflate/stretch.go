package deflate

// An ending is how a stretch of output finishes. All leave it on a byte
// boundary, so that stretches made apart can simply be put end to end.
type ending uint8

const (
	endOfChunk  ending = iota
	endOfFlush         // with an empty stored block: the sync marker 00 00 ff ff
	endOfStream        // with the final block
	// A stream that has nothing after its last flush ends in that marker once
	// more, made final. WebSocket libraries check for it (RFC 7692 §7.2.1).
	endOfFlushedStream
)

// encode appends the blocks for data[start:] to out. What comes before start is
// history.
func (e *encoder) encode(out, data []byte, start int, end ending) []byte {
	c := &e.coder
	c.bitWriter = bitWriter{out: out}
	fresh, final := data[start:], end == endOfStream
	switch {
	case len(fresh) == 0 && !final:
	case e.form == storedOnly:
		c.writeStored(fresh, final)
	case len(fresh) == 0:
		c.writeEmptyFinal()
	default:
		e.writeRegions(data, start, final)
	}
	e.finish(end)

	// Each block is no larger than its stored form, but many may together be
	// larger than one stored block. This is what Bound rests on.
	if (end == endOfChunk || final) && int64(len(c.out)-len(out))*8 > storedBits(int64(len(fresh)), 0) {
		c.out = c.out[:len(out)]
		c.writeStored(fresh, final)
	}
	out, c.out = c.out, nil
	return out
}

// finish brings the output to a byte boundary. Short of the end of the stream,
// only an empty stored block can do that.
func (e *encoder) finish(end ending) {
	c := &e.coder
	switch {
	case end == endOfStream:
		c.reserve(0)
		c.align()
	case end != endOfChunk || c.count != 0:
		c.writeStored(nil, end == endOfFlushedStream)
	}
}
