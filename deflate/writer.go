package deflate

import (
	"errors"
	"io"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/sink"
)

// A Writer compresses what is written to it into a DEFLATE stream. It gathers
// input, so the stream is complete only after Close.
//
// The stream depends on the data, the level, the options and where Flush was
// called: not on the sizes of the writes, the number of workers, earlier use of
// the Writer, or the machine. It may differ between releases of this package.
//
// The first error from the destination is returned by every call until Reset.
// The destination is only ever called from within Write, Flush and Close.
type Writer struct {
	dst    io.Writer
	recipe recipe
	dict   []byte
	err    error

	chunk    *chunk // the one being filled
	cutter   cutter
	pipeline *pipeline // nil with one worker
}

// NewWriter returns a Writer that compresses to w. The level is a number from
// [HuffmanOnly] to [MaxCompression]; anything else is an error.
func NewWriter(w io.Writer, level int) (*Writer, error) {
	return NewWriterOptions(w, level, Options{})
}

// NewWriterDict is like [NewWriter], with a preset dictionary. The stream can be
// read only with the same one; see [NewReaderDict].
func NewWriterDict(w io.Writer, level int, dict []byte) (*Writer, error) {
	return NewWriterOptions(w, level, Options{Dict: dict})
}

// NewWriterOptions is like [NewWriter], with options.
func NewWriterOptions(w io.Writer, level int, opts Options) (*Writer, error) {
	r, err := newRecipe(level, &opts)
	if err != nil {
		return nil, err
	}
	z := &Writer{recipe: r}
	if opts.Workers > 1 {
		z.pipeline = newPipeline(opts.Workers)
	}
	z.ResetDict(w, opts.Dict)
	return z, nil
}

// Reset abandons the current stream and starts one on dst, with the same level,
// options and dictionary, and without allocating. A zero Writer has level 0.
func (w *Writer) Reset(dst io.Writer) {
	if w.chunk == nil {
		w.chunk = new(chunk)
	}
	if w.pipeline != nil {
		w.stop(nil)
		w.pipeline.release(w.chunk)
	}
	w.dst, w.err = dst, nil
	w.beginChunk(w.dict)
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
		if w.cutter.full {
			w.endChunk()
			continue
		}
		taken := w.cutter.take(&w.recipe, w.chunk.size(), data[n:])
		w.chunk.add(&w.recipe, data[n:n+taken])
		n += taken
	}
	return n, w.err
}

// Flush writes out all the data so far, so that a reader can decode it without
// waiting for more. The output then ends with the bytes 00 00 ff ff, even if
// there was nothing to write; zlib calls this Z_SYNC_FLUSH. Later matches can
// still refer to the data before it.
func (w *Writer) Flush() error { return w.compressNow(endOfFlush) }

// Close ends the stream. It does not close the destination. After it, Write and
// Flush return [ErrClosed], and another Close does nothing.
func (w *Writer) Close() error {
	if w.err == ErrClosed && w.dst == nil {
		return nil
	}
	if err := w.compressNow(endOfStream); err != nil {
		return err
	}
	w.dst, w.err = nil, ErrClosed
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

// beginChunk makes w.chunk a new one that follows the bytes before.
func (w *Writer) beginChunk(before []byte) {
	w.chunk.begin(&w.recipe, before)
	w.cutter = cutter{}
	if w.pipeline == nil {
		if w.chunk.encoder == nil {
			w.chunk.encoder = new(encoder)
		}
		w.chunk.encoder.reset(&w.recipe)
	}
}

// endChunk compresses the current chunk, or has a worker do so, and begins the next.
func (w *Writer) endChunk() {
	full := w.chunk
	if w.pipeline == nil {
		full.compress(endOfChunk)
		w.send(full.out)
		w.beginChunk(full.data)
		return
	}
	w.chunk = w.pipeline.emptyChunk()
	w.beginChunk(full.data)
	w.pipeline.submit(full, &w.recipe)
	for w.pipeline.due() {
		w.send(w.pipeline.collect())
	}
}

// compressNow compresses the current chunk so far, and writes out everything.
func (w *Writer) compressNow(end ending) error {
	if w.check() != nil {
		return w.err
	}
	if w.pipeline != nil {
		w.pipeline.equip(w.chunk, &w.recipe)
	}
	w.chunk.compress(end)
	for w.pipeline != nil && len(w.pipeline.queue) > 0 {
		w.send(w.pipeline.collect())
	}
	w.send(w.chunk.out)
	return w.err
}

// send writes to the destination, unless that has failed.
func (w *Writer) send(out []byte) {
	if w.err == nil {
		if err := sink.Write(w.dst, out); err != nil {
			w.stop(err)
		}
	}
}

// stop records err and waits for the workers, dropping their output.
func (w *Writer) stop(err error) {
	w.err = err
	for w.pipeline != nil && len(w.pipeline.queue) > 0 {
		w.pipeline.collect()
	}
}
