// Package piecereader turns a decoder that produces pieces of output into the Read
// and WriteTo of a Reader, with an output limit and an error that sticks.
//
// Programs lean on where the standard library's Read returns: at a flush, at the
// end of the stream, and each time that its window is full. They take one Read for
// a whole message, or read its exact length and expect the flush marker or trailer
// to be consumed with it. So Read joins and cuts pieces to end at those places.
package piecereader

import (
	"errors"
	"io"
	"math"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/lookahead"
)

// ErrTooLarge means that the output would pass the limit set for it.
var ErrTooLarge = errors.New("deflate: decompressed data is larger than the limit")

// A Reader hands out what a Producer decodes.
type Reader struct {
	// These are options, which Reset leaves alone.
	MaxSize   int64 // 0 means no limit
	Resumable bool  // the source's errors do not stick

	producer Producer
	src      *lookahead.Source
	pending  []byte
	fresh    bool  // pieceUsed has yet to be called for it
	pause    Pause // after pending
	err      error // due once pending is empty
	stalled  bool  // and does not stick
	offset   int64
	origin   int64 // the offset at which the window was empty
}

// Reset starts on what p decodes from src.
func (r *Reader) Reset(p Producer, src *lookahead.Source) {
	*r = Reader{MaxSize: r.MaxSize, Resumable: r.Resumable, producer: p, src: src}
}

// Preset says that the stream starts with a dictionary in its window.
func (r *Reader) Preset(dictSize int) { r.origin = -int64(min(dictSize, format.WindowSize)) }

// Offset returns how many bytes have been handed out.
func (r *Reader) Offset() int64 { return r.offset }

// Fail drops any pending output and makes err the result of all further reads.
func (r *Reader) Fail(err error) { r.pending, r.err, r.stalled = nil, err, false }

// Err returns the error that ends the stream, io.EOF included, once it is known.
func (r *Reader) Err() error { return r.err }

// windowRoom returns how many more bytes fill the standard library's window.
func (r *Reader) windowRoom() int {
	return format.WindowSize - int((r.offset-r.origin)&(format.WindowSize-1))
}

// fetch gets the next piece: stepwise for a Read, whose room is into.
func (r *Reader) fetch(stepwise bool, into []byte) {
	request, room := Request{Stepwise: stepwise}, int64(math.MaxInt64)
	if r.MaxSize > 0 {
		room = r.MaxSize - r.offset
	}
	if stepwise {
		request.Hint = r.windowRoom()
	}
	if room < math.MaxInt32/2 && (!stepwise || int(room) < request.Hint) {
		request.Hint = int(room) + 1 // one byte more shows whether the limit is passed
	}
	request.Into = into[:min(len(into), request.Hint)]
	r.pending, r.pause, r.err = r.producer.Produce(request)
	r.stalled = r.Resumable && r.src.Failed()
	if int64(len(r.pending)) > room {
		r.pending, r.err = r.pending[:room], ErrTooLarge
	}
	if r.pause == MemberEnded {
		r.origin = r.offset + int64(len(r.pending))
	}
	r.fresh = true
}

// advance hands out n bytes.
func (r *Reader) advance(n int) {
	r.pending = r.pending[n:]
	r.offset += int64(n)
}

// pieceUsed lets the producer rest, if it paused for long after the last piece.
func (r *Reader) pieceUsed() {
	over := r.err != nil && !r.stalled
	if r.fresh && (over || r.err == nil && r.pause >= Flushed) {
		r.producer.Rest(over)
	}
	r.pending, r.fresh = nil, false
}

// begin readies r for a call of Read or WriteTo.
func (r *Reader) begin() {
	if r.stalled {
		r.err, r.stalled = nil, false
	} else if r.producer == nil && r.err == nil {
		r.err = errors.New("deflate: Read on a Reader that has no input: call Reset first")
	}
}

// fill decodes until there is output or an error, and reports whether there is output.
func (r *Reader) fill(stepwise bool, into []byte) bool {
	for len(r.pending) == 0 {
		if r.pieceUsed(); r.err != nil {
			return false
		}
		r.fetch(stepwise, into)
	}
	return true
}

// Read implements io.Reader. The stream's error comes with its last bytes, so a
// caller that reads exactly the expected length still learns of a bad checksum.
func (r *Reader) Read(p []byte) (n int, err error) {
	if len(r.pending) == 0 {
		r.begin()
		r.fill(true, p)
	}
	room := r.windowRoom()
	p = p[:min(len(p), room)]
	for {
		copied := copy(p[n:], r.pending)
		n += copied
		if r.advance(copied); len(r.pending) > 0 {
			return n, nil
		}
		r.pieceUsed()
		if r.err != nil || !r.goesOn(n == len(p), n == room) {
			return n, r.err
		}
		r.fetch(true, p[n:])
	}
}

// goesOn reports whether a Read that has output is to decode further.
func (r *Reader) goesOn(callerFull, windowFull bool) bool {
	switch r.pause {
	case Ready:
		return true
	case MoreData:
		return !callerFull
	case MayWait:
		return !windowFull
	case Dry:
		// A caller who wants more will come back, and need not wait for this. One
		// who has all that was asked for may not, so the end has to be found now.
		return callerFull && !windowFull
	}
	return false
}

// WriteTo implements io.WriterTo. What w does not accept stays pending.
func (r *Reader) WriteTo(w io.Writer) (int64, error) {
	if w == nil {
		return 0, errors.New("deflate: the destination to write to is nil")
	}
	start := r.offset
	for r.begin(); r.fill(false, nil); {
		n, err := w.Write(r.pending)
		r.advance(min(max(n, 0), len(r.pending)))
		if err == nil && len(r.pending) > 0 {
			err = io.ErrShortWrite
		}
		if err != nil {
			return r.offset - start, err
		}
	}
	if r.err == io.EOF {
		return r.offset - start, nil
	}
	return r.offset - start, r.err
}
