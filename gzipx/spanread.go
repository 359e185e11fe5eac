package gzipx

import (
	"slices"
	"sync"

	"github.com/gzx/gzx/internal/format"
)

// A spanCache knows the spans last read, and has the data of some.
type spanCache struct {
	mu     sync.Mutex
	recent []cachedSpan // latest first
}

type cachedSpan struct {
	number int
	data   []byte // nil if it was not kept; never changed once here
}

// cachedSpans lets a few readers, each going forward, share a File.
const cachedSpans = 3

// visit moves a span to the front, with data if that is given. It returns what
// the cache has for the span, and whether it was there before.
func (c *spanCache) visit(number int, data []byte) (cached []byte, known bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.recent, func(s cachedSpan) bool { return s.number == number })
	if i >= 0 {
		if data == nil {
			data = c.recent[i].data
		}
		c.recent = slices.Delete(c.recent, i, i+1)
	}
	c.recent = slices.Insert(c.recent[:min(len(c.recent), cachedSpans-1)], 0, cachedSpan{number, data})
	return data, i >= 0
}

// readSpan copies a span's data to p, leaving out its first skip bytes.
//
// Fresh memory for a span can cost more than decoding it. So a span is kept only
// once more reads of it are likely: on a second visit, or one from its start.
func (f *File) readSpan(p []byte, number, skip int) (int, error) {
	data, known := f.cache.visit(number, nil)
	if !known && skip > 0 {
		return f.skimSpan(p, number, skip)
	}
	if data == nil {
		buffer, err := f.wholeSpan(newSpanBuffer(f.spanSize(number)), number)
		if err != nil {
			return 0, err
		}
		data, _ = f.cache.visit(number, buffer.data())
	}
	return copy(p, data[skip:]), nil
}

// skimSpan is readSpan without keeping the span. It still checks all of it.
func (f *File) skimSpan(p []byte, number, skip int) (n int, err error) {
	err = f.decodeSpan(number, nil, func(piece []byte) {
		skipped := min(skip, len(piece))
		skip -= skipped
		n += copy(p[n:], piece[skipped:])
	})
	if err != nil {
		clear(p[:n]) // a careless caller is not to find wrong bytes there
		return 0, err
	}
	return n, nil
}

// A spanBuffer holds a span's data, after room for the window that precedes it.
type spanBuffer []byte

func (b spanBuffer) data() []byte { return b[format.WindowSize:] }

// newSpanBuffer has room for size bytes, and for the decoder to overshoot them.
// An index is not trusted with more than the usual size.
func newSpanBuffer(size int64) spanBuffer {
	const overshoot = 8 << 10
	return make(spanBuffer, format.WindowSize+min(size, maxDefaultSpacing)+overshoot)
}

func (f *File) spanSize(number int) int64 { return f.points[number+1].offset - f.points[number].offset }

// wholeSpan decodes a span into buffer, which it grows if need be.
func (f *File) wholeSpan(buffer spanBuffer, number int) (spanBuffer, error) {
	buffer = buffer[:format.WindowSize]
	err := f.decodeSpan(number, buffer[:cap(buffer)], func(piece []byte) {
		if rest := buffer[len(buffer):cap(buffer)]; len(piece) > 0 && len(rest) > 0 && &piece[0] == &rest[0] {
			buffer = buffer[:len(buffer)+len(piece)] // it was decoded in place
		} else {
			buffer = append(buffer, piece...)
		}
	})
	return buffer, err
}

func (f *File) decodeSpan(number int, room []byte, take func(piece []byte)) error {
	d := f.decoders.Get().(*spanDecoder)
	defer f.decoders.Put(d)
	return d.decodeSpan(f, number, room, take)
}
