package codec

import (
	"cmp"
	"errors"
	"hash/crc32"
	"io"
	"os"

	"github.com/gzx/gzx/cmd/gzx/internal/lzw"
	"github.com/gzx/gzx/cmd/gzx/internal/onezip"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/gzipx"
)

// bloatingSize is how much data it takes to fill the buffers for an index's spans.
const bloatingSize = 4 << 20

// A Stream is a compressed input whose header has been read.
type Stream struct {
	*Coder
	Header Header

	kind   kind
	entry  *onezip.Entry
	bgzf   bool
	start  int64 // where in the input the gzip reader, or a zip's data, began
	result Result

	indexFile *os.File
	indexed   *gzipx.File // the input through its index, if it has a good one
	indexErr  *IndexError
}

// Open starts decoding in.
func (c *Coder) Open(in Input) (*Stream, error) {
	c.begin(in)
	s := &Stream{Coder: c}
	err := s.open()
	return s, s.advise(err)
}

func (s *Stream) open() error {
	switch s.cfg.Format {
	case options.Zlib:
		s.kind = zlibKind
		return nil
	case options.Raw:
		s.kind = rawKind
		return nil
	}
	format, err := s.identify()
	switch s.kind = format.kind; {
	case err != nil:
		return err
	case s.kind == gzipKind:
		return s.openGzip()
	case s.kind == unknownKind && s.copiesForeign():
		return nil
	case s.kind == unknownKind || s.kind == refusedKind:
		if start, _ := s.input.Peek(s.input.Buffered()); len(start) == 0 || string(start) == gzipMagic[:1] {
			return &DataError{Offset: s.seen()}
		}
		return s.notGzip(format.hint)
	case s.cfg.Action == options.Index:
		return errors.New("not in gzip format, and only gzip can be indexed")
	case s.kind == zipKind:
		return s.openZip()
	}
	return nil
}

func (s *Stream) openGzip() error {
	if err := s.beginMember(); err != nil {
		return err
	}
	s.Header, s.bgzf = Header{string(s.reader.RawName()), s.reader.ModTime}, s.reader.IsBGZF()
	if !s.bgzf {
		s.result.Wrapping = s.offset() + trailerSize
	}
	if s.seekable() && s.cfg.Action != options.Index {
		s.openIndex()
	}
	return nil
}

// copiesForeign reports whether bytes that are not gzip are passed on as they
// are. GNU gzip does that under -f wherever no file is written, even with -t.
func (s *Stream) copiesForeign() bool {
	cfg := s.cfg
	toStdout := cfg.Stdout || s.source.Path == "" && cfg.Output == ""
	return cfg.Force && (cfg.Action == options.Test || cfg.Action == options.Decompress && toStdout)
}

// beginMember reads the header that comes next.
func (s *Stream) beginMember() (err error) {
	if s.start = s.offset(); s.reader == nil {
		s.reader, err = gzipx.NewReader(s.input)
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

// overlaps reports whether writing may have a goroutine of its own.
func (s *Stream) overlaps() bool { return s.cfg.Workers > 1 && !s.usesIndex() }

// Decode writes the data, or the range of it that is asked for, to dst. Before
// an error it writes all that it could decode.
func (s *Stream) Decode(dst io.Writer) (_ Result, err error) {
	overlaps := dst != io.Discard && s.cfg.Range == nil && s.overlaps()
	if overlaps {
		s.behind.Start(dst)
		s.input.Needless = s.behind.Lags
		if dst = &s.behind; !s.source.Info.Mode().IsRegular() {
			s.input.BeforeWait = s.behind.Flush // the read may take any time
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
	s.bloated = s.usesIndex() && plain.count >= bloatingSize
	s.result.Plain, s.result.Packed = plain.count, s.seen()
	if s.seekable() {
		s.result.Packed = s.source.Info.Size() // even if some was left unread
	}
	s.result.StillGzip = s.cfg.Range == nil && string(plain.head[:]) == gzipMagic+"\x08"
	return s.result, s.advise(err)
}

func (s *Stream) decodeAll(dst io.Writer) error {
	switch {
	case s.kind == unknownKind:
		_, err := s.copyInput(dst)
		return err
	case s.kind == zlibKind || s.kind == rawKind:
		return s.decodeBare(dst)
	case s.kind == lzwKind:
		return s.decodeLZW(dst)
	case s.kind == zipKind:
		return s.decodeZip(dst)
	case s.usesIndex():
		return s.decodeIndexed(dst)
	}
	return s.decodeMembers(dst)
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
	case string(next) == lzw.Magic: // as after cat a.gz b.Z
		s.kind, s.result.Wrapping = lzwKind, 0
		return s.decodeLZW(dst)
	case s.copiesForeign():
		_, err := s.copyInput(dst)
		return err
	case string(next) == gzipMagic[:1]:
		return &DataError{Offset: s.seen()}
	}
	return s.skipPadding()
}

// skipPadding reads the rest of the input, for as long as that is zeros.
func (s *Stream) skipPadding() error {
	zeros, err := s.copyInput(zerosOnly{})
	if err == errNotZero {
		s.result.Trailing, err = Garbage, nil
	} else if zeros > 0 {
		s.result.Trailing = Zeros
	}
	return err
}
