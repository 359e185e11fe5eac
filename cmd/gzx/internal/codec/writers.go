package codec

import (
	"errors"
	"io"

	"github.com/gzx/gzx/cmd/gzx/internal/options"
)

// A counter counts the bytes written through it, and remembers a failure.
type counter struct {
	dst   io.Writer
	count int64
	head  [3]byte // the first of them
	err   error
}

func (c *counter) Write(p []byte) (n int, err error) {
	copy(c.head[min(c.count, int64(len(c.head))):], p)
	n, c.err = c.dst.Write(p)
	c.count += int64(n)
	return n, c.err
}

// A ProgressWriter is told how much is written to it.
type ProgressWriter func(n int)

func (count ProgressWriter) Write(p []byte) (int, error) {
	count(len(p))
	return len(p), nil
}

var errNotZero = errors.New("a byte is not zero")

// zerosOnly is a Writer that refuses anything else.
type zerosOnly struct{}

func (zerosOnly) Write(p []byte) (int, error) {
	for i, b := range p {
		if b != 0 {
			return i, errNotZero
		}
	}
	return len(p), nil
}

var errRangeEnded = errors.New("the range is complete")

// A window passes on one range of what is written to it. It ends the writing
// only when there is more, so a range that ends with the data gets its checksum.
type window struct {
	dst  io.Writer
	left options.Range
}

func (w *window) Write(p []byte) (int, error) {
	skipped := min(int64(len(p)), w.left.Offset)
	wanted := min(int64(len(p))-skipped, w.left.Length)
	w.left.Offset -= skipped
	w.left.Length -= wanted
	if wanted > 0 {
		if n, err := w.dst.Write(p[skipped : skipped+wanted]); err != nil {
			return int(skipped) + n, err
		}
	}
	if n := int(skipped + wanted); n < len(p) {
		return n, errRangeEnded
	}
	return len(p), nil
}
