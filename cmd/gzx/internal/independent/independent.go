// Package independent writes DEFLATE data as pigz -i does: in blocks that refer
// to nothing before them, each but the first after the bytes 00 00 ff ff 00 00 00
// ff ff. A reader can search for those and start there, say after damage.
package independent

import (
	"bytes"
	"hash/crc32"
	"io"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/ordered"
)

// emptyBlock is a stored block of no bytes (RFC 1951 §3.2.4). A flush ends in the
// last four of them too, and the two together make the mark.
const emptyBlock = "\x00\x00\x00\xff\xff"

// A Writer writes a raw DEFLATE stream. It needs a Reset before its first use.
type Writer struct {
	dst       io.Writer
	err       error
	blockSize int
	rsyncable bool
	blocks    *ordered.Queue[block]
	rest      []byte // of a block that ended early
}

type block struct {
	data    []byte
	last    bool
	out     bytes.Buffer
	deflate *deflate.Writer
	err     error
}

// NewWriter returns a Writer whose blocks hold at most blockSize bytes of data.
// Of opts it uses Strategy, Rsyncable and Workers.
func NewWriter(blockSize, level int, opts deflate.Options) *Writer {
	w := &Writer{blockSize: blockSize, rsyncable: opts.Rsyncable}
	w.blocks = ordered.New(opts.Workers, func(b *block) {
		w.blocks.BeginWork()
		defer w.blocks.EndWork()
		b.err = b.compress(level, deflate.Options{Strategy: opts.Strategy, Rsyncable: opts.Rsyncable})
	})
	return w
}

func (b *block) compress(level int, opts deflate.Options) (err error) {
	if b.out.Reset(); b.deflate != nil {
		b.deflate.Reset(&b.out)
	} else if b.deflate, err = deflate.NewWriterOptions(&b.out, level, opts); err != nil {
		return err
	}
	_, _ = b.deflate.Write(b.data) // an error sticks
	if b.last {
		return b.deflate.Close()
	}
	err = b.deflate.Flush()
	b.out.WriteString(emptyBlock)
	return err
}

// Reset abandons the current stream and starts one on dst.
func (w *Writer) Reset(dst io.Writer) {
	w.blocks.Drain()
	w.dst, w.err = dst, nil
	w.begin(nil)
}

func (w *Writer) begin(data []byte) {
	b := w.blocks.Next()
	b.data, b.last = append(b.data[:0], data...), false
}

// Write adds p to the data.
func (w *Writer) Write(p []byte) (n int, err error) {
	for n < len(p) && w.err == nil {
		b := w.blocks.Next()
		if len(b.data) == w.blockSize { // and there is more, so it is not the last
			w.end(b)
			continue
		}
		taken := min(len(p)-n, w.blockSize-len(b.data))
		b.data, n = append(b.data, p[n:n+taken]...), n+taken
	}
	return n, w.err
}

func (w *Writer) end(b *block) {
	size := len(b.data)
	if w.rsyncable {
		size = naturalEnd(b.data)
	}
	w.rest, b.data = append(w.rest[:0], b.data[size:]...), b.data[:size]
	if w.blocks.Start(); w.blocks.Full() {
		w.sendOldest()
	}
	w.begin(w.rest)
}

// naturalEnd returns the place in the second half of data where the last few bytes
// have the least hash. After an edit, blocks soon end where they did before it.
func naturalEnd(data []byte) int {
	const context = 32
	best, least := len(data), ^uint32(0)
	var hash uint32
	for i := len(data) / 2; i < len(data); i++ {
		// Each byte is shifted out again after as many more as the hash has bits.
		if hash = hash<<1 + crc32.IEEETable[data[i]]; hash <= least && i >= len(data)/2+context {
			best, least = i+1, hash
		}
	}
	return best
}

func (w *Writer) sendOldest() {
	b := w.blocks.Collect()
	if w.err == nil {
		w.err = b.err
	}
	if w.err == nil {
		_, w.err = b.out.WriteTo(w.dst)
	}
}

// Close ends the stream.
func (w *Writer) Close() error {
	w.blocks.Next().last = true
	for w.blocks.Start(); w.blocks.Len() > 0; {
		w.sendOldest()
	}
	return w.err
}
