// Package ahead spreads the decoding of any DEFLATE data over several cores.
//
// Its Reader is a decoder's input. Jobs read it ahead in chunks, guess where
// blocks or gzip members start in them, and decode those as far as that can be
// done out of order. The one true decoder still goes through all the input in
// order, and at each boundary asks whether what starts there is ready. A wrong
// guess starts at no boundary, so it is never asked for; and what is not ready
// the decoder does itself, so it never waits for a guess.
//
// In reading order: reader.go is the input, queue.go starts jobs, job.go reads a
// chunk, guess.go decodes it, shortcuts.go answers the decoder, and plan.go decides
// when all this pays. docs/parallel.md has the figures.
package ahead

import (
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gzx/gzx/internal/ordered"
)

// readSize makes system calls rare, and still lets what is read stay in the cache.
const readSize = 128 << 10

// A Reader is a buffered reader, and a lookahead.Lender. It starts no goroutine
// until a decoder has used it for a while. An error from the source is returned
// once, after the bytes before it, and so is a panic.
type Reader struct {
	// BeforeWait, if set, is called before anything that may wait for the source.
	BeforeWait func()
	// Needless, if set, reports whether faster decoding would gain nothing for now.
	// Jobs would then only take cores from whoever has to use the data.
	Needless func() bool

	source
	view   []byte // the bytes at hand
	offset int64  // of view[0]
	rest   []byte // those after view, if Peek has split them
	err    error  // due once the jobs have given all that they read

	own, joined []byte // for reads without jobs, and for Peek

	plan    plan
	jobs    *ordered.Queue[job]
	started []*job // those that read, oldest first
	warm    int    // how many jobs have their memory, or are getting it
}

// A source is the input, which jobs take turns to read.
type source struct {
	reader  io.Reader
	reading sync.Mutex  // held by a job during a read
	failed  atomic.Bool // a job's read has, so those after it are to make none
	stopped atomic.Bool
}

// NewReader returns a Reader with no source, that lets up to so many goroutines
// work at once. Its caller counts as one.
func NewReader(workers int) *Reader {
	r := new(Reader)
	r.plan.workers = min(workers, runtime.GOMAXPROCS(0))
	r.plan.reset()
	return r
}

// Reset waits for any read that is under way, drops what has been read, and
// starts on src.
func (r *Reader) Reset(src io.Reader) {
	if r.Abandon(); r.jobs != nil {
		r.jobs.Drain()
	}
	r.reader, r.started = src, r.started[:0]
	r.view, r.offset, r.rest, r.err = nil, 0, nil, nil
	r.plan.reset()
	r.stopped.Store(false)
}

// Abandon has the jobs end as soon as they can, and does not wait for them.
func (r *Reader) Abandon() {
	r.Stop()
	for _, j := range r.started {
		j.reached.Store(true)
	}
}

// Expect, after Reset, tells r the length of the input and whether it may be one of
// short members, and reports whether that is ample. Jobs then do not wait for it to
// prove so; otherwise they do not start.
func (r *Reader) Expect(length int64, members bool) bool {
	p := &r.plan
	p.needed, p.onlyMembers = p.leastEvidence(), length < int64(p.Lead)
	if p.onlyMembers && !(members && length >= int64(p.Lead/memberWeight)) {
		r.Stop()
	}
	return !r.stopped.Load()
}

// Scout is for a decoder that does not use r yet, since r costs it a copy of the
// input. It is told how far the decoder has come, and whether jobs might have
// helped where it now is. It reports true once r is worth using.
func (r *Reader) Scout(offset int64, promising bool) bool {
	p := &r.plan
	p.scouted = credit(p.scouted, offset-p.scoutedTo, promising)
	p.scoutedTo = offset
	return p.workers > 1 && p.scouted >= p.leastEvidence()/2
}

// Continue, after Reset(nil), takes up an input of which some has been read: a
// copy of unread comes first, then err unless that is nil, and then src.
func (r *Reader) Continue(unread []byte, src io.Reader, err error) {
	r.joined = append(r.joined[:0], unread...)
	r.view, r.reader, r.err = r.joined, src, err
}

