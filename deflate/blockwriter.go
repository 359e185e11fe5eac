package deflate

import (
	"fmt"
	"io"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/fullwrite"
	"github.com/gzx/gzx/lz77"
)

// A BlockWriter writes a DEFLATE stream from tokens and block types that its
// caller chooses: the way to try out a matcher or a block strategy of your own.
type BlockWriter struct {
	dst    io.Writer
	coder  blockCoder
	window []byte // the data so far, as far back as a match can reach
	err    error
}

// NewBlockWriter returns a BlockWriter that writes to w.
func NewBlockWriter(w io.Writer) *BlockWriter { return &BlockWriter{dst: w} }

// WriteBlock writes tokens as one block of the given type. Matches may reach
// back into earlier blocks. A stored block holds the bytes that the tokens stand
// for, and becomes several blocks if there are more than 65,535.
//
// The last block must be marked final; that also writes the bits that were
// waiting for a whole byte.
//
// If a token is not valid or reaches back before the start of the data,
// WriteBlock returns an error and writes nothing, and can be called again.
func (w *BlockWriter) WriteBlock(tokens []lz77.Token, kind BlockType, final bool) error {
	if w.err != nil {
		return w.err
	}
	if kind > Dynamic {
		return fmt.Errorf("deflate: unknown block type %d", uint8(kind))
	}
	data, err := lz77.Expand(w.window, tokens)
	if err != nil {
		return fmt.Errorf("deflate: block refused: %w", err)
	}

	c := &w.coder
	if kind == Stored {
		c.writeStored(data[len(w.window):], final)
	} else {
		var counts lz77.Histogram
		counts.Add(tokens...)
		table := c.beginCoded(kind, c.price(&counts, format.MaxCodeBits), final)
		c.writeTokens(table, tokens)
		c.endCoded(table)
	}
	if final {
		c.align()
	}
	w.window = data[max(0, len(data)-format.WindowSize):]

	err = fullwrite.Write(w.dst, c.out)
	c.out = c.out[:0]
	if w.err = err; err == nil && final {
		w.err = ErrClosed
	}
	return err
}
