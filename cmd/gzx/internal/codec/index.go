package codec

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"

	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/cmd/gzx/internal/safefile"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/ahead"
)

const (
	// A shorter range is decoded on one core, so as to decode nothing past it.
	parallelRange = 16 << 20
	copySize      = 128 << 10

	// Decoding all of a BGZF file needs no index. One is looked at only to warn
	// of it, which is not worth the memory that a larger one takes.
	maxIdleIndex = 1 << 20
)

// An IndexError says why an input's index cannot be used.
type IndexError struct {
	Path string
	Err  error
}

func (e *IndexError) Error() string {
	return fmt.Sprintf("bad index %s: %s", e.Path, strings.TrimPrefix(console.Cause(e.Err), gzipx.ErrIndex.Error()+": "))
}

// IndexPath returns where the input's index belongs.
func (s *Stream) IndexPath() string {
	if s.bgzf {
		return s.source.Path + ".gzi"
	}
	return s.source.Path + ".gzx"
}

// SplitsWell reports whether any number of cores can share the input with no loss.
func (s *Stream) SplitsWell() bool { return s.bgzf || s.indexed != nil }

// Close lets go of the input and the index.
func (s *Stream) Close() {
	s.end()
	if s.indexFile != nil {
		s.indexFile.Close()
	}
}

// seekable reports whether the input is a named file that can be read anywhere.
func (s *Stream) seekable() bool { return s.source.Path != "" && s.source.Info.Mode().IsRegular() }

// openIndexFile returns neither a file nor an error if there is no index at path.
func openIndexFile(path string) (*os.File, fs.FileInfo, error) {
	file, err := safefile.Open(path, true, false)
	if errors.Is(err, fs.ErrNotExist) || safefile.NameTooLong(err) || safefile.OutOfRoom(err) {
		return nil, nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	info, err := file.Stat()
	if err != nil {
		file.Close()
		return nil, nil, err
	}
	return file, info, nil
}

// openIndex sets s.indexed or s.indexErr, if the input has an index.
func (s *Stream) openIndex() {
	file, info, err := openIndexFile(s.IndexPath())
	if file == nil && err == nil {
		return
	}
	if s.indexFile = file; err == nil {
		open := gzipx.Open
		if s.bgzf {
			if open = gzipx.OpenGZI; s.cfg.Range == nil && info.Size() > maxIdleIndex {
				return
			}
		}
		data := io.NewSectionReader(s.source.File, 0, s.source.Info.Size())
		s.indexed, err = open(data, io.NewSectionReader(file, 0, info.Size()), gzipx.Options{Workers: s.workers})
	}
	if err != nil {
		s.indexErr = &IndexError{s.IndexPath(), err}
		return
	}
	// Whole seconds, as in htslib: bgzip -i writes the index just before it closes the file.
	s.result.OldIndex = info.ModTime().Unix() < s.source.Info.ModTime().Unix()
}

// decodeIndexed decodes all the data through the index. If that fails for any
// reason but the output, plain decoding takes over and shows who is to blame.
func (s *Stream) decodeIndexed(dst io.Writer) error {
	perByte := float64(s.source.Info.Size()) / float64(max(s.indexed.Size(), 1))
	out := &counter{dst: io.MultiWriter(dst, ProgressWriter(func(n int) { s.source.Progress(int(float64(n) * perByte)) }))}
	if _, err := s.indexed.WriteTo(out); out.err != nil {
		return out.err
	} else if err != nil {
		s.indexErr = &IndexError{s.IndexPath(), err}
		return s.decodeMembers(&window{dst, options.Range{Offset: out.count, Length: math.MaxInt64}})
	}
	if length := make([]byte, 4); s.result.Wrapping > 0 {
		// Only a lone member's trailer has the length of all the data.
		if _, err := s.source.File.ReadAt(length, s.indexed.InputSize()-4); err != nil || binary.LittleEndian.Uint32(length) != uint32(out.count) {
			s.result.Wrapping = 0
		}
	}
	end, err := s.source.File.Seek(s.indexed.InputSize(), io.SeekStart)
	if err != nil {
		return err
	}
	s.skipped = end
	s.input.Reset(s.source)
	if more, err := s.nextMember(dst); !more {
		return err
	}
	return s.decodeMembers(dst)
}

// decodeRange writes a range of the data, through the index if there is one.
func (s *Stream) decodeRange(dst io.Writer, part options.Range) error {
	if s.indexErr != nil {
		return s.indexErr
	}
	if s.indexed == nil {
		err := s.decodeAll(&window{dst, part})
		if err == errRangeEnded {
			s.checkEndMarker()
			return nil
		}
		return err
	}
	s.checkEndMarker()
	out := &counter{dst: dst}
	_, err := s.indexed.Seek(min(part.Offset, s.indexed.Size()), io.SeekStart)
	if err == nil && part.Length < parallelRange {
		_, err = io.CopyBuffer(out, io.LimitReader(s.indexed, part.Length), make([]byte, copySize))
	} else if err == nil {
		_, err = s.indexed.WriteTo(&window{out, options.Range{Length: part.Length}})
	}
	if err == nil || out.err != nil || out.count == part.Length {
		return out.err
	}
	if errors.Is(err, gzipx.ErrIndex) {
		return &IndexError{s.IndexPath(), err}
	}
	return err
}

// bgzfEndMarker is the empty block that ends a BGZF file.
const bgzfEndMarker = "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00\x1b\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"

// checkEndMarker looks at the end of a BGZF file that is not decoded that far.
func (s *Stream) checkEndMarker() {
	if s.bgzf && s.seekable() {
		tail := make([]byte, len(bgzfEndMarker))
		_, err := s.source.File.ReadAt(tail, s.source.Info.Size()-int64(len(tail)))
		s.result.NoEndMarker = err == nil && string(tail) != bgzfEndMarker
	}
}

// WriteIndex decodes the input and writes its index to dst.
func (s *Stream) WriteIndex(dst io.Writer) (_ Result, err error) {
	out := &counter{dst: dst}
	data := io.NewSectionReader(countedFile{s.source.Input}, 0, s.source.Info.Size())
	if s.bgzf {
		blocks := ahead.NewReader(s.workers)
		blocks.Reset(data)
		blocks.Expect(data.Size(), true)
		err = gzipx.WriteGZI(out, blocks)
		blocks.Reset(nil)
	} else {
		err = gzipx.WriteIndexOptions(out, data, int(s.cfg.Spacing), gzipx.Options{Workers: s.workers})
	}
	switch {
	case err == nil:
		s.checkEndMarker()
	case err == gzipx.ErrTrailingData:
		s.result.Trailing, err = Garbage, nil
	case out.err == nil: // plain decoding can say where the fault is
		err = cmp.Or(s.advise(s.decodeMembers(io.Discard)), err)
	}
	return s.result, err
}

// A countedFile reports what is read from it as progress.
type countedFile struct{ Input }

func (f countedFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.File.ReadAt(p, offset)
	f.Progress(n)
	return n, err
}
