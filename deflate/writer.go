package deflate

import (
	"errors"
	"io"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/fullwrite"
	"github.com/gzx/gzx/internal/ordered"
	"github.com/gzx/gzx/internal/recent"
	"github.com/gzx/gzx/internal/spare"
)

// A Writer compresses what is written to it into a DEFLATE stream. It gathers
// input, so the stream is complete only after Close.
//
// The stream depends on the data, the level, the options and where Flush was
// called: not on the sizes of the writes, the number of workers, earlier use of
// the Writer, or the machine. It may differ between releases of this package.
//
// Writers share their working memory. After a flush one holds only the last 32 KiB
// of its data and a small index of them, and after Close only its dictionary. So
// a new Writer costs little more than Reset does.
//
// The first error from the destination is returned by every call until Reset.
// The destination is only ever called from within Write, the flushes and Close.
type Writer struct {
	dst     io.Writer
	counts  fullwrite.Policy
	level   int
	recipe  recipe
	workers int
	dict    []byte
	err     error

	chunk      chunk // the one being filled
	cutter     cutter
	afterFlush bool                // the chunk before ended with a flush
	index      recent.Index        // see message.go
	jobs       *ordered.Queue[job] // nil until there is work for workers
}

// A job is a chunk that a worker compresses.
type job struct {
	chunk chunk
	out   spare.Buffer
}

// NewWriter returns a Writer that compresses to w. The level is a number from
// [HuffmanOnly] to [MaxCompression]; anything else is an error. As in
// compress/flate, only the errors from w count, and not the sizes that it reports.
func NewWriter(w io.Writer, level int) (*Writer, error) { return NewWriterDict(w, level, nil) }

// NewWriterDict is like [NewWriter], with a preset dictionary. The stream can be
// read only with the same one; see [NewReaderDict].
func NewWriterDict(w io.Writer, level int, dict []byte) (*Writer, error) {
	return newWriter(w, level, &Options{Dict: dict}, fullwrite.IgnoreCount)
}

// NewWriterOptions is like [NewWriter], with options. If w reports a short write
// with no error, this Writer returns [io.ErrShortWrite].
func NewWriterOptions(w io.Writer, level int, opts Options) (*Writer, error) {
	return newWriter(w, level, &opts, fullwrite.CheckCount)
}

func newWriter(dst io.Writer, level int, opts *Options, counts fullwrite.Policy) (*Writer, error) {
	r, err := newRecipe(level, opts)
	if err != nil {
		return nil, err
	}
	if level == DefaultCompression {
		level = defaultLevel
	}
	w := &Writer{counts: counts, level: level, recipe: r, workers: opts.Workers}
	w.ResetDict(dst, opts.Dict)
	return w, nil
}

// Reset abandons the current stream and starts one on dst, with the same level,
// options and dictionary, and without allocating. A zero Writer has level 0.
func (w *Writer) Reset(dst io.Writer) {
	w.stop(nil)
	w.dst, w.cutter, w.afterFlush = dst, cutter{}, false
	if dst != nil {
		w.chunk.follow(&w.recipe, w.dict, 0)
	}
}

// ResetDict is like [Writer.Reset], and also replaces the dictionary with a copy
// of dict, which may be nil.
func (w *Writer) ResetDict(dst io.Writer, dict []byte) {
	w.dict = append(w.dict[:0], dict[max(0, len(dict)-format.WindowSize):]...)
	w.Reset(dst)
}

// Write adds data to the stream.
func (w *Writer) Write(data []byte) (n int, err error) {
	for w.check() == nil && n < len(data) {
		// A full chunk waits for one more byte, in case it is the last.
		switch {
		case !w.cutter.full:
			n = w.take(data, n)
		case w.workers > 1:
			w.delegateChunk()
		default:
			w.endChunk(endOfChunk)
		}
	}
	return n, w.err
}

// take adds bytes from data[start:] to the current chunk, and returns their end.
// If data holds the whole chunk and its history, there is no need to copy them.
func (w *Writer) take(data []byte, start int) (end int) {
	end = start + w.cutter.take(&w.recipe, w.chunk.size(), data[start:])
	_, history := w.chunk.view(&w.recipe)
	if w.workers > 1 || w.chunk.size() > 0 || end == len(data) || start < history {
		w.chunk.add(&w.recipe, data[start:end])
		return end
	}
	data = data[start-history : end]
	out := w.recipe.compress(data, history, endOfChunk)
	w.chunk.follow(&w.recipe, data, 0)
	w.index.Skip(end - start)
	w.cutter, w.afterFlush = cutter{}, false
	w.send(&out)
	return end
}

