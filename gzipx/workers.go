package gzipx

import (
	"io"
	"io/fs"
	"sync"
	"time"

	"github.com/gzx/gzx/internal/ahead"
)

// workers are what a Reader has for Options.Workers: an input that decodes ahead
// of it. Package ahead says how. With one worker, the pointer is nil.
type workers struct {
	sync.Mutex // held by Read and WriteTo, since Close may come meanwhile
	count      int
	input      *ahead.Reader
	decided    bool      // whether input is to stand in front of the caller's source
	seeker     io.Seeker // that source, if it can take back what was read ahead
}

func newWorkers(n int) *workers {
	if n < 2 {
		return nil
	}
	return &workers{count: n, input: ahead.NewReader(n)}
}

// reset waits for the workers, and lets go of the source.
func (w *workers) reset() {
	if w == nil {
		return
	}
	if w.input.Abandon(); w.settle() {
		w.input.Reset(nil)
	} else {
		w.input = ahead.NewReader(w.count) // the old one's jobs end when their read does
	}
	w.seeker, w.decided = nil, false
}

// settle waits, after Stop, for the workers to leave the source alone, so that the
// caller can use it. A pipe or a connection may be stalled until the caller closes
// it, so for one that cannot seek it gives up in the end, and reports false.
func (w *workers) settle() bool {
	const patience = 250 * time.Millisecond
	if w.seeker != nil {
		w.input.Settle()
		return true
	}
	return !w.input.SettleWithin(patience)
}

// engage puts the workers between m and its source, once that looks worth it.
// Until then the Reader costs what it does with one worker.
func (w *workers) engage(m *memberDecoder) {
	if w.decided || m.src.Lender() != nil || !w.input.Scout(m.src.Offset(), m.place != inBody || !m.stream.InStoredOrFixed()) {
		return
	}
	offset := m.src.Offset()
	unread, source, err := m.src.Detach()
	w.decided = true
	if size, ok := sizeOf(source); ok && !w.input.Expect(size, m.bgzf.file) {
		return
	}
	w.seeker = seekerOf(source)
	w.input.Continue(unread, source, err)
	m.src.Reset(w.input)
	m.src.Count(offset)
}

// sizeOf returns the length of a source that can tell it.
func sizeOf(source io.Reader) (int64, bool) {
	switch source := source.(type) {
	case SizedReaderAt:
		return source.Size(), true
	case fs.File:
		if info, err := source.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size(), true
		}
	}
	return 0, false
}

// seekerOf returns source if it can seek. A pipe that is an *os.File only seems to.
func seekerOf(source io.Reader) io.Seeker {
	if seeker, ok := source.(io.Seeker); ok {
		if _, err := seeker.Seek(0, io.SeekCurrent); err == nil {
			return seeker
		}
	}
	return nil
}

// handBack ends reading ahead, and leaves a source that can seek just after what
// has been decoded. It does not wait for any other, whose read may never return.
func (w *workers) handBack() {
	if w == nil {
		return
	}
	if w.input.Stop(); w.seeker != nil {
		w.input.Settle()
		_, _ = w.seeker.Seek(-int64(w.input.Unread()), io.SeekCurrent) // the stream has its own result
		w.seeker = nil
	}
}

// close ends reading ahead. If another goroutine is in a call of the Reader, that
// goes on by itself, and close reports false at once. Otherwise it takes the lock,
// and waits for the workers to leave the source alone.
func (w *workers) close() bool {
	if w.input.Stop(); !w.TryLock() {
		return false
	}
	w.settle()
	return true
}

// takeWhole moves m on to the trailer and returns the member's data, if m is at
// the start of a body that a worker has decoded.
func (m *memberDecoder) takeWhole() []byte {
	input, ok := m.src.Lender().(*ahead.Reader)
	if !ok || !m.stream.AtStart() {
		return nil
	}
	m.src.Release()
	member, ok := input.Member()
	if !ok || !m.stream.Allows(len(member.Data)) {
		return nil
	}
	m.src.View()
	m.src.Skip(member.Size())
	m.place, m.digest = atTrailer, digest{member.CRC, uint32(len(member.Data))}
	return member.Data
}
