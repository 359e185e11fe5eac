package codec

import (
	"cmp"
	"hash/crc32"
	"io"
	"os"

	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/zlibx"
)

const gzipMagic = "\x1f\x8b"

// bloatingSize is how much data it takes to fill a parallel decoder's buffers.
const bloatingSize = 4 << 20

// A Stream is a compressed input whose header has been read.
type Stream struct {
	*Coder
	Header Header

	foreign bool // the input is not gzip, and is to be copied
	bgzf    bool
	start   int64 // where in the input the gzip reader began
	result  Result

	indexFile *os.File
	indexed   *gzipx.File // the input through its index, if it has a good one
	indexErr  *IndexError
}

// Open starts decoding in.
func (c *Coder) Open(in Input) (*Stream, error) {
	c.begin(in)
	s := &Stream{Coder: c}
	if !c.cfg.Format.IsGzip() {
		return s, nil
	}
	start, err := c.peek(len(gzipMagic))
	if err != nil {
		return nil, err
	}
	if string(start) == gzipMagic {
		if err := s.beginMember(); err != nil {
			return nil, err
		}
		s.Header, s.bgzf = Header{string(c.reader.RawName()), c.reader.ModTime}, c.reader.IsBGZF()
		if !s.bgzf {
			s.result.Wrapping = c.offset() + trailerSize
		}
		if s.seekable() && c.cfg.Action != options.Index {
			s.openIndex()
		}
		return s, nil
	}
	cutShort := len(start) == 0 || string(start) == gzipMagic[:1]
	format, err := c.identify()
	switch {
	case err != nil:
		return nil, err
	case s.copiesForeign() && !format.gnuUnpacks:
		s.foreign = true
		return s, nil
	case cutShort:
		return nil, &DataError{Offset: c.source.count}
	}
	return nil, c.notGzip(format)
}

// copiesForeign reports whether bytes that are not gzip are passed on as they
// are. GNU gzip does that under -f wherever no file is written, even with -t.
func (s *Stream) copiesForeign() bool {
	cfg := s.cfg
	return cfg.Force && (cfg.Action == options.Test || cfg.Action == options.Decompress && (cfg.Stdout || s.source.Path == ""))
}

// beginMember reads the header that comes next.
func (s *Stream) beginMember() (err error) {
	if s.start = s.offset(); s.reader == nil {
		s.reader, err = gzipx.NewReaderOptions(s.input, gzipx.Options{Workers: s.workers})
	} else {
		err = s.reader.Reset(s.input)
	}
	return locate(err, s.start, s.offset())
}

// wantsCRC reports whether Result.CRC is to be filled in.
func (s *Stream) wantsCRC() bool { return s.cfg.Action == options.List && s.cfg.Verbose }

// usesIndex reports whether all the data is best decoded through the index.
func (s *Stream) usesIndex() bool {
	return s.indexed != nil && !s.bgzf && s.workers > 1 && !s.wantsCRC()
}

// readsBlocks reports whether the reader is left to run through BGZF's blocks.
// It then reads ahead, and keeps to itself where each one ends.
func (s *Stream) readsBlocks() bool { return s.bgzf && !s.wantsCRC() && !s.copiesForeign() }

// parallel reports whether decoding has several goroutines.
func (s *Stream) parallel() bool { return s.usesIndex() || s.readsBlocks() && s.workers > 1 }

// overlaps reports whether writing may have a goroutine of its own.
func (s *Stream) overlaps() bool { return s.cfg.Workers > 1 && !s.parallel() }

// Decode writes the data, or the range of it that is asked for, to dst. Before
// an error it writes all that it could decode.
func (s *Stream) Decode(dst io.Writer) (_ Result, err error) {
	overlaps := dst != io.Discard && s.cfg.Range == nil && s.overlaps()
	if overlaps {
		s.behind.Start(dst)
		if dst = &s.behind; !s.source.Info.Mode().IsRegular() {
			s.source.beforeRead = s.behind.Flush // the read may take any time
		}
	}
	plain := &counter{dst: dst}
	if s.cfg.Range != nil {
		err = s.decodeRange(plain, *s.cfg.Range)
	} else if err = s.decodeAll(plain); err == nil {
		s.result.IndexErr = s.indexErr
	}
	if overlaps {
		err = cmp.Or(s.behind.Close(), err)
	}
	s.bloated = s.parallel() && plain.count >= bloatingSize
	s.result.Plain, s.result.Packed = plain.count, s.source.count
	if s.seekable() {
		s.result.Packed = s.source.Info.Size() // even if some was left unread
	}
	return s.result, err
}

func (s *Stream) decodeAll(dst io.Writer) error {
	switch {
	case s.foreign:
		_, err := s.copyInput(dst)
		return err
	case !s.cfg.Format.IsGzip():
		return s.decodeBare(dst)
	case s.usesIndex():
		return s.decodeIndexed(dst)
	case s.readsBlocks():
		return s.decodeBlocks(dst)
	}
	return s.decodeMembers(dst)
}

// decodeBare decodes a zlib or raw stream.
func (s *Stream) decodeBare(dst io.Writer) (err error) {
	var r io.Reader
	if s.cfg.Format == options.Raw {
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

// decodeBlocks decodes a BGZF file, on several cores if there are any.
func (s *Stream) decodeBlocks(dst io.Writer) error {
	_, err := s.reader.WriteTo(dst)
	end := s.reader.InputOffset()
	_ = s.reader.Close() // ends its reading ahead; any error is in err already
	if err == gzipx.ErrTrailingData {
		s.result.Trailing, err = Garbage, nil
	}
	s.result.NoEndMarker = err == nil && s.reader.MissingEndMarker()
	return locate(err, 0, end)
}

// decodeMembers decodes the member that has been begun, those after it, and
// whatever follows them.
func (s *Stream) decodeMembers(dst io.Writer) error {
	crc := crc32.NewIEEE()
	if s.wantsCRC() {
		dst = io.MultiWriter(dst, crc)
	}
	for {
		crc.Reset()
		s.reader.Multistream(false)
		if _, err := s.reader.WriteTo(dst); err != nil {
			return locate(err, s.start, s.offset())
		}
		s.result.CRC = crc.Sum32()
		marked := s.reader.IsBGZF() && !s.reader.MissingEndMarker()
		if more, err := s.nextMember(dst); !more {
			s.result.NoEndMarker = err == nil && s.bgzf && !marked
			return err
		}
	}
}

// nextMember begins another member, or else deals with what follows the last.
func (s *Stream) nextMember(dst io.Writer) (more bool, err error) {
	next, err := s.peek(len(gzipMagic))
	if err != nil {
		return false, err
	}
	if string(next) != gzipMagic {
		return false, s.finishTrailing(dst, next)
	}
	s.result.Wrapping = 0
	err = s.beginMember()
	return err == nil, err
}

// finishTrailing deals with the end of the input, which starts with next.
func (s *Stream) finishTrailing(dst io.Writer, next []byte) error {
	switch {
	case len(next) == 0:
		return nil
	case s.copiesForeign():
		_, err := s.copyInput(dst)
		return err
	case string(next) == gzipMagic[:1]:
		return &DataError{Offset: s.source.count}
	}
	s.result.Trailing = Zeros
	_, err := s.copyInput(zerosOnly{})
	if err == errNotZero {
		s.result.Trailing, err = Garbage, nil
	}
	return err
}
