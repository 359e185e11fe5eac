package inflate

import (
	"io"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/source"
)

// A Stream decodes into a buffer that starts small, since many streams are. At
// full size, sliding the window to its front recopies a third of the output.
const (
	firstBufferSize = 4 << 10
	fullBufferSize  = 4 * format.WindowSize
)

// A Stream decodes a DEFLATE stream from a Source, piece by piece, in bounded
// memory. The zero value is ready for Reset.
type Stream struct {
	decoder
	src    *source.Source
	buffer []byte // the window, then room for the next piece
	own    []byte // the usual buffer, while that is a borrowed one
}

// Reset starts on the stream that comes next in src. Matches may reach back
// into dict, which is copied.
func (z *Stream) Reset(src *source.Source, dict []byte) {
	z.reset()
	z.src = src
	z.giveBack()
	dict = dict[max(0, len(dict)-format.WindowSize):]
	if len(z.buffer) < len(dict)+firstBufferSize {
		z.buffer = make([]byte, len(dict)+firstBufferSize)
	}
	z.written = copy(z.buffer, dict)
}

// Borrow has z decode into buffer[format.WindowSize:], each piece right after
// the last, until that is nearly full or z is Reset. It spares a copy to a caller
// who keeps the output. The start of buffer is for the window.
func (z *Stream) Borrow(buffer []byte) {
	window := z.Window()
	z.giveBack()
	z.own, z.buffer = z.buffer, buffer[format.WindowSize-len(window):]
	z.written = copy(z.buffer, window)
}

func (z *Stream) giveBack() {
	if z.own != nil {
		z.buffer, z.own = z.own, nil
	}
}

// Err returns the error that Next has returned, if any.
func (z *Stream) Err() error { return z.err }

// Window returns the output that later matches can refer to.
func (z *Stream) Window() []byte {
	return z.buffer[max(0, z.written-format.WindowSize):z.written]
}

// Next decodes a piece of output, which is valid until the next call. If hint
// is not 0, the piece is at most one match longer than that. The last piece may
// come with the error: io.EOF after the final block, io.ErrUnexpectedEOF, a
// *DataError, or the source's own.
//
// Next waits for input only while it has no output to return. The exception is
// a bytewise source, where any byte might mean a wait: there it returns at the
// end of each block.
func (z *Stream) Next(hint int) ([]byte, error) {
	if z.err != nil {
		return nil, z.err
	}
	z.makeRoom()
	start := z.written
	z.out = z.buffer
	if hint > 0 && hint < len(z.buffer)-start-format.MaxMatch {
		z.out = z.buffer[:start+hint+format.MaxMatch]
	}
	for more := true; more && z.err == nil; {
		switch z.withInput(z.run) {
		case needInput:
			if z.readErr == nil && z.written > start && z.src.Buffered() == 0 {
				more = false
			} else {
				z.awaitInput()
			}
		case needRoom:
			more = false
		case blockEnded:
			more = z.written == start || z.src.ByteReader() == nil
		case ended:
			z.err = io.EOF
		}
	}
	z.src.Release()
	return z.buffer[start:z.written], z.err
}

// withInput runs step on the bytes that the source has at hand.
func (z *Stream) withInput(step func() outcome) outcome {
	z.in, z.pos, z.offset, z.bytewise = z.src.View(), 0, z.src.Offset(), nil
	if len(z.in) == 0 {
		z.bytewise = z.src.ByteReader()
	}
	start := z.offset
	result := step()
	z.src.Skip(z.pos)
	z.src.Count(z.offset - start)
	z.in, z.pos, z.offset = nil, 0, z.src.Offset()
	return result
}

// awaitInput waits for the source to have bytes, or else sets the error.
func (z *Stream) awaitInput() {
	if z.err = z.readErr; z.err == nil {
		sure := 1
		if z.phase == storedBytes {
			sure = z.storedLeft
		}
		z.err = z.src.Fill(sure)
	}
	if z.err == io.EOF {
		z.err = io.ErrUnexpectedEOF
	}
}

// makeRoom sees to it that the buffer has space for at least a few matches.
func (z *Stream) makeRoom() {
	if len(z.buffer)-z.written >= firstBufferSize/2 {
		return
	}
	window := z.Window()
	if z.giveBack(); len(z.buffer) < fullBufferSize {
		z.buffer = make([]byte, min(4*max(len(z.buffer), len(window)), fullBufferSize))
	}
	z.written = copy(z.buffer, window)
}
