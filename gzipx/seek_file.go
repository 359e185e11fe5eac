package gzipx

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/gzx/gzx/internal/ordered"
)

// A File reads the data of a gzip file at any offset, through an index. It
// decodes and checks a whole span, from one checkpoint to the next, before it
// delivers any of it, and keeps the last few that are in use.
//
// ReadAt and Size are safe for concurrent use. Read, Seek and WriteTo share a
// position, and are not. Nothing runs between calls, so there is nothing to close.
type File struct {
	file    *io.SectionReader
	index   SizedReaderAt // nil for a .gzi, which has neither windows nor checksums
	points  []checkpoint
	workers int
	pos     int64

	decoders sync.Pool // of *spanDecoder
	cache    spanCache
}

// Open returns a File for a gzip file and its index from [WriteIndex]. Both stay
// in use. Of the options, Workers applies to WriteTo, CachedSpans to Read and ReadAt,
// and data larger than MaxSize is refused with [ErrTooLarge].
func Open(file, index SizedReaderAt, opts Options) (*File, error) {
	if file == nil || index == nil {
		return nil, errNoFile
	}
	points, matches, err := readIndex(file, index)
	if err != nil || !matches {
		return nil, cmp.Or(err, otherFileError())
	}
	return newFile(file, markedReader{index}, points).withOptions(opts)
}

// OpenGZI is like [Open], for a BGZF file and its index from [WriteGZI] or bgzip.
// Such an index has no checksum and names no file. Each block read is checked by
// its own CRC-32, and against the index for its place and size.
func OpenGZI(file, index SizedReaderAt, opts Options) (*File, error) {
	if file == nil || index == nil {
		return nil, errNoFile
	}
	points, err := readGZI(file, index)
	if err != nil {
		return nil, err
	}
	f := newFile(file, nil, nil)
	end, err := new(spanDecoder).findEnd(f, &points[len(points)-1])
	if err != nil {
		return nil, err
	}
	if end.at.Bit == 0 {
		return nil, io.ErrUnexpectedEOF // an empty file is not gzip
	}
	f.points = append(points, end)
	if _, err := f.withOptions(opts); err != nil {
		return nil, err
	}
	// Every other entry is checked against both its neighbours when it is used.
	if len(points) > 1 {
		if err := f.decodeSpan(len(points)-2, nil, func([]byte) {}); err != nil {
			return nil, err
		}
	}
	return f, nil
}

var errNoFile = errors.New("gzip: the file or its index is nil")

func newFile(file, index SizedReaderAt, points []checkpoint) *File {
	f := &File{file: io.NewSectionReader(markedReader{file}, 0, file.Size()), index: index, points: points}
	f.decoders.New = func() any { return new(spanDecoder) }
	return f
}

func (f *File) withOptions(opts Options) (*File, error) {
	if err := checkOptions(NoCompression, opts); err != nil {
		return nil, err
	}
	if opts.MaxSize > 0 && f.Size() > opts.MaxSize {
		return nil, ErrTooLarge
	}
	f.workers, f.cache.size = opts.Workers, cmp.Or(opts.CachedSpans, defaultCachedSpans)
	return f, nil
}

// Size returns the size of the data.
func (f *File) Size() int64 { return f.points[len(f.points)-1].offset }

// InputSize returns where the gzip file's last member ends. Any bytes after that
// are padding or trailing data.
func (f *File) InputSize() int64 { return f.points[len(f.points)-1].at.Bit / 8 }

// spanAt returns the number of the span that holds the byte at offset.
func (f *File) spanAt(offset int64) int {
	next, _ := slices.BinarySearchFunc(f.points, offset+1, func(c checkpoint, offset int64) int { return cmp.Compare(c.offset, offset) })
	return next - 1
}

var errNegativeOffset = errors.New("gzip: offset is negative")

// ReadAt implements io.ReaderAt.
func (f *File) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < 0 {
		return 0, errNegativeOffset
	}
	for n < len(p) {
		if offset >= f.Size() {
			return n, io.EOF
		}
		number := f.spanAt(offset)
		copied, err := f.readSpan(p[n:], number, int(offset-f.points[number].offset))
		if err != nil {
			return n, err
		}
		n, offset = n+copied, offset+int64(copied)
	}
	return n, nil
}

// Read implements io.Reader.
func (f *File) Read(p []byte) (int, error) {
	n, err := f.ReadAt(p, f.pos)
	f.pos += int64(n)
	return n, err
}

// Seek implements io.Seeker. It only sets the position.
func (f *File) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekStart:
	case io.SeekCurrent:
		offset += f.pos
	case io.SeekEnd:
		offset += f.Size()
	default:
		return f.pos, errors.New("gzip: Seek has an invalid whence")
	}
	if offset < 0 {
		return f.pos, errNegativeOffset
	}
	f.pos = offset
	return offset, nil
}

// A spanJob decodes one span for WriteTo.
type spanJob struct {
	number int
	buffer spanBuffer
	err    error
}

// WriteTo implements io.WriterTo: it writes the data from the position on,
// decoding as many spans at once as there are workers.
func (f *File) WriteTo(w io.Writer) (int64, error) {
	if w == nil {
		return 0, errNilDestination
	}
	var largest int64
	for number := range len(f.points) - 1 {
		largest = max(largest, f.spanSize(number))
	}
	var jobs *ordered.Queue[spanJob]
	jobs = ordered.New(f.workers, func(job *spanJob) {
		jobs.BeginWork()
		defer jobs.EndWork()
		if job.buffer == nil {
			job.buffer = newSpanBuffer(largest)
		}
		job.buffer, job.err = f.wholeSpan(job.buffer, job.number)
	})
	defer jobs.Drain()

	start, next := f.pos, 0 // from 0, empty spans are checked too
	if start > 0 {
		next = f.spanAt(min(start, f.Size()))
	}
	for {
		for ; next < len(f.points)-1 && !jobs.Full(); next++ {
			jobs.Next().number = next
			jobs.Start()
		}
		if jobs.Len() == 0 {
			return f.pos - start, nil
		}
		job := jobs.Collect()
		if job.err != nil {
			return f.pos - start, job.err
		}
		if data := job.buffer.data()[f.pos-f.points[job.number].offset:]; len(data) > 0 {
			n, err := w.Write(data)
			if f.pos += int64(min(max(n, 0), len(data))); n < len(data) || err != nil {
				return f.pos - start, cmp.Or(err, io.ErrShortWrite)
			}
		}
	}
}
