package deflate

import (
	"github.com/gzx/gzx/internal/recent"
	"github.com/gzx/gzx/internal/spare"
	"github.com/gzx/gzx/lz77"
)

// A message is a short chunk that follows a flush. A shared encoder knows nothing
// of the stream, and would take longer to index the history than to compress the
// message. So the Writer keeps a small index of its own, which finds the matches.

// messageEfforts has the effort for each level that uses the index. Those above
// ask for the smallest output at any cost in time.
var messageEfforts = [BestCompression + 1]recent.Effort{
	1: {Size: recent.Medium, GrowAt: 10_000, Retries: 1},
	2: {Size: recent.Large, GrowAt: 6000, Retries: 2},
	3: {Size: recent.Large, GrowAt: 3000, Retries: 2},
	4: {Size: recent.Large, GrowAt: 3000, Retries: 8},
	5: {Size: recent.Large, GrowAt: 3000, Retries: 8, Crowded: 2 << 10},
	6: {Size: recent.Large, GrowAt: 3000, Retries: 8, Lazy: 1, Crowded: 3 << 10},
	7: {Size: recent.Huge, Retries: 8, Lazy: 1, Crowded: 8 << 10},
	8: {Size: recent.Huge, Retries: 16, Lazy: 4, Crowded: 16 << 10},
	9: {Size: recent.Huge, Retries: 32, Lazy: 12, Crowded: 16 << 10},
}

// hasMessage reports whether the current chunk, were it to end now, is a message.
func (w *Writer) hasMessage() bool {
	searches := w.recipe.form == parsed && w.recipe.parser.Method != lz77.Runs
	size, most := w.chunk.size(), recent.MaxMessage
	if w.recipe.parser.Method == lz77.Fast {
		most /= 2 // it makes up for indexing the history that much sooner
	}
	return searches && w.level < len(messageEfforts) && w.afterFlush && w.chunk.start > 0 && 0 < size && size <= most
}

// compressMessage returns the blocks for the current chunk.
func (w *Writer) compressMessage(end ending) spare.Buffer {
	e, out := takeEncoder(&w.recipe), roomFor(w.chunk.size())
	defer e.release()
	data, start := w.chunk.view(&w.recipe)
	e.tokens = w.index.Parse(e.tokens[:0], data, start, w.recipe.history(), &messageEfforts[w.level])
	e.coder.bitWriter = bitWriter{out: out.Bytes}
	e.writeBlocks(e.split(), data[start:], end == endOfStream)
	e.finish(end)
	out.Bytes, e.coder.out = e.coder.out, nil
	return out
}
