package codec

import (
	"bufio"
	"io"

	"github.com/gzx/gzx/cmd/gzx/internal/independent"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/zlibx"
)

// The sizes of the parts of a gzip member: RFC 1952 §2.3.
const (
	fixedHeaderSize = 10
	trailerSize     = 8
)

// osUnix is the header's OS on every system, so that the bytes are the same on all.
const osUnix = 3

// A writer compresses to any of the formats.
type writer interface {
	io.WriteCloser
	Flush() error
	Reset(dst io.Writer)
}

func (c *Coder) newWriter(dst io.Writer) (writer, error) {
	cfg := c.cfg
	opts := deflate.Options{Strategy: cfg.Strategy, Rsyncable: cfg.Rsyncable, Workers: c.workers}
	if cfg.BlockSize > 0 {
		c.apart = independent.NewWriter(cfg.BlockSize, cfg.Level, opts)
	}
	switch cfg.Format {
	case options.Raw:
		return deflate.NewWriterOptions(dst, cfg.Level, opts)
	case options.Zlib:
		return zlibx.NewWriterOptions(dst, cfg.Level, opts)
	case options.BGZF:
		return gzipx.NewBGZFWriter(dst, cfg.Level, opts)
	}
	return gzipx.NewWriterOptions(dst, cfg.Level, opts)
}

// Compress writes in to dst. Only plain gzip has a place for header.
func (c *Coder) Compress(dst io.Writer, in Input, header Header) (result Result, err error) {
	c.begin(in)
	packed := &counter{dst: dst}
	if c.writer == nil {
		c.output = bufio.NewWriterSize(packed, gatherSize)
		w, err := c.newWriter(c.output)
		if err != nil {
			return result, err
		}
		c.writer = w
	}
	c.output.Reset(packed)
	c.writer.Reset(c.output)
	if w, ok := c.writer.(*gzipx.Writer); ok {
		w.Header = gzipx.Header{ModTime: header.ModTime, OS: osUnix}
		w.SetRawName([]byte(header.Name))
		if result.Wrapping = fixedHeaderSize + trailerSize; header.Name != "" {
			result.Wrapping += int64(len(header.Name)) + 1
		}
	}
	if c.apart != nil {
		result.Plain, err = c.compressApart()
	} else if result.Plain, err = c.copyInput(c.writer); err == nil {
		err = c.writer.Close()
	}
	if err == nil {
		err = c.output.Flush()
	}
	result.Packed = packed.count
	return result, err
}

// copyInput writes the rest of the input to dst, each piece as soon as it is read.
func (c *Coder) copyInput(dst io.Writer) (total int64, err error) {
	for {
		if next, err := c.peek(1); len(next) == 0 {
			return total, err
		}
		piece, _ := c.input.Peek(c.input.Buffered())
		n, err := dst.Write(piece)
		if total += int64(n); err != nil {
			return total, err
		}
		_, _ = c.input.Discard(n) // they are buffered
	}
}
