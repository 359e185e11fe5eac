package deflate

import (
	"github.com/gzx/gzx/internal/spare"
	"github.com/gzx/gzx/lz77"
)

// A chunk is a stretch of input that is compressed on its own, with the bytes
// before it as history. Where chunks end depends only on the input, the options
// and the flushes, which is why any number of workers gives the same bytes.
type chunk struct {
	data  spare.Buffer // at least its history, then the chunk's own bytes
	start int          // where its own bytes begin
}

// size returns how many bytes of its own c has.
func (c *chunk) size() int { return len(c.data.Bytes) - c.start }

// view returns c's own bytes, from start, after as much history as matches can reach.
func (c *chunk) view(r *recipe) (data []byte, start int) {
	start = min(c.start, r.history())
	return c.data.Bytes[c.start-start:], start
}

// follow empties c and gives it the end of before as history, in a buffer with
// room for more bytes.
func (c *chunk) follow(r *recipe, before []byte, more int) {
	c.data.Hold(before[max(0, len(before)-r.history()):], more)
	c.start = len(c.data.Bytes)
}

// add appends p. It makes room by dropping what is too old, or else by moving to
// a larger buffer.
func (c *chunk) add(r *recipe, p []byte) {
	if room := cap(c.data.Bytes); len(c.data.Bytes)+len(p) > room {
		data, start := c.view(r)
		if c.start = start; len(data)+len(p) > room {
			c.data.Hold(data, len(p))
		} else {
			c.data.Bytes = append(c.data.Bytes[:0], data...)
		}
	}
	c.data.Bytes = append(c.data.Bytes, p...)
}

// compress returns the blocks for c.
func (c *chunk) compress(r *recipe, end ending) spare.Buffer {
	data, start := c.view(r)
	return r.compress(data, start, end)
}

// compress returns the blocks for data[start:].
func (r *recipe) compress(data []byte, start int, end ending) spare.Buffer {
	e, out := takeEncoder(r), roomFor(len(data)-start)
	defer e.release()
	out.Bytes = e.encode(out.Bytes, data, start, end)
	return out
}

// roomFor returns an empty buffer that is all but sure to hold n bytes, compressed.
func roomFor(n int) (out spare.Buffer) {
	const slack = 64 // for a flush's marker, and stores of whole words
	out.Hold(nil, Bound(n)+slack)
	return out
}

// idleEncoders are shared by all streams. Those that have searched for cheapest
// paths are kept apart: they are far larger, and should go when that work does.
var idleEncoders, idleOptimizers spare.Pool[encoder]

func (r *recipe) encoders() *spare.Pool[encoder] {
	if r.parser.Method == lz77.Optimal {
		return &idleOptimizers
	}
	return &idleEncoders
}

// takeEncoder returns an encoder for one chunk.
func takeEncoder(r *recipe) *encoder {
	e := r.encoders().Get()
	e.reset(r)
	return e
}

// release gives e back. Its size goes roughly with the most tokens that it has held.
func (e *encoder) release() {
	const bytesPerToken = 16
	e.encoders().Put(e, bytesPerToken*cap(e.tokens))
}

// With Options.Rsyncable, a chunk that has its least size ends at the first
// byte where a hash of the last 64 has its top bits zero: after another 16 KiB
// on average. Past an edit, chunks soon end at the same bytes as before.
const (
	minRsyncChunk = 16 << 10
	rsyncHashBits = 14
)

// A cutter finds where chunks end.
type cutter struct {
	hash uint64
	full bool // the current chunk takes no more
}

// take returns how many bytes of p go in the current chunk, which has size bytes.
func (k *cutter) take(r *recipe, size int, p []byte) int {
	p = p[:min(len(p), r.chunkSize()-size)]
	k.full = size+len(p) == r.chunkSize()
	if !r.rsyncable {
		return len(p)
	}
	hash := k.hash
	for i := max(0, minRsyncChunk-64-size); i < len(p); i++ {
		hash = hash<<1 + (uint64(p[i])+1)*0x9e3779b97f4a7c15
		if hash>>(64-rsyncHashBits) == 0 && size+i >= minRsyncChunk {
			k.full = true
			return i + 1
		}
	}
	k.hash = hash
	return len(p)
}
