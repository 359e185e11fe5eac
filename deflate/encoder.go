package deflate

import (
	"math"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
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

// writeRegions writes the blocks for data[start:].
func (e *encoder) writeRegions(data []byte, start int, final bool) {
	for start < len(data) {
		end := len(data)
		if e.tokens = e.tokens[:0]; e.form == parsed {
			e.tokens, end = e.matcher.ParseRegion(e.tokens, data, start)
		}
		if last := final && end == len(data); len(e.tokens) == 0 {
			e.writeLiteralBlocks(data[start:end], last)
		} else {
			blocks := e.split()
			for range e.rounds {
				e.refine(blocks, data[:end], start)
				blocks = e.split()
			}
			e.writeBlocks(blocks, data[start:end], last)
		}
		start = end
	}
}

// split divides e.tokens into blocks, as hard as the recipe says.
func (e *encoder) split() []span {
	guess := typicalHeader
	if e.blockSearch == searchAll {
		guess = smallHeader
	} else if e.parser.Method == lz77.Fast {
		guess = dearHeader
	}
	step := e.step()
	blocks := join(e.splitter.cutTokens(e.tokens, step), guess.estimate)
	if e.blockSearch >= shiftEnds {
		shiftBoundaries(blocks, e.tokens, 2*step)
	}
	if e.blockSearch == searchAll {
		blocks = join(e.coder.regroup(blocks), e.coder.cheapestPrice)
		shiftBoundaries(blocks, e.tokens, 2*step)
	}
	return blocks
}

// step returns how many of e.tokens make a span.
func (e *encoder) step() int {
	// Where tokens are nearly all literals, each says less about a change. So a
	// chunk has no more spans than it would at four bytes a token, or two.
	most := e.chunkSize() / e.splitStep / 4
	if e.blockSearch == joinSpans {
		return max(e.splitStep, len(e.tokens)/most)
	}
	// Where matches are long and tokens few, finer steps cost little and gain much.
	const minSpans = 16
	return max(min(len(e.tokens)/minSpans, e.splitStep), e.splitStep/4, len(e.tokens)/(2*most))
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
		if e.parser.Method == lz77.Optimal && !block.bare {
			block = e.orLiterals(block, blockData)
		}
		prices := e.price(block)
		if kind := prices.Cheapest(); kind == Stored {
			c.writeStored(blockData, last)
		} else {
			table := c.beginCoded(kind, prices, last)
			if block.bare {
				c.writeLiterals(table, blockData)
			} else {
				c.writeTokens(table, e.tokens[done:][:block.tokens])
			}
			c.endCoded(table)
		}
		data, done = data[len(blockData):], done+block.tokens
	}
}

// orLiterals returns block, or its data as a bare span if that is cheaper. Where
// matches hardly pay, prices that were learned with them can go on favouring them.
func (e *encoder) orLiterals(block span, data []byte) span {
	tokenBits := e.coder.cheapestPrice(block.counts, &noCounts)
	if tokenBits < int64(len(data)) { // a literal has a bit at least
		return block
	}
	var literals lz77.Histogram
	if countLiterals(&literals, data); e.coder.cheapestPrice(&literals, &noCounts) < tokenBits {
		*block.counts, block.bare = literals, true
	}
	return block
}

// price is blockCoder.price under the recipe's restrictions.
func (e *encoder) price(block span) Prices {
	counts, maxBits := block.counts, format.MaxCodeBits
	if block.bare {
		maxBits = maxLiteralBits
	}
	prices := e.coder.price(counts, maxBits)
	if e.blockSearch == searchAll && maxBits == format.MaxCodeBits {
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
