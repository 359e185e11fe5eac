package codec

import (
	"io"
	"math"

	"github.com/gzx/gzx/cmd/gzx/internal/lzw"
	"github.com/gzx/gzx/cmd/gzx/internal/onezip"
	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/ziplocal"
	"github.com/gzx/gzx/zlibx"
)

// The formats other than gzip. Each has one stream, no index and no stored name.

// decodeBare decodes a zlib or raw stream.
func (s *Stream) decodeBare(dst io.Writer) (err error) {
	var r io.Reader
	if s.kind == rawKind {
		r = deflate.NewReader(s.input)
	} else {
		r, err = zlibx.NewReader(s.input)
	}
	if err == nil {
		_, err = io.Copy(dst, r)
	}
	if err != nil {
		return locate(err, 0, s.offset())
	}
	next, err := s.peek(1)
	if len(next) > 0 {
		s.result.Trailing = Garbage
	}
	return err
}

// decodeLZW decodes .Z data, which goes on to the end of the input.
func (s *Stream) decodeLZW(dst io.Writer) error {
	if s.lzw == nil {
		s.lzw = new(lzw.Decoder)
	}
	s.result.Method, s.result.CRC = "compr", math.MaxUint32 // for none
	err := s.lzw.Decode(dst, s.input)
	return locate(err, 0, s.offset())
}

// openZip reads the header of a zip's first entry.
func (s *Stream) openZip() (err error) {
	if s.entry, err = onezip.Open(s.input); err != nil {
		return locate(err, 0, s.offset())
	}
	if s.start = s.offset(); s.entry.Method == ziplocal.Stored {
		s.result.Method = "store"
	}
	return nil
}

func (s *Stream) decodeZip(dst io.Writer) error {
	err := s.entry.Decode(dst)
	if s.result.CRC = s.entry.CRC; err == onezip.ErrMoreEntries {
		s.result.Trailing = MoreEntries
		return nil
	} else if err != nil {
		return locate(err, s.start, s.offset())
	}
	return s.skipPadding()
}
