package deflate

import (
	"math"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// An ending is how a stretch of output finishes. All three leave it on a byte
// boundary, so that stretches made apart can simply be put end to end.
type ending uint8

const (
	endOfChunk  ending = iota
	endOfFlush         // with an empty stored block: the sync marker 00 00 ff ff
	endOfStream        // with the final block
)

// An encoder compresses one chunk at a time: bytes to tokens, tokens to blocks,
// blocks to bits.
type encoder struct {
	recipe
	matcher         lz77.Parser
	tokens, refined []lz77.Token
	splitter        splitter
	coder           blockCoder
}

// reset readies e for a new chunk. Nothing that it did before affects the output.
func (e *encoder) reset(r *recipe) {
	e.recipe = *r
	if r.form == parsed {
		mustSucceed(e.matcher.Reset(r.parser))
	}
}

// encode appends the blocks for data[start:] to out. What comes before start is
// history: the end of the previous chunk, and this one up to its last Flush.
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
	case e.form == literalsOnly:
		e.writeBlocks(e.splitLiterals(fresh), fresh, final)
	default:
		e.writeBlocks(e.parse(data, start), fresh, final)
	}
	e.finish(end)

	// Each block is no larger than its stored form, but many may together be
	// larger than one stored block. This is what Bound rests on.
	if end != endOfFlush && int64(len(c.out)-len(out))*8 > storedBits(int64(len(fresh)), 0) {
		c.out = c.out[:len(out)]
		c.writeStored(fresh, final)
	}
	out, c.out = c.out, nil
	return out
}

// parse sets e.tokens for data[start:], and returns their blocks.
func (e *encoder) parse(data []byte, start int) []span {
	e.tokens = e.matcher.Parse(e.tokens[:0], data, start)
	if len(e.tokens) == len(data)-start && len(e.tokens) > literalStep && e.blockSearch == joinSpans {
		return e.splitLiterals(data[start:]) // no matches, and bytes are quicker to count
	}
	blocks := e.split()
	for range e.rounds {
		e.refine(blocks, data, start)
		blocks = e.split()
	}
	return blocks
}

func (e *encoder) splitLiterals(data []byte) []span {
	return join(e.splitter.cutLiterals(data, literalStep), typicalHeader.estimate)
}

// split divides e.tokens into blocks, as hard as the recipe says.
func (e *encoder) split() []span {
	guess := typicalHeader
	if e.blockSearch == searchAll {
		guess = smallHeader
	}
	blocks := join(e.splitter.cutTokens(e.tokens, e.splitStep), guess.estimate)
	if e.blockSearch >= shiftEnds {
		shiftBoundaries(blocks, e.tokens, 2*e.splitStep)
	}
	if e.blockSearch == searchAll {
		blocks = join(blocks, e.coder.cheapestPrice)
		shiftBoundaries(blocks, e.tokens, 2*e.splitStep)
	}
	return blocks
}

// refine parses each block again, priced by that block's own codes.
func (e *encoder) refine(blocks []span, data []byte, start int) {
	tokens, refined := e.tokens, e.refined[:0]
	for _, block := range blocks {
		var err error
		refined, err = e.matcher.Refine(refined, data, start, tokens[:block.tokens], e.passes)
		mustSucceed(err)
		tokens, start = tokens[block.tokens:], start+int(block.counts.Bytes)
	}
	e.tokens, e.refined = refined, e.tokens
}

// writeBlocks writes each span as whichever type of block is cheapest. data is
// what the spans stand for.
func (e *encoder) writeBlocks(blocks []span, data []byte, final bool) {
	c, done := &e.coder, 0
	for i, block := range blocks {
		last := final && i == len(blocks)-1
		blockData := data[:block.counts.Bytes]
		prices := e.price(block.counts)
		if kind := prices.Cheapest(); kind == Stored {
			c.writeStored(blockData, last)
		} else {
			table := c.beginCoded(kind, prices, last)
			if e.form == literalsOnly {
				c.writeLiterals(table, blockData)
			} else {
				c.writeTokens(table, e.tokens[done:][:block.tokens])
			}
			c.endCoded(table)
		}
		data, done = data[len(blockData):], done+block.tokens
	}
}

// price is blockCoder.price under the recipe's restrictions.
func (e *encoder) price(counts *lz77.Histogram) Prices {
	maxBits := format.MaxCodeBits
	if e.form == literalsOnly {
		maxBits = maxLiteralBits
	}
	prices := e.coder.price(counts, maxBits)
	if e.blockSearch == searchAll && e.form == parsed {
		code := &e.coder.dynamic
		prices.Dynamic -= code.bits(counts)
		code.search(counts)
		prices.Dynamic += code.bits(counts)
	}
	if e.fixedOnly {
		prices.Dynamic = math.MaxInt64
	}
	return prices
}

// finish brings the output to a byte boundary. Short of the end of the stream,
// only an empty stored block can do that.
func (e *encoder) finish(end ending) {
	c := &e.coder
	switch {
	case end == endOfStream:
		c.reserve(0)
		c.align()
	case end == endOfFlush || c.count != 0:
		c.writeStored(nil, false)
	}
}
