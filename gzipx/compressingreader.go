package gzipx

import (
	"io"

	"github.com/gzx/gzx/internal/pull"
)

// A CompressingReader reads plain data from a source and delivers it as
// a gzip file, for a request body or an upload. Its bytes are those of a [Writer]
// with the same settings that is never flushed. The work is done within Read, and
// there is nothing to close.
type CompressingReader struct {
	Header // is taken by the first call of Read

	writer *Writer
	pump   pull.Pump
}

// NewCompressingReader returns a reader that compresses src, at a level and with
// options as for [NewWriterOptions].
func NewCompressingReader(src io.Reader, level int, opts Options) (*CompressingReader, error) {
	w, err := NewWriterOptions(nil, level, opts)
	if err != nil {
		return nil, err
	}
	r := &CompressingReader{writer: w}
	r.Reset(src)
	return r, nil
}

// Reset abandons the current file and starts one of src, with the same level and
// options and an empty Header. A zero CompressingReader has level 0.
func (r *CompressingReader) Reset(src io.Reader) {
	if r.writer == nil {
		r.writer = new(Writer)
	}
	r.pump.Reset(src, r.writer)
	r.Header = r.writer.Header
}

// Read implements io.Reader. Once the source has failed, every call returns its
// error until Reset, and the file gets no end: it cannot pass for a whole one.
func (r *CompressingReader) Read(p []byte) (int, error) {
	if r.writer != nil {
		r.writer.Header = r.Header // which is written only once
	}
	return r.pump.Read(p)
}
