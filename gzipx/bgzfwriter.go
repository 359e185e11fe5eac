package gzipx

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/fullwrite"
	"github.com/gzx/gzx/internal/ordered"
)

// A BGZFWriter writes BGZF: a gzip file of small members, which any gzip reader
// can read, and which htslib, Hadoop and a [File] can split and seek in. It is a
// few percent larger than one member would be.
//
// The file is complete only after Close. The first error is returned by every
// call until Reset. The output does not depend on the number of workers.
type BGZFWriter struct {
	dst    io.Writer
	jobs   *ordered.Queue[packJob]
	closed bool
	err    error
}

// A packJob turns data into blocks.
type packJob struct {
	data   []byte
	blocks bytes.Buffer
	body   *deflate.Writer
}

// bgzfLevel is the default level for BGZF. It makes files no larger than bgzip's.
const bgzfLevel = 7

// NewBGZFWriter returns a BGZFWriter that writes to w, at a level and with options
// as for [NewWriterOptions]. The default level is 7, and Rsyncable is an error.
func NewBGZFWriter(w io.Writer, level int, opts Options) (*BGZFWriter, error) {
	if err := checkOptions(level, opts); err != nil {
		return nil, err
	}
	if opts.Rsyncable {
		return nil, errors.New("gzip: BGZF has blocks of a fixed size, so it cannot be rsyncable")
	}
	if level == DefaultCompression {
		level = bgzfLevel
	}
	z, workers := &BGZFWriter{dst: w}, opts.Workers
	opts.Workers = 0
	z.jobs = ordered.New(workers, func(job *packJob) {
		z.jobs.BeginWork()
		defer z.jobs.EndWork()
		if job.body == nil {
			job.body, _ = deflate.NewWriterOptions(nil, level, opts) // checked above
		}
		job.pack()
	})
	return z, nil
}

// pack empties job.data into job.blocks. Writing to memory cannot fail.
func (job *packJob) pack() {
	job.blocks.Reset()
	for data := range slices.Chunk(job.data, blockData) {
		start := job.blocks.Len()
		job.blocks.WriteString(bgzfHeader + "\x00\x00")
		job.body.Reset(&job.blocks)
		_, _ = job.body.Write(data)
		_ = job.body.Close()
		var d digest
		d.add(data)
		job.blocks.Write(d.appendTo(job.blocks.AvailableBuffer()))
		block := job.blocks.Bytes()[start:]
		binary.LittleEndian.PutUint16(block[len(bgzfHeader):], uint16(len(block)-1))
	}
	job.data = job.data[:0]
}

// Reset abandons the current file and starts one on w, with the same level and
// options. A zero BGZFWriter has level 0.
func (z *BGZFWriter) Reset(w io.Writer) {
	if z.jobs == nil {
		fresh, _ := NewBGZFWriter(w, NoCompression, Options{})
		z.jobs = fresh.jobs
	}
	z.jobs.Drain()
	job := z.jobs.Next()
	job.data = job.data[:0]
	z.dst, z.closed, z.err = w, false, nil
}

// check returns the error, if any, that keeps z from writing.
func (z *BGZFWriter) check() error {
	if z.closed {
		return ErrClosed
	}
	if z.err == nil && z.dst == nil {
		z.err = errNoDestination
	}
	return z.err
}

// Write adds p to the data. After Close it returns [ErrClosed].
func (z *BGZFWriter) Write(p []byte) (n int, err error) {
	const jobSize = blocksPerJob * blockData
	for z.check() == nil && n < len(p) {
		job := z.jobs.Next()
		taken := min(len(p)-n, jobSize-len(job.data))
		job.data, n = append(job.data, p[n:n+taken]...), n+taken
		if len(job.data) == jobSize {
			if z.jobs.Start(); z.jobs.Full() {
				z.sendOldest()
			}
		}
	}
	return n, z.check()
}

func (z *BGZFWriter) sendOldest() {
	if z.err = fullwrite.Write(z.dst, z.jobs.Collect().blocks.Bytes()); z.err != nil {
		z.jobs.Drain()
	}
}

// Flush ends the current block and writes out all the data so far.
func (z *BGZFWriter) Flush() error {
	if err := z.check(); err != nil {
		return err
	}
	if len(z.jobs.Next().data) > 0 {
		z.jobs.Start()
	}
	for z.jobs.Len() > 0 {
		z.sendOldest()
	}
	return z.err
}

var endMarkerBytes = []byte(bgzfEndMarker)

// Close writes the rest of the data and the end marker. It does not close the
// destination, and a second call does nothing.
func (z *BGZFWriter) Close() error {
	if !z.closed && z.Flush() == nil {
		z.err = fullwrite.Write(z.dst, endMarkerBytes)
		z.closed = z.err == nil
	}
	return z.err
}
