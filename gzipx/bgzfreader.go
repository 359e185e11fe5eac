package gzipx

import (
	"io"
	"sync/atomic"

	"github.com/gzx/gzx/internal/ordered"
	"github.com/gzx/gzx/internal/source"
)

// A blockReader decodes BGZF blocks on several goroutines. The jobs take turns to
// read their blocks, so finished output never waits for a slow input.
//
// It handles only blocks that are whole, regular and valid. At anything else, the
// end of the file included, it becomes the input of the serial decoder, starting
// with the bytes that it had read ahead. So the result, errors too, is the same
// with any number of workers.
type blockReader struct {
	jobs     *ordered.Queue[unpackJob]
	lastTurn chan struct{} // that of the job last started
	active   bool          // jobs have been started for this file
	decoding bool          // and their output is still being used

	// These belong to the job whose turn it is.
	src     source.Source
	readErr error
	stopped atomic.Bool // no job is to read any more

	unread []byte // of the job last collected, for the serial decoder
}

// Decoding is so quick that waking a thread for each job is a large part of it.
// So once a file has proved long enough to repay the memory, jobs get more blocks,
// and reads grow to find that many without waiting.
const (
	longFile         = 16 << 20
	longFileBlocks   = 16
	longFileReadSize = 512 << 10
)

// An unpackJob reads some blocks and decodes them.
type unpackJob struct {
	myTurn, nextTurn chan struct{}

	raw     []byte // as read
	data    []byte // of raw[:decoded]
	decoded int
	marked  bool // the last block decoded is the end marker
}

func newBlockReader(workers int) *blockReader {
	b := new(blockReader)
	b.jobs = ordered.New(workers, func(job *unpackJob) {
		<-job.myTurn
		b.fetch(job)
		job.nextTurn <- struct{}{}

		b.jobs.BeginWork()
		defer b.jobs.EndWork()
		job.unpack()
	})
	return b
}

// fetch reads one block, and a few more if that needs no waiting.
func (b *blockReader) fetch(job *unpackJob) {
	most := blocksPerJob
	if b.src.Offset() >= longFile {
		most = longFileBlocks
		b.src.ReadAhead(longFileReadSize)
	}
	if cap(job.raw) < most*maxBlockData {
		job.raw, job.data = make([]byte, most*maxBlockData), make([]byte, most*maxBlockData)
	}
	job.raw = job.raw[:0]
	for blocks := 0; blocks < most && !b.stopped.Load(); blocks++ {
		if view := b.src.View(); blocks > 0 && (blockSize(view) == 0 || blockSize(view) > len(view)) {
			return
		}
		start := len(job.raw)
		// One byte first: anything but a header is the serial decoder's business.
		ok := b.take(job, 1) && job.raw[start] == magic[0] && b.take(job, bgzfHeaderSize-1)
		if size := blockSize(job.raw[start:]); !ok || size == 0 || !b.take(job, size-bgzfHeaderSize) {
			b.stopped.Store(true)
		}
	}
}

// take adds n bytes to job.raw, or as many as there are.
func (b *blockReader) take(job *unpackJob, n int) bool {
	for end := len(job.raw) + n; len(job.raw) < end && b.readErr == nil; {
		n, b.readErr = b.src.Read(job.raw[len(job.raw):end])
		job.raw = job.raw[:len(job.raw)+n]
	}
	return b.readErr == nil
}

func (job *unpackJob) unpack() {
	job.data, job.decoded = job.data[:0], 0
	for {
		rest := job.raw[job.decoded:]
		size := blockSize(rest)
		if size == 0 || size > len(rest) {
			return
		}
		data, end, err := appendMember(job.data, rest[:size], bgzfHeaderSize, maxBlockData)
		if err != nil || end != size {
			return
		}
		job.data, job.decoded, job.marked = data, job.decoded+size, string(rest[:size]) == bgzfEndMarker
	}
}

// next returns the data of the next blocks, and false once m is to decode the
// rest of the file. m must be between members.
func (b *blockReader) next(m *memberDecoder) ([]byte, bool) {
	if !m.bgzf.split {
		m.bgzf.split = true
		b.takeOver(m)
	}
	if !b.decoding {
		return nil, false
	}
	for !b.jobs.Full() {
		job := b.jobs.Next()
		if job.nextTurn == nil {
			job.nextTurn = make(chan struct{}, 1)
		}
		job.myTurn, b.lastTurn = b.lastTurn, job.nextTurn
		b.jobs.Start()
	}
	job := b.jobs.Collect()
	if job.decoded > 0 {
		m.src.Count(int64(job.decoded))
		m.end, m.bgzf.marked = m.src.Offset(), job.marked
	}
	if b.unread = job.raw[job.decoded:]; len(b.unread) > 0 || len(job.raw) == 0 {
		b.decoding = false
		b.stopped.Store(true)
	}
	return job.data, true
}

// takeOver puts b between m and its input.
func (b *blockReader) takeOver(m *memberDecoder) {
	b.src, m.src = m.src, b.src
	m.src.Reset(b)
	m.src.Count(b.src.Offset())
	if b.lastTurn == nil {
		b.lastTurn = make(chan struct{}, 1)
		b.lastTurn <- struct{}{}
	}
	b.active, b.decoding, b.readErr, b.unread = true, true, nil, nil
	b.stopped.Store(false)
}

// Read gives the serial decoder what the jobs have read, and then the input.
func (b *blockReader) Read(p []byte) (int, error) {
	for len(b.unread) == 0 && b.jobs.Len() > 0 {
		b.unread = b.jobs.Collect().raw
	}
	if len(b.unread) > 0 {
		n := copy(p, b.unread)
		b.unread = b.unread[n:]
		return n, nil
	}
	if b.readErr != nil {
		return 0, b.readErr
	}
	defer b.src.Release()
	return b.src.Read(p)
}

// stop waits for the jobs and drops what they have read. It reports whether b,
// which may be nil, was in use.
func (b *blockReader) stop() bool {
	if b == nil || !b.active {
		return false
	}
	b.stopped.Store(true)
	b.jobs.Drain()
	b.active, b.decoding, b.unread, b.readErr = false, false, nil, io.ErrClosedPipe
	return true
}
