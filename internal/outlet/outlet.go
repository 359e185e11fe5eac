// Package outlet turns a decoder that produces pieces of output into the Read
// and WriteTo of a Reader, with an output limit and an error that sticks.
package outlet

import (
	"errors"
	"io"
	"math"
)

// ErrTooLarge means that the output would pass the limit set for it.
var ErrTooLarge = errors.New("deflate: decompressed data is larger than the limit")

// A Producer decodes a stream piece by piece.
type Producer interface {
	// Next returns a piece that is valid until the next call, an error, or
	// both. The end of the stream is io.EOF. A hint other than 0 says that
	// more bytes than that are of no use.
	Next(hint int) ([]byte, error)
}

// An Outlet hands out what a Producer decodes.
type Outlet struct {
	producer Producer
	pending  []byte
	err      error // due once pending is empty
	offset   int64
	limit    int64
}

// Reset starts a stream that may hold limit bytes, or any number if limit is 0.
func (o *Outlet) Reset(p Producer, limit int64) {
	if limit == 0 {
		limit = math.MaxInt64
	}
	*o = Outlet{producer: p, limit: limit}
}

// Offset returns how many bytes have been handed out.
func (o *Outlet) Offset() int64 { return o.offset }

// Fail drops any pending output and makes err the result of all further reads.
func (o *Outlet) Fail(err error) { o.pending, o.err = nil, err }

// Err returns the error that ends the stream, io.EOF included, once it is known.
func (o *Outlet) Err() error { return o.err }

// fill decodes until there is output or an error.
func (o *Outlet) fill() {
	if o.producer == nil && o.err == nil {
		o.err = errors.New("deflate: Read on a Reader that has no input: call Reset first")
	}
	for len(o.pending) == 0 && o.err == nil {
		room, hint := o.limit-o.offset, 0
		if room < math.MaxInt32/2 {
			hint = int(room) + 1 // one byte more shows whether the limit is passed
		}
		o.pending, o.err = o.producer.Next(hint)
		if int64(len(o.pending)) > room {
			o.pending, o.err = o.pending[:room], ErrTooLarge
		}
	}
}

func (o *Outlet) advance(n int) {
	o.pending = o.pending[n:]
	o.offset += int64(n)
}

// Read implements io.Reader. The stream's error comes with its last bytes, so a
// caller that reads exactly the expected length still learns of a bad checksum.
func (o *Outlet) Read(p []byte) (int, error) {
	if len(p) > 0 {
		o.fill()
	}
	n := copy(p, o.pending)
	o.advance(n)
	if len(o.pending) > 0 {
		return n, nil
	}
	return n, o.err
}

// WriteTo implements io.WriterTo. What w does not accept stays pending.
func (o *Outlet) WriteTo(w io.Writer) (int64, error) {
	start := o.offset
	for o.fill(); len(o.pending) > 0; o.fill() {
		n, err := w.Write(o.pending)
		o.advance(min(max(n, 0), len(o.pending)))
		if err == nil && len(o.pending) > 0 {
			err = io.ErrShortWrite
		}
		if err != nil {
			return o.offset - start, err
		}
	}
	if o.err == io.EOF {
		return o.offset - start, nil
	}
	return o.offset - start, o.err
}
