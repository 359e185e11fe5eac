package inflate

// A Guide is an input that may have tokenized some of the blocks in it.
type Guide interface {
	// Block returns the block that starts held bits before the input's next byte,
	// if that is ready. All its bytes are then at hand, and it stays valid until
	// they are consumed. afterDynamic says whether the last block was dynamic.
	Block(held uint, afterDynamic bool) (Block, bool)
}

// A course is what makes a Stream do other than decode straight on.
type course struct {
	stop      stop
	replay    replay
	replaying bool
	begun     bool // advance has been called since Reset
}

func (c *course) restart() { c.replaying, c.begun = false, false }

// AtStart reports whether nothing has been decoded since Reset.
func (z *Stream) AtStart() bool { return !z.begun }

// InStoredOrFixed reports whether z has stopped inside a block of those types,
// which no search can find.
func (z *Stream) InStoredOrFixed() bool {
	return z.phase == storedBytes || z.phase == codedTokens && z.tables != z.dynamic
}

// advance decodes to the end of the current block, or as far as it can or may.
//
// A block's tokens depend on nothing but its bits. So one that a Guide has read
// from the very bit at which the Stream now is, and that reaches no further back
// than it may, is just what the Stream would find. All else, and so every fault,
// the Stream decodes itself.
func (z *Stream) advance() outcome {
	z.begun = true
	if z.phase == blockHeader && z.src.Lender() != nil {
		z.askGuide()
	}
	switch {
	case z.replaying:
		return z.continueReplay()
	case z.stop.set:
		return z.withInput(z.runToStop)
	}
	return z.withInput(z.run)
}

func (z *Stream) askGuide() {
	guide, ok := z.src.Lender().(Guide)
	if !ok {
		return
	}
	z.src.Release()
	b, ok := guide.Block(z.count, z.tables != nil && z.tables == z.dynamic)
	z.tables = nil // a stored block does not set them
	if ok && (!z.stop.set || z.Allows(b.size())) && !b.reachesBefore(z.written) {
		z.replay, z.replaying = replay{Block: b}, true
		z.phase, z.final, z.blockStart = codedTokens, b.Final, z.Bit()
	}
}

// continueReplay takes the place of decoding. The input moves only at the end.
func (z *Stream) continueReplay() outcome {
	before := z.written
	written, done := z.replay.into(z.out, before)
	z.written, z.stop.bytes = written, z.stop.bytes-(written-before)
	if !done {
		return needRoom
	}
	end := z.blockStart + int64(z.replay.End-z.replay.Start)
	z.replaying = false
	return z.withInput(func() outcome {
		z.pos, z.bits, z.count = int(end/8-z.offset), 0, 0
		z.load()
		z.take(uint(end % 8))
		return z.settle(blockEnded)
	})
}
