package gzipx

import (
	"bytes"
	"io"
	"math"
	"sync"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/inflate"
	"github.com/gzx/gzx/internal/lookahead"
)

// Compress appends to dst the file that a [Writer] at the same level makes of
// src. It leaves dst[:len(dst)] alone, and in steady state allocates nothing if
// dst has room; [Bound] says how much is always enough. It is safe for
// concurrent use.
func Compress(dst, src []byte, level int) ([]byte, error) {
	header := Header{OS: unknownOS}
	out, err := header.appendTo(dst, level)
	if err == nil {
		out, err = deflate.Compress(out, src, level)
	}
	if err != nil {
		return dst, err
	}
	var d digest
	d.add(src)
	return d.appendTo(out), nil
}

// Bound returns the most bytes that n bytes can compress to as one member, at
// any level and with any options, if Flush is not called. A Header's Name,
// Comment and Extra add their lengths and up to 4 bytes more.
func Bound(n int) int {
	const wrapping = fixedHeaderSize + trailerSize
	return min(deflate.Bound(n), math.MaxInt-wrapping) + wrapping
}

// A sliceHeaders reads headers from a file that is in memory.
type sliceHeaders struct {
	headerReader
	file bytes.Reader
	src  lookahead.Source
}

var sliceHeaderPool = sync.Pool{New: func() any { return new(sliceHeaders) }}

// skip returns where the header that starts at file[start] ends.
func (h *sliceHeaders) skip(file []byte, start int) (end int, err error) {
	h.file.Reset(file[start:])
	h.src.Reset(&h.file)
	h.src.Count(int64(start))
	if start == 0 {
		err = cutShort(h.readFirst(&h.src))
	} else {
		err = h.readNext(&h.src)
	}
	h.src.Release()
	h.file.Reset(nil)
	return int(h.src.Offset()), err
}

// Decompress appends the data of the gzip file src, of any number of members, to
// dst. If there are more than maxSize bytes of data it returns [ErrTooLarge].
// With any error it returns the data before it, which with [ErrTrailingData] is all.
//
// It leaves dst[:len(dst)] alone, may write anywhere in its spare capacity, and
// allocates nothing if that is enough. It is safe for concurrent use.
func Decompress(dst, src []byte, maxSize int) ([]byte, error) {
	headers := sliceHeaderPool.Get().(*sliceHeaders)
	defer sliceHeaderPool.Put(headers)
	for pos, prefix := 0, len(dst); ; {
		body, err := headers.skip(src, pos)
		if err == io.EOF {
			return dst, nil
		}
		if err == nil {
			dst, pos, err = appendMember(dst, src, body, maxSize-(len(dst)-prefix))
		}
		if err != nil {
			return dst, err
		}
	}
}

// appendMember appends and checks the data of the member whose body starts at
// src[body], and returns where the member ends.
func appendMember(dst, src []byte, body, maxSize int) ([]byte, int, error) {
	out, end, err := inflate.Append(dst, src, body, maxSize)
	if err != nil {
		return out, end, err
	}
	if len(src)-end < trailerSize {
		return out, end, io.ErrUnexpectedEOF
	}
	var d digest
	if d.add(out[len(dst):]); d != parseTrailer(src[end:]) {
		return out, end, ErrChecksum
	}
	return out, end + trailerSize, nil
}
