package ahead

import (
	"sync"
	"sync/atomic"

	"github.com/gzx/gzx/internal/inflate"
)

// A job reads a chunk of the input, and then decodes what it can of it, from the
// front, until the decoder gets there. The decoder does the rest of that chunk
// while the job's core is at the next, so the two share the work in whatever
// proportion keeps both busy.
type job struct {
	myTurn, nextTurn chan struct{} // to read; closed when it comes
	done             chan struct{}
	Tuning
	size         int         // of the chunk
	wholeMembers bool        // rather than the tokens of blocks
	warming      bool        // it is only to get its memory
	reached      atomic.Bool // by the decoder

	raw       []byte
	tokenizer inflate.Tokenizer
	data      []byte // of the members

	mu      sync.Mutex
	arrival sync.Cond
	filled  int  // how much of raw has been read
	ended   bool // no more will be
	err     error
	blocks  []inflate.Block
	members []Member

	// These belong to the decoder's goroutine.
	offset int64 // of raw[0] in the input
	taken  int   // bytes of raw
	passed int   // blocks or members
	saved  int   // bytes of raw that the decoder did not have to decode
}

// A Member is a whole DEFLATE stream, decoded: the body of a gzip member.
type Member struct {
	Data       []byte
	CRC        uint32
	start, end int // in its job's chunk
}

// Size returns the length of the stream.
func (m *Member) Size() int { return m.end - m.start }

// prepare readies j to read the next chunk.
func (j *job) prepare(p *plan) {
	j.myTurn, j.nextTurn, j.done = nil, make(chan struct{}), make(chan struct{})
	j.Tuning, j.size, j.wholeMembers, j.warming = p.Tuning, p.nextChunkSize(), p.wholeMembers(), false
	j.reached.Store(false)
	j.arrival.L = &j.mu
	j.filled, j.ended, j.err, j.blocks, j.members = 0, false, nil, j.blocks[:0], j.members[:0]
	j.taken, j.passed, j.saved = 0, 0, 0
}

// equip makes sure of the memory for the largest chunk.
func (j *job) equip() {
	if cap(j.raw) != j.ChunkSize {
		j.raw, j.data = make([]byte, j.ChunkSize), nil
	}
	if j.raw = j.raw[:j.size]; !j.wholeMembers {
		j.tokenizer.Reset(nil, j.ChunkSize)
	} else if j.data == nil {
		j.data = make([]byte, 0, dataPerChunk*j.ChunkSize)
	}
}

// read fills the chunk. The decoder may have each part as soon as it comes.
func (j *job) read(src *source) {
	if j.myTurn != nil {
		<-j.myTurn
	}
	defer func() {
		if j.filled < len(j.raw) || j.err != nil {
			src.failed.Store(true)
		}
		j.publish(func() { j.ended = true })
		close(j.nextTurn)
	}()
	for j.filled < len(j.raw) && j.err == nil && j.readOnce(src) {
	}
}

func (j *job) readOnce(src *source) bool {
	src.reading.Lock()
	defer src.reading.Unlock()
	if src.failed.Load() || src.stopped.Load() {
		return false
	}
	n, err := readSome(src.reader, j.raw[j.filled:])
	j.publish(func() { j.filled, j.err = j.filled+n, err })
	return true
}

// publish makes a change to what the decoder can see.
func (j *job) publish(change func()) {
	j.mu.Lock()
	change()
	j.mu.Unlock()
	j.arrival.Signal()
}

// take gives the decoder, which is at offset, the bytes that it has not had, and
// none once there are no more.
func (j *job) take(offset int64, beforeWait func()) []byte {
	if j.Patient {
		<-j.done
	}
	j.reached.Store(true)
	if beforeWait != nil && j.untaken() == 0 {
		beforeWait()
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	for j.taken == j.filled && !j.ended {
		j.arrival.Wait()
	}
	data := j.raw[j.taken:j.filled]
	j.offset, j.taken = offset-int64(j.taken), j.filled
	return data
}

func (j *job) untaken() int {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.filled - j.taken
}
