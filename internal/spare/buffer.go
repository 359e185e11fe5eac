package spare

// sizes are the capacities of buffers. The steps are large, so that a growing
// buffer is seldom copied. The last three have room for a window of 32 KiB and a
// stored block's data or a chunk of either length.
var sizes = [...]int{1 << 10, 4 << 10, 16 << 10, WindowRoom, 96 << 10, 288 << 10, 544 << 10}

// WindowRoom is the capacity of the least buffer that holds a full window and more.
const WindowRoom = 40 << 10

var buffers [len(sizes)]Pool[[]byte]

// A Buffer is a slice whose memory is shared: past its length lie the bytes of
// other streams. The zero value is empty and holds no memory.
type Buffer struct {
	Bytes  []byte  // may be appended to, even past its capacity
	shared *[]byte // what goes back to the pool
	class  int
}

// Hold makes b a copy of data, which may be part of b, with room for more bytes
// after it. It moves b to the least buffer that is enough.
func (b *Buffer) Hold(data []byte, more int) {
	var next Buffer
	need := len(data) + more
	for next.class < len(sizes) && sizes[next.class] < need {
		next.class++
	}
	if next.class == len(sizes) {
		next.Bytes = make([]byte, 0, 2*need)
	} else if need > 0 {
		if next.shared = buffers[next.class].Get(); *next.shared == nil {
			*next.shared = make([]byte, 0, sizes[next.class])
		}
		next.Bytes = *next.shared
	}
	next.Bytes = append(next.Bytes, data...)
	b.Release()
	*b = next
}

// Release empties b and gives back its memory.
func (b *Buffer) Release() {
	if b.shared != nil {
		buffers[b.class].Put(b.shared, sizes[b.class])
	}
	*b = Buffer{}
}