// Stop ends reading ahead until Reset: from now on only calls of r begin to read
// the source. It may be called from any goroutine, and does not wait.
func (r *Reader) Stop() { r.stopped.Store(true) }

// Settle waits, after Stop, for a job's read of the source that is under way.
func (r *Reader) Settle() {
	r.reading.Lock()
	defer r.reading.Unlock()
}

// SettleWithin is Settle, but gives up after so long, and reports whether it has.
func (r *Reader) SettleWithin(patience time.Duration) (gaveUp bool) {
	for deadline := time.Now().Add(patience); !r.reading.TryLock(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			return true
		}
	}
	r.reading.Unlock()
	return false
}

// Unread returns, after Settle, how many bytes were read and not consumed.
func (r *Reader) Unread() int {
	n := len(r.view) + len(r.rest)
	for _, j := range r.started {
		n += j.untaken()
	}
	return n
}

// Busy reports whether there are jobs, which may be reading the source.
func (r *Reader) Busy() bool { return r.jobs != nil && r.jobs.Len() > 0 }

// Offset returns how many bytes have been consumed.
func (r *Reader) Offset() int64 { return r.offset }

// Lent returns the bytes at hand. They stay valid until the next Await.
func (r *Reader) Lent() []byte { return r.view }

// Consume moves past the first n bytes at hand.
func (r *Reader) Consume(n int) {
	r.view, r.offset = r.view[n:], r.offset+int64(n)
	if len(r.view) == 0 {
		r.view, r.rest = r.rest, nil
	}
}

// Await waits until there are bytes at hand.
func (r *Reader) Await() (err error) {
	if len(r.view) == 0 {
		r.view, err = r.fetch()
	}
	return err
}

// Peek returns the next n bytes without consuming them, or fewer and an error.
func (r *Reader) Peek(n int) ([]byte, error) {
	var err error
	if n > 0 {
		err = r.Await()
	}
	for err == nil && len(r.view) < n {
		r.joined = append(r.joined[:0], r.view...)
		if r.view = r.joined; len(r.rest) == 0 {
			r.rest, err = r.fetch()
		}
		moved := min(n-len(r.view), len(r.rest))
		r.joined = append(r.joined, r.rest[:moved]...)
		r.view, r.rest = r.joined, r.rest[moved:]
	}
	return r.view[:min(n, len(r.view))], err
}

// Buffered returns how many bytes are at hand.
func (r *Reader) Buffered() int { return len(r.view) }

// Discard is Consume, as a bufio.Reader spells it.
func (r *Reader) Discard(n int) (int, error) {
	r.Consume(n)
	return n, nil
}

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	err := r.Await()
	n := copy(p, r.view)
	r.Consume(n)
	return n, err
}

// ReadByte implements io.ByteReader.
func (r *Reader) ReadByte() (byte, error) {
	if err := r.Await(); err != nil {
		return 0, err
	}
	b := r.view[0]
	r.Consume(1)
	return b, nil
}

// fetch returns the bytes that follow the view, or an error.
func (r *Reader) fetch() ([]byte, error) {
	for {
		if len(r.started) == 0 {
			if err := r.err; err != nil {
				r.err = nil
				return nil, err
			}
			data, err := r.readDirectly()
			if r.failed.Store(false); err == nil && r.err == nil {
				r.startJobs() // they get going while data is decoded
			}
			return data, err
		}
		r.startJobs()
		if data := r.started[0].take(r.offset+int64(len(r.view)), r.BeforeWait); len(data) > 0 {
			return data, nil
		}
		r.retireJob()
	}
}

func (r *Reader) readDirectly() ([]byte, error) {
	if r.own == nil {
		r.own = make([]byte, readSize)
	}
	if r.BeforeWait != nil {
		r.BeforeWait()
	}
	n, err := readSome(r.reader, r.own[:min(readSize, r.plan.ChunkSize)])
	if n == 0 {
		return nil, err
	}
	r.err = err
	return r.own[:n], nil
}

// readSome is src.Read, but for giving at least one byte or an error.
func readSome(src io.Reader, p []byte) (int, error) {
	const maxEmptyReads = 100
	for range maxEmptyReads {
		if n, err := src.Read(p); n > 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}
