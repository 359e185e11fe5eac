package piecereader

import "github.com/gzx/gzx/internal/lookahead"

// A Producer decodes a stream piece by piece.
type Producer interface {
	// Produce returns a piece, which may be empty and is valid until the next
	// call, and then either what lies after it or an error. The end of the stream
	// is io.EOF. After an error of the source's it can be called again.
	Produce(Request) ([]byte, Pause, error)
	// Rest may give back memory. It is called when the last piece has been used
	// and the pause was Flushed or MemberEnded, or the stream is over for good.
	Rest(over bool)
}

// A Request says where a piece is to end at the latest.
type Request struct {
	// Hint, unless 0, allows a piece at most one match longer than that.
	Hint int
	// Stepwise ends a piece at every flush, even if more input is at hand.
	Stepwise bool
	// Into is where the piece will be copied to. If it can, the Producer puts it
	// there itself. It is no longer than Hint.
	Into []byte
}

// PutsOff reports whether a trailer of size bytes is left for the next call, once
// piece has been handed out. It could be long in coming; and a Read is not to take
// it from the source before the last of the data.
func (r *Request) PutsOff(piece []byte, src *lookahead.Source, size int) bool {
	return len(piece) > 0 && (r.Stepwise && len(piece) > len(r.Into) || src.Buffered() < size)
}

// A Pause is what lies after a piece.
type Pause uint8

const (
	Ready       Pause = iota // more can be decoded without waiting
	MoreData                 // and it is sure to be data, not a flush or the end
	MayWait                  // the source has to be asked
	Dry                      // and it has shown that it has no more for now
	Flushed                  // the writer meant the data so far to be delivered
	MemberEnded              // a gzip member is complete, and the next has a new window
)

// Before returns the pause before a step that needs n bytes from src.
func Before(src *lookahead.Source, n int) Pause {
	switch {
	case !src.MayWait(n):
		return Ready
	case src.Dry():
		return Dry
	}
	return MayWait
}
