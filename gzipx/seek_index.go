package gzipx

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/fullwrite"
	"github.com/gzx/gzx/internal/inflate"
)

// ErrIndex is wrapped by the errors of a [File] whose index is damaged, belongs
// to another file, or does not agree with the data. The last can also mean that
// the gzip file is damaged; reading it with a [Reader] tells which. An error from
// reading either of them is returned as it is.
var ErrIndex = errors.New("gzip: bad index")

// indexError blames the index, unless one of args is the failure of a read.
func indexError(format string, args ...any) error {
	err := fmt.Errorf("%w: "+format, append([]any{ErrIndex}, args...)...)
	if failed, ok := errors.AsType[readError](err); ok {
		return failed.error
	}
	return err
}

// A readError is an error of the caller's own file or index. It says nothing of
// what is in them, whatever its value.
type readError struct{ error }

// A markedReader returns its reader's errors, but for io.EOF, as readErrors.
type markedReader struct{ SizedReaderAt }

func (r markedReader) ReadAt(p []byte, offset int64) (int, error) {
	n, err := r.SizedReaderAt.ReadAt(p, offset)
	if n < len(p) && err != io.EOF {
		return n, readError{cmp.Or(err, io.ErrNoProgress)}
	}
	return n, err
}

// A SizedReaderAt is a file that can be read at any offset. *bytes.Reader is
// one; for an *os.File, use io.NewSectionReader.
type SizedReaderAt interface {
	io.ReaderAt
	Size() int64
}

// The spacing of an index's checkpoints, in bytes of data. A read decodes from
// one checkpoint to the next, and each costs up to 32 KiB of index.
const (
	minSpacing = 4 << 10
	maxSpacing = 64 << 20 // a span is held in memory

	// By default a span is as short as it can be with dataPerWindowByte bytes for
	// each that its checkpoint stores, so the index is under 0.8 % of any data.
	dataPerWindowByte = 128
	minDefaultSpacing = 1 << 20
	maxDefaultSpacing = dataPerWindowByte * format.WindowSize

	// A span ends a little late where its last token or a block header does.
	maxSpan = maxSpacing + format.WindowSize
)

// A checkpoint is a place in a gzip file from which decoding can start. The data
// from there to the next one is its span. The last marks the end, and has none.
type checkpoint struct {
	offset int64              // in the data
	at     inflate.Checkpoint // in the gzip file
	digest digest             // of the member so far
	// The 32 KiB of data before it, compressed, in the index file. A checkpoint
	// at a member's header needs none, and has windowSize 0.
	windowOffset int64
	windowSize   uint32
	spanCRC      uint32
}

func (c *checkpoint) atHeader() bool { return c.windowSize == 0 }

func headerCheckpoint(offset, fileOffset int64) checkpoint {
	return checkpoint{offset: offset, at: inflate.Checkpoint{BlockBit: 8 * fileOffset, Bit: 8 * fileOffset}}
}

var errNilDestination = errors.New("gzip: the io.Writer to write to is nil")

// checkArguments is for a call that reads a whole file and writes to dst.
func checkArguments(dst io.Writer, file SizedReaderAt, opts Options) error {
	switch {
	case dst == nil:
		return errNilDestination
	case file == nil:
		return errNoFile
	}
	return checkOptions(NoCompression, opts)
}

// WriteIndex decodes a gzip file once, and writes to dst an index with which
// [Open] can read it at any offset. spacing is the bytes of data between
// checkpoints: from 4 KiB to 64 MiB. With 0 it is from 1 to 4 MiB, the least that
// keeps the index under 0.8 % of the data. The index format is described in
// docs/seeking.md.
//
// If the file has trailing data the index is complete, and the error is
// [ErrTrailingData].
func WriteIndex(dst io.Writer, file SizedReaderAt, spacing int) error {
	return WriteIndexOptions(dst, file, spacing, Options{})
}

// WriteIndexOptions is like [WriteIndex], with the options Workers and MaxSize.
// The index is the same for any number of workers.
func WriteIndexOptions(dst io.Writer, file SizedReaderAt, spacing int, opts Options) error {
	if err := checkArguments(dst, file, opts); err != nil {
		return err
	}
	adapts := spacing == 0
	spacing = cmp.Or(spacing, minDefaultSpacing)
	if spacing < minSpacing || spacing > maxSpacing {
		return fmt.Errorf("gzip: index spacing %d is not between 4 KiB and 64 MiB", spacing)
	}
	identity, err := identify(file)
	if err != nil {
		return err
	}
	var m memberDecoder
	m.src.Reset(io.NewSectionReader(file, 0, file.Size()))
	workers := newWorkers(opts.Workers)
	defer workers.reset()
	if err := m.start(); err != nil {
		return cutShort(err)
	}
	if err := fullwrite.Write(dst, appendIndexHeader(nil)); err != nil {
		return err
	}

	points := []checkpoint{{}}
	var offset int64
	var window []byte
	for written, wanted := int64(indexHeaderSize), spacing; ; {
		last := &points[len(points)-1]
		if workers != nil {
			workers.engage(&m)
		}
		m.stream.StopAfter(max(1, wanted-int(offset-last.offset)))
		piece, ending := m.step(0)
		if offset += int64(len(piece)); opts.MaxSize > 0 && offset > opts.MaxSize {
			return ErrTooLarge
		}
		last.spanCRC = crc32.Update(last.spanCRC, crc32.IEEETable, piece)
		if ending == io.EOF || ending == ErrTrailingData {
			if last.at.Bit < 8*m.end { // or the last span ended with the last member
				points = append(points, headerCheckpoint(offset, m.end))
			}
			if err := fullwrite.Write(dst, appendIndexTable(nil, points, identity)); err != nil || ending == io.EOF {
				return err
			}
		}
		if ending != nil {
			return ending
		}
		size := offset - last.offset
		if size < int64(wanted) {
			continue
		}
		if m.place == atHeader {
			points, wanted = append(points, headerCheckpoint(offset, m.end)), spacing
		} else if at, ok := m.stream.Checkpoint(); ok && len(piece) > 0 {
			window, _ = deflate.Compress(window[:0], m.stream.Window(), DefaultCompression)
			if worth := min(dataPerWindowByte*len(window), maxDefaultSpacing); adapts && size < int64(worth) {
				wanted = min(worth+worth/16, maxDefaultSpacing) // the window there may be a little larger
				continue
			}
			if err := fullwrite.Write(dst, window); err != nil {
				return err
			}
			points = append(points, checkpoint{offset, at, m.digest, written, uint32(len(window)), 0})
			written, wanted = written+int64(len(window)), spacing
		}
	}
}
