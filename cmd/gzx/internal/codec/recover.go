package codec

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/gzx/gzx/cmd/gzx/internal/lzw"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/ziplocal"
)

// A Salvage is a gzip input that may be damaged anywhere, its header included.
type Salvage struct {
	Header Header // if that can be read
	Other  string // the format that it starts like, if gzx reads that and it is not gzip

	in    Input
	data  *io.SectionReader
	spool *os.File // a copy of an input that can be read only once
}

// OpenSalvage readies in for Recover. The Salvage is to be closed.
func OpenSalvage(in Input) (*Salvage, error) {
	s := &Salvage{in: in}
	if err := s.open(); err != nil {
		s.Close()
		return nil, err
	}
	if r, err := gzipx.NewReader(io.NewSectionReader(s.data, 0, s.data.Size())); err == nil {
		s.Header = Header{string(r.RawName()), r.ModTime}
	}
	var start [len(ziplocal.Magic)]byte
	_, _ = s.data.ReadAt(start[:], 0) // Recover will meet any error again
	if string(start[:]) == ziplocal.Magic {
		s.Other = "zip"
	} else if string(start[:len(lzw.Magic)]) == lzw.Magic {
		s.Other = ".Z"
	}
	return s, nil
}

func (s *Salvage) open() (err error) {
	file := s.in.File
	if mode := s.in.Info.Mode(); mode.IsRegular() || mode.Type() == fs.ModeDevice {
		start, err := file.Seek(0, io.SeekCurrent)
		end, endErr := file.Seek(0, io.SeekEnd)
		s.data = io.NewSectionReader(&furthestRead{Input: s.in, end: start}, start, max(0, end-start))
		return errors.Join(err, endErr)
	}
	// Where data belongs is known only from the trailer after it.
	if s.spool, err = os.CreateTemp("", "gzx-recover-"); err != nil {
		return &SpoolError{err}
	}
	_ = os.Remove(s.spool.Name()) // where an open file cannot be removed, Close does it
	copied := &counter{dst: s.spool}
	if _, err = io.Copy(copied, &source{s.in}); copied.err != nil {
		return &SpoolError{copied.err}
	}
	s.data = io.NewSectionReader(s.spool, 0, copied.count)
	return err
}

// A SpoolError is a failure to keep a copy of a pipe.
type SpoolError struct{ Err error }

func (e *SpoolError) Error() string { return "cannot keep a temporary copy: " + e.Err.Error() }

// Close lets go of the copy, if there is one.
func (s *Salvage) Close() {
	if s.spool != nil {
		s.spool.Close()
		os.Remove(s.spool.Name())
	}
}

// Recover writes what it can of the data to dst, as gzipx.Recover does, with the
// input's index if it has one that fits.
func (s *Salvage) Recover(dst io.Writer, report func(gzipx.Stretch)) (result Result, err error) {
	plain := &counter{dst: dst}
	result.Packed = s.data.Size()
	defer func() { result.Plain = plain.count }()
	for _, suffix := range []string{".gzx", ".gzi"} {
		if s.in.Path == "" {
			break
		}
		path := s.in.Path + suffix
		index, info, err := openIndexFile(path)
		if index != nil {
			err = gzipx.Recover(plain, s.data, io.NewSectionReader(index, 0, info.Size()), gzipx.Options{}, report)
			if index.Close(); !errors.Is(err, gzipx.ErrIndex) {
				return result, err
			}
		}
		if err != nil {
			result.IndexErr = &IndexError{path, err}
		}
	}
	return result, gzipx.Recover(plain, s.data, nil, gzipx.Options{}, report)
}

// A furthestRead reports progress through a file that is read more than once.
type furthestRead struct {
	Input
	end int64
}

func (f *furthestRead) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.File.ReadAt(p, offset)
	if gain := offset + int64(n) - f.end; gain > 0 && gain <= int64(n) {
		f.end += gain
		f.Progress(int(gain))
	}
	return n, err
}
