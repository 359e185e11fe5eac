package inflate

import (
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/piecereader"
)

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// Append decodes the stream that starts at src[start] and appends it to dst,
// which is also the window. end is the offset in src just past the stream.
// On an error, out holds what was decoded before it.
func Append(dst, src []byte, start, maxSize int) (out []byte, end int, err error) {
	return AppendSummed(dst, src, start, maxSize, nil)
}

// AppendSummed is Append that also sets *adler, unless that is nil, to the
// Adler-32 of what it appends.
func AppendSummed(dst, src []byte, start, maxSize int, adler *uint32) (out []byte, end int, err error) {
	if maxSize < 0 {
		return dst, start, fmt.Errorf("deflate: size limit %d is negative", maxSize)
	}
	d := decoders.Get().(*decoder)
	defer func() {
		d.reset()
		decoders.Put(d)
	}()
	d.in, d.offset = src[start:], int64(start)
	if adler != nil {
		d.startSum()
	}

	prefix := len(dst)
	for {
		d.out = dst[prefix:][:min(cap(dst)-prefix, maxSize)]
		result := d.run()
		dst, end = dst[:prefix+d.written], start+d.pos
		switch result {
		case ended:
			if d.catchUp(); adler != nil {
				*adler = d.sum
			}
			return dst, end, nil
		case corrupt:
			return dst, end, d.err
		case needInput:
			return dst, end, io.ErrUnexpectedEOF
		case needRoom:
			if len(d.out) == maxSize {
				return dst, end, piecereader.ErrTooLarge
			}
			// Growth follows the output so far. The input's length is only a
			// first guess, since most of it may belong to something else.
			guess := 4*min(len(d.in), 16<<10) + format.MaxMatch
			dst = slices.Grow(dst, min(max(d.written, guess), maxSize-d.written))
		}
	}
}
