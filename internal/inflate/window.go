package inflate

import (
	"sync"

	"github.com/gzx/gzx/internal/format"
)

// A Stream's buffer holds the window and then room for output. When the room is
// used up, the window moves to the front of a buffer that suits what is arriving.
const (
	// A small buffer is the Stream's own. It grows with the window, up to a size
	// that is cheap to keep for a connection that waits.
	firstBufferSize = 4 << 10
	smallBufferSize = format.WindowSize + 8<<10
	// A large one is shared, and held only during a long burst of output. Moving
	// the window to its front recopies a seventh of that.
	largeBufferSize = 8 * format.WindowSize

	leastRoom = firstBufferSize / 2
)

var (
	largeBuffers  = sync.Pool{New: func() any { return new([largeBufferSize]byte) }}
	dynamicTables = sync.Pool{New: func() any { return new(tables) }}
)

// Window returns the output that later matches can refer to.
func (z *Stream) Window() []byte {
	return z.buffer[max(0, z.written-format.WindowSize):z.written]
}

// moveWindow copies window to the front of the large buffer or the small one.
func (z *Stream) moveWindow(window []byte, large bool) {
	if large {
		if z.large == nil {
			z.large = largeBuffers.Get().(*[largeBufferSize]byte)
		}
		z.buffer = z.large[:]
	} else {
		if len(z.small) < len(window)+firstBufferSize {
			z.small = make([]byte, min(3*len(window)+firstBufferSize, smallBufferSize))
		}
		z.buffer = z.small
	}
	z.written = copy(z.buffer, window)
}

// makeRoom sees to it that the buffer has space for at least a few matches.
func (z *Stream) makeRoom() {
	if len(z.buffer)-z.written < leastRoom {
		z.moveWindow(z.Window(), z.large != nil || z.burst >= leastRoom)
	}
}

// Borrow has z decode into buffer[format.WindowSize:], each piece right after
// the last, until that is nearly full or z is Reset. It spares a copy to a caller
// who keeps the output. The start of buffer is for the window.
func (z *Stream) Borrow(buffer []byte) {
	window := z.Window()
	z.buffer = buffer[format.WindowSize-len(window):]
	z.written = copy(z.buffer, window)
}

// Rest implements piecereader.Producer: z keeps only its window, if that is still
// needed, and gives back what it shares with other streams.
func (z *Stream) Rest(over bool) {
	seam := z.burst > smallBufferSize-format.WindowSize || z.phase == finished
	if z.burst = 0; seam && !over && z.src.Buffered() > 0 {
		return // a long stream or another member goes straight on
	}
	if z.large != nil {
		if over || z.phase == finished {
			z.written = 0
		}
		z.moveWindow(z.Window(), false)
		largeBuffers.Put(z.large)
		z.large, z.out = nil, nil
	}
	if z.dynamic != nil {
		if z.tables == z.dynamic {
			z.tables = nil
		}
		dynamicTables.Put(z.dynamic)
		z.dynamic = nil
	}
	z.src.Rest()
}
