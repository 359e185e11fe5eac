package zlibx

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/adler"
	"github.com/gzx/gzx/internal/inflate"
)

// Compress appends to dst the stream that a [Writer] at the same level makes of
// src. It leaves dst[:len(dst)] alone, and in steady state allocates nothing if
// dst has room; [Bound] says how much is always enough. It is safe for
// concurrent use.
func Compress(dst, src []byte, level int) ([]byte, error) {
	out, err := deflate.Compress(appendHeader(dst, level, 0, nil), src, level)
	if err != nil {
		return dst, err
	}
	return binary.BigEndian.AppendUint32(out, adler.Checksum(src)), nil
}

// Bound returns the most bytes that n bytes can compress to, at any level and
// with any options, if Flush is not called.
func Bound(n int) int {
	const wrapping = headerSize + 2*checksumSize // the dictionary's and the data's
	return min(deflate.Bound(n), math.MaxInt-wrapping) + wrapping
}

// Decompress appends the data of the stream at the start of src to dst, and
// ignores any bytes after the stream. If there are more than maxSize bytes of
// data it returns [ErrTooLarge]. With any error it returns the data before it.
//
// It leaves dst[:len(dst)] alone, may write anywhere in its spare capacity, and
// allocates nothing if that is enough. It is safe for concurrent use.
func Decompress(dst, src []byte, maxSize int) ([]byte, error) {
	if len(src) < headerSize {
		return dst, io.ErrUnexpectedEOF
	}
	hasDict, err := parseHeader(src)
	body := headerSize
	if hasDict {
		err = expectAt(src, body, adler.Checksum(nil), ErrDictionary)
		body += checksumSize
	}
	if err != nil {
		return dst, err
	}
	var sum uint32
	out, end, err := inflate.AppendSummed(dst, src, body, maxSize, &sum)
	if err != nil {
		return out, err
	}
	return out, expectAt(src, end, sum, ErrChecksum)
}

// expectAt returns mismatch if the checksum at src[at] is not sum.
func expectAt(src []byte, at int, sum uint32, mismatch error) error {
	if len(src)-at < checksumSize {
		return io.ErrUnexpectedEOF
	}
	if binary.BigEndian.Uint32(src[at:]) != sum {
		return mismatch
	}
	return nil
}
