package gzipx

import (
	"slices"
	"sync"

	"github.com/gzx/gzx/internal/format"
)

const (
	defaultCachedSpans = 8
	// A read of copyPiece bytes, which is what io.Copy asks for, is likely to be
	// followed by the next.
	copyPiece = 32 << 10
)

// A spanCache knows the spans last read, and has the data of some. It grows with
// the number of readers, since one that goes forward trades each span for the next.
type spanCache struct {
	mu     sync.Mutex
	size   int          // the most spans to know
	recent []cachedSpan // latest first
}

type cachedSpan struct {
	number  int
	data    []byte // nil if it was not kept; never changed once here
	entered bool   // a read has had its first byte
	left    bool   // the latest read had its last byte
}

// visit moves a span to the front, adding what s says to what is known of it. It
// returns the span's data, if the cache has that, and whether it was there before.
func (c *spanCache) visit(s cachedSpan) (data []byte, known bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.recent, func(old cachedSpan) bool { return old.number == s.number })
	if known = i >= 0; known {
		if s.entered = s.entered || c.recent[i].entered; s.data == nil {
			s.data = c.recent[i].data
		}
	} else {
		i = c.leastNeeded()
	}
	if i >= 0 {
		c.recent = slices.Delete(c.recent, i, i+1)
	}
	c.recent = slices.Insert(c.recent, 0, s)
	return s.data, known
}

// leastNeeded returns the index of the span to give up for a new one, or -1.
func (c *spanCache) leastNeeded() int {
	if i := slices.IndexFunc(c.recent, func(s cachedSpan) bool { return s.entered && s.left }); i >= 0 || len(c.recent) < c.size {
		return i
	}
	if i := slices.IndexFunc(c.recent, func(s cachedSpan) bool { return s.left }); i >= 0 {
		return i
	}
	return len(c.recent) - 1
}

// readSpan copies a span's data to p, leaving out its first skip bytes.
//
// Fresh memory for a span can cost more than decoding it. So a span is kept only
// once more reads of it are likely: on a second visit, a long one, or one from
// its start.
func (f *File) readSpan(p []byte, number, skip int) (int, error) {
	span := cachedSpan{number: number, entered: skip == 0, left: int64(skip)+int64(len(p)) >= f.spanSize(number)}
	data, known := f.cache.visit(span)
	if !known && skip > 0 && len(p) < copyPiece {
		return f.skimSpan(p, number, skip)
	}
	if data == nil {
		buffer, err := f.wholeSpan(newSpanBuffer(f.spanSize(number)), number)
		if err != nil {
			return 0, err
		}
		span.data = buffer.data()
		data, _ = f.cache.visit(span)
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
