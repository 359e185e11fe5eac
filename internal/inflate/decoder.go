// Package inflate is the fast DEFLATE decoder behind the Readers and one-shot
// calls of deflate, gzipx and zlibx. Package deflate/inspect is its plain twin.
//
// In reading order: bits.go takes bits from bytes, header.go reads a block's
// header, and entry.go and table.go turn its code lengths into look-up tables.
// careful.go decodes tokens with every check; fast.go and fast_amd64.s do the
// same while the ends of both buffers are far away. stream.go and append.go
// supply the buffers.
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
	advanced   outcome = iota // to the next phase
	needInput                 // all input is used up
	needRoom                  // the next token does not fit in the output
	blockEnded                // and another follows
	ended                     // the final block is complete
	corrupt                   // decoder.err says why
)

// A decoder turns input into output until it runs out of either, and can then
// be given more. It never stops inside a token.
type decoder struct {
	bitReader
	out     []byte // out[:written] is all that matches can refer to
	written int
	err     error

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
	d.phase, d.longBlock = blockHeader, false
}

// run decodes to the end of the current block, or as far as it can.
func (d *decoder) run() outcome {
	result := d.readHeader()
	if result == advanced {
		switch d.phase {
		case storedBytes:
			result = d.copyStored()
		case codedTokens:
			result = d.decodeTokens()
		default:
			result = ended
		}
	}
	if result == blockEnded {
		d.phase = blockHeader
		d.longBlock = d.position()-d.blockStart >= 8*longBlockBytes && d.bytewise == nil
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

// copyStored passes on the bytes of a stored block (RFC 1951 §3.2.4).
func (d *decoder) copyStored() outcome {
	n := copy(d.out[d.written:], d.in[d.pos:min(len(d.in), d.pos+d.storedLeft)])
	d.pos += n
	d.written += n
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
		inEnd := len(d.in)
		if d.tables == d.dynamic && !d.tables.wide() {
			if d.position()-d.blockStart >= 8*longBlockBytes {
				d.dynamic.build(d.header.litLen(), d.header.dist(), wideRootBits)
			} else {
				inEnd = min(inEnd, d.pos+longBlockBytes)
			}
		}
		switch d.decodeFast(inEnd, d.written+min(len(d.out)-d.written, maxFastOutput)) {
		case fastEndOfBlock:
			return blockEnded
		case fastFault:
			return d.decodeCarefully(false)
		}
		if result := d.decodeCarefully(true); result != advanced {
			return result
		}
	}
	return d.decodeCarefully(false)
}
