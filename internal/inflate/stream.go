package inflate

import (
	"io"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/lookahead"
	"github.com/gzx/gzx/internal/piecereader"
)

// A Stream decodes a DEFLATE stream from a Source, piece by piece, in bounded
// memory. The zero value is ready for Reset.
type Stream struct {
	decoder
	course
	src     *lookahead.Source
	stalled bool // err is the source's, so decoding can go on

	buffer []byte // the window, then room for the next piece: see window.go
	small  []byte
	large  *[largeBufferSize]byte
	burst  int // output since the last Rest, counted up to a large buffer's worth
}

// Reset starts on the stream that comes next in src. Matches may reach back
// into dict, which is copied.
func (z *Stream) Reset(src *lookahead.Source, dict []byte) {
	z.reset()
	z.course.restart()
	z.src, z.stalled, z.burst = src, false, 0
	z.moveWindow(dict[max(0, len(dict)-format.WindowSize):], z.large != nil)
}

// Prime gives a stream that was just Reset its first bytes, at most two, which
// were consumed from the source to find out its format. No stream is shorter.
func (z *Stream) Prime(first []byte) {
	for _, b := range first {
		z.bits |= uint64(b) << z.count
		z.count += 8
	}
}

// Err returns the error that Next has returned, if any.
func (z *Stream) Err() error { return z.err }

// Next decodes a piece of output, which may be empty and is valid until the next
// call. If hint is not 0, the piece is at most one match longer than that. The
// last piece may come with the error: io.EOF after the final block, or a
// *DataError. The source's own error, with io.ErrUnexpectedEOF for its end, comes
// with no piece, and is not final.
//
// Next waits for input only while it has no output to return. The exception is
// a bytewise source, where any byte might mean a wait: there it returns at the
// end of each block, and after a window's worth.
func (z *Stream) Next(hint int) ([]byte, error) {
	piece, _, err := z.Produce(piecereader.Request{Hint: hint})
	return piece, err
}

// Produce is Next for a piecereader.Reader.
func (z *Stream) Produce(r piecereader.Request) ([]byte, piecereader.Pause, error) {
	if z.stalled {
		z.err, z.stalled = nil, false
	}
	if z.err != nil {
		return nil, piecereader.Ready, z.err
	}
	if z.src.ByteReader() != nil && (r.Hint == 0 || r.Hint > format.WindowSize) {
		r.Hint = format.WindowSize
	}
	bypass := z.canBypass(len(r.Into))
	if bypass {
		z.out, z.written, z.enough = r.Into, 0, 0
	} else {
		z.makeRoom()
		z.enough = len(z.buffer) - format.MaxMatch
		if r.Hint > 0 && r.Hint < z.enough-z.written {
			z.enough = z.written + r.Hint
		}
		z.out = z.buffer[:z.enough+format.MaxMatch]
	}
	start := z.written
	z.summed = start
	pause := z.decodePiece(r.Stepwise)
	z.catchUp()
	z.src.Release()
	piece := z.out[start:z.written]
	z.burst = min(z.burst+len(piece), largeBufferSize)
	if bypass {
		z.out, z.written = nil, 0
	}
	return piece, pause, z.err
}

// decodePiece adds to z.out until there is an error or a reason to pause.
func (z *Stream) decodePiece(stepwise bool) piecereader.Pause {
	for start := z.written; z.err == nil; {
		switch z.advance() {
		case needInput:
			if z.written > start && z.src.Buffered() == 0 {
				return piecereader.Before(z.src, 1)
			}
			z.awaitInput()
		case needRoom:
			if z.phase == storedBytes {
				return piecereader.MoreData
			}
			if z.src.ByteReader() != nil {
				return piecereader.MayWait
			}
			return piecereader.Ready
		case blockEnded:
			if z.written > start && z.src.ByteReader() != nil {
				return piecereader.MayWait
			}
		case flushed, perhapsFlushed:
			if stepwise || z.src.Buffered() == 0 {
				return piecereader.Flushed
			}
		case ended:
			z.err = io.EOF
		case corrupt:
			// Where decoding stopped is not to depend on how the input was cut up.
			z.src.Count(-int64(z.count / 8))
			z.count %= 8
		}
	}
	return piecereader.Ready
}

// withInput runs step on the bytes that the source has at hand.
func (z *Stream) withInput(step func() outcome) outcome {
	z.in, z.pos, z.offset, z.bytewise = z.src.View(), 0, z.src.Offset(), nil
	if len(z.in) == 0 && z.written < z.enough {
		z.bytewise = z.src.ByteReader()
	}
	start := z.offset
	result := step()
	z.src.Skip(z.pos)
	z.src.Count(z.offset - start)
	if z.readErr != nil {
		z.src.Defer(z.readErr)
	}
	z.in, z.pos, z.offset, z.readErr = nil, 0, z.src.Offset(), nil
	return result
}

// awaitInput waits for the source to have bytes, or else sets the error.
func (z *Stream) awaitInput() {
	switch {
	case z.phase == storedBytes && z.src.ByteReader() != nil:
		// These need not pass through the source's view.
		var n int
		n, z.err = z.src.Read(z.out[z.written:min(z.written+z.storedLeft, z.enough)])
		z.written += n
		z.storedLeft -= n
	case z.phase == storedLength:
		z.err = z.src.Fill(4 - int(z.count/8))
	default:
		z.err = z.src.Fill(1)
	}
	z.err, z.stalled = lookahead.CutShort(z.err), z.err != nil
}
