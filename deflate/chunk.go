package deflate

import "slices"

// A chunk is a stretch of input that is compressed on its own, with the end of
// the chunk before it as history. Where chunks end depends only on the input
// and the options, which is why any number of workers gives the same bytes.
type chunk struct {
	data    []byte // the history, then the chunk's own bytes
	start   int    // where its own bytes begin
	encoded int    // how far Flush has compressed it
	out     []byte // compressed and not yet written

	encoder *encoder // set from first use until the chunk's end
	job     job      // see pipeline
}

// begin empties c and gives it the end of before as history.
func (c *chunk) begin(r *recipe, before []byte) {
	if cap(c.data) < len(before) && len(before) >= r.chunkSize() {
		c.data = make([]byte, 0, r.history()+r.chunkSize()) // the stream has proved long
	}
	c.data = append(c.data[:0], before[max(0, len(before)-r.history()):]...)
	c.start, c.encoded = len(c.data), len(c.data)
}

// size returns how many bytes of its own c has.
func (c *chunk) size() int { return len(c.data) - c.start }

// add appends p. Memory is taken as the input comes, in a few large steps.
func (c *chunk) add(r *recipe, p []byte) {
	if need := len(c.data) + len(p); need > cap(c.data) {
		size := min(max(need, 4*cap(c.data)), r.history()+r.chunkSize())
		c.data = append(slices.Grow([]byte(nil), size), c.data...)
	}
	c.data = append(c.data, p...)
}

// compress encodes what has been added since the last call.
func (c *chunk) compress(end ending) {
	c.out = c.encoder.encode(c.out[:0], c.data, c.encoded, end)
	c.encoded = len(c.data)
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