// Flush writes out all the data so far, so that a reader can decode it without
// waiting for more. The output then ends with the bytes 00 00 ff ff, even if
// there was nothing to write; zlib calls this Z_SYNC_FLUSH. Later matches can
// still refer to the data before it.
func (w *Writer) Flush() error {
	if w.check() == nil {
		w.endChunk(endOfFlush)
	}
	return w.err
}

// FullFlush is like [Writer.Flush], but nothing after it refers to anything
// before it, not even to the dictionary; zlib calls this Z_FULL_FLUSH. So a new
// reader can start there, and the Writer holds no data meanwhile.
func (w *Writer) FullFlush() error {
	if w.Flush() == nil {
		w.forget()
	}
	return w.err
}

// Close ends the stream. It does not close the destination. After it, Write and
// the flushes return [ErrClosed], and another Close does nothing.
func (w *Writer) Close() error {
	if w.err == ErrClosed && w.dst == nil {
		return nil
	}
	if w.check() == nil && w.afterFlush && w.chunk.size() == 0 {
		w.endChunk(endOfFlushedStream)
	} else if w.err == nil {
		w.endChunk(endOfStream)
	}
	if w.err != nil {
		return w.err
	}
	w.stop(ErrClosed)
	w.dst = nil
	return nil
}

var errNoDestination = errors.New("deflate: Writer has no destination: call Reset with one")

// check returns the error, if any, that keeps w from writing.
func (w *Writer) check() error {
	if w.err == nil && w.dst == nil {
		w.err = errNoDestination
	}
	return w.err
}

// endChunk compresses the current chunk in this goroutine, begins the next, and
// writes out everything. While the destination waits, w holds no encoder.
func (w *Writer) endChunk(end ending) {
	out := w.compressChunk(end)
	w.chunk.start, w.cutter, w.afterFlush = len(w.chunk.data.Bytes), cutter{}, end == endOfFlush
	if end == endOfFlush && cap(w.chunk.data.Bytes) > spare.WindowRoom {
		w.chunk.follow(&w.recipe, w.chunk.data.Bytes, 0)
	}
	for w.jobs != nil && w.jobs.Len() > 0 {
		w.send(&w.jobs.Collect().out)
	}
	w.send(&out)
}

func (w *Writer) compressChunk(end ending) spare.Buffer {
	if w.jobs != nil {
		w.jobs.BeginWork()
		defer w.jobs.EndWork()
	}
	if w.hasMessage() {
		return w.compressMessage(end)
	}
	w.index.Skip(w.chunk.size())
	return w.chunk.compress(&w.recipe, end)
}

// delegateChunk has a worker compress the current chunk, and begins the next.
func (w *Writer) delegateChunk() {
	if w.jobs == nil {
		w.jobs = ordered.New(w.workers, w.work)
	}
	w.index.Skip(w.chunk.size())
	full := &w.jobs.Next().chunk
	*full, w.chunk, w.cutter, w.afterFlush = w.chunk, chunk{}, cutter{}, false
	w.chunk.follow(&w.recipe, full.data.Bytes, 0)
	w.jobs.Start()
	for w.jobs.Full() || w.jobs.Ready() {
		w.send(&w.jobs.Collect().out)
	}
	if w.err == nil { // only now, so that it can be a buffer that a job has given back
		w.chunk.follow(&w.recipe, w.chunk.data.Bytes, w.recipe.chunkSize())
	}
}

func (w *Writer) work(j *job) {
	w.jobs.BeginWork()
	defer w.jobs.EndWork()
	j.out = j.chunk.compress(&w.recipe, endOfChunk)
	j.chunk.data.Release()
}

// send writes out to the destination, unless that has failed, and releases it.
func (w *Writer) send(out *spare.Buffer) {
	if w.err == nil {
		if err := w.counts.Write(w.dst, out.Bytes); err != nil {
			w.stop(err)
		}
	}
	out.Release()
}

// stop records err, drops the workers' output, and gives back all shared memory.
func (w *Writer) stop(err error) {
	for w.err = err; w.jobs != nil && w.jobs.Len() > 0; {
		w.jobs.Collect().out.Release()
	}
	w.forget()
}

// forget drops the history and its index.
func (w *Writer) forget() {
	w.chunk.data.Release()
	w.index.Reset()
	w.chunk.start = 0
}
