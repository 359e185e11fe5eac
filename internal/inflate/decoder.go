// Package inflate is the fast DEFLATE decoder behind the Readers and one-shot
// calls of deflate, gzipx and zlibx. Package deflate/inspect is its plain twin.
//
// In reading order: bits.go takes bits from bytes, header.go reads a block's
// header, and entry.go and table.go turn its code lengths into look-up tables.
// careful.go decodes tokens with every check; fast.go and fastloop.go do the
// same while the ends of both buffers are far away, and bytewise.go for a source
// that gives a byte at a time. append.go supplies the buffers for data in memory,
// and stream.go and window.go for a stream; bypass.go lets stored bytes skip
// the window, and sum.go keeps zlib's checksum.
//
// The rest serves decoding out of order. checkpoint.go and stop.go start and stop
// at a given bit. find.go finds a block, tokenize.go reads it with no window, and
// replay.go finishes it when course.go gets there. audit.go looks for damage in it.
package inflate

// A phase is the part of the stream that the decoder is about to read.
type phase uint8

const (
	blockHeader phase = iota
	storedLength
	codeCounts
	codeLengthCode
	codeLengths
	storedBytes
	codedTokens
	finished
)

// An outcome is why a step of decoding stopped.
type outcome uint8

const (
	advanced       outcome = iota // to the next phase
	needInput                     // all input is used up
	needRoom                      // the next token does not fit in the output
	blockEnded                    // and another follows
	flushed                       // the same, and it was an empty stored block: a flush marker
	perhapsFlushed                // the input at hand ends as after zlib's partial flush
	ended                         // the final block is complete
	corrupt                       // decoder.err says why
)

// A decoder turns input into output until it runs out of either, and can then
// be given more. It never stops inside a token.
type decoder struct {
	bitReader
	out     []byte // out[:written] is all that matches can refer to
	written int
	enough  int // if not 0, out[enough:] is only there to let a last match fit
	err     error
	runningSum

	phase      phase
	final      bool  // BFINAL
	blockStart int64 // the bit at which this block's header starts
	storedLeft int
	header     dynamicHeader

	tables    *tables // of this block: dynamic, or the shared fixed ones
	dynamic   *tables // allocated when first needed
	longBlock bool    // the last block was long, so a wide table will probably pay
}

// reset readies d for a new stream and keeps its allocations.
func (d *decoder) reset() {
	d.bitReader = bitReader{}
	d.out, d.written, d.err = nil, 0, nil
	d.phase, d.longBlock, d.summing = blockHeader, false, false
}

// run decodes to the end of the current block, or as far as it can.
func (d *decoder) run() outcome {
	inHeader := d.phase < storedBytes
	result := d.readHeader()
	if result == advanced {
		switch {
		case d.phase == finished:
			result = ended
		case d.phase == storedBytes && inHeader && d.storedLeft == 0:
			result = flushed
		case d.phase == storedBytes:
			result = d.copyStored()
		case inHeader && d.atPartialFlush():
			result = perhapsFlushed
		case d.bytewise != nil:
			result = d.decodeBytewise()
		default:
			result = d.decodeTokens()
		}
	}
	return d.settle(result)
}

// settle readies the decoder for what follows a step with this result.
func (d *decoder) settle(result outcome) outcome {
	if result == blockEnded || result == flushed {
		d.phase = blockHeader
		d.longBlock = d.position()-d.blockStart >= 8*longBlockBytes
		if d.final {
			d.phase, result = finished, ended
		}
	}
	// After needInput the bits held are the start of the next field.
	if result != needInput {
		d.unload()
	}
	return result
}

// atPartialFlush reports, just after a header, whether the rest of the input at hand
// could be an empty fixed block. A partial flush sends the whole bytes of one.
func (d *decoder) atPartialFlush() bool {
	return d.tables != d.dynamic && !d.final && d.pos == len(d.in) && d.count <= 7 && d.bits == 0
}

// copyStored passes on the bytes of a stored block (RFC 1951 §3.2.4).
func (d *decoder) copyStored() outcome {
	n := min(d.storedLeft, len(d.in)-d.pos, len(d.out)-d.written)
	if d.written < d.enough {
		n = min(n, d.enough-d.written)
	}
	d.put(d.in[d.pos:][:n])
	d.pos += n
	d.storedLeft -= n
	switch {
	case d.storedLeft == 0:
		return blockEnded
	case d.pos == len(d.in):
		return needInput
	}
	return needRoom
}

// decodeTokens decodes the body of a fixed or dynamic block (RFC 1951 §3.2.5):
// in the fast loop while there is slack, and otherwise with care.
func (d *decoder) decodeTokens() outcome {
	for len(d.in)-d.pos >= inputSlack && len(d.out)-d.written >= outputSlack {
		inEnd, most := len(d.in), maxFastOutput
		if d.catchUp(); d.summing {
			most = maxUnsummed
		}
		if d.widenIfLong() {
			inEnd = min(inEnd, d.pos+longBlockBytes)
		}
		switch d.decodeFast(inEnd, d.written+min(len(d.out)-d.written, most)) {
		case fastEndOfBlock:
			return blockEnded
		case fastFault:
			return d.decodeCarefully(false)
		}
		if result := d.decodeCarefully(true); result != advanced {
			return result
		}
	}
	if d.enough > 0 && d.written > d.enough && len(d.in)-d.pos >= inputSlack {
		return needRoom
	}
	return d.decodeCarefully(false)
}

// widenIfLong gives a block that has proved long the wide table. It reports whether
// that is yet to come, so that the caller should ask again soon.
func (d *decoder) widenIfLong() (later bool) {
	if d.tables.wide() || d.header.hasManyLongestMatches() {
		return false
	}
	if d.position()-d.blockStart < 8*longBlockBytes {
		return true
	}
	d.dynamic.build(d.header.litLen(), d.header.dist(), d.header.longRootBits())
	return false
}
