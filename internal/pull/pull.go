// Package pull turns a compressing writer into a reader, with no goroutine.
package pull

import (
	"errors"
	"io"

	"github.com/gzx/gzx/internal/spare"
)

// A Compressor is the Writer of any of the formats.
type Compressor interface {
	io.WriteCloser
	Reset(dst io.Writer)
}

// A Pump feeds a source to a Compressor until that has output to deliver.
type Pump struct {
	src        io.Reader
	compressor Compressor
	out        backlog
	err        error // follows out
}

// A backlog is the output that has not been read.
type backlog struct {
	spare.Buffer
	delivered int
}

func (b *backlog) Write(p []byte) (int, error) {
	if len(p) > cap(b.Bytes)-len(b.Bytes) {
		b.Hold(b.Bytes, len(p))
	}
	b.Bytes = append(b.Bytes, p...)
	return len(p), nil
}

func (b *backlog) empty() {
	b.Release()
	b.delivered = 0
}

// Reset starts a new stream of src, made by compressor.
func (p *Pump) Reset(src io.Reader, compressor Compressor) {
	p.out.empty()
	p.src, p.compressor, p.err = src, compressor, nil
	compressor.Reset(&p.out)
}

var errNoSource = errors.New("CompressingReader has no source: call Reset with one")

// Read implements io.Reader.
func (p *Pump) Read(dst []byte) (int, error) {
	if p.src == nil {
		return 0, errNoSource
	}
	if len(dst) > 0 && len(p.out.Bytes) == 0 && p.err == nil {
		p.fill()
	}
	n := copy(dst, p.out.Bytes[p.out.delivered:])
	if p.out.delivered += n; p.out.delivered == len(p.out.Bytes) {
		p.out.empty()
	}
	if n == 0 && len(p.out.Bytes) == 0 {
		return 0, p.err
	}
	return n, nil
}

const (
	readSize      = 32 << 10
	maxEmptyReads = 100 // as in package bufio
)

// fill goes on until there is output or an error.
func (p *Pump) fill() {
	var in spare.Buffer
	in.Hold(nil, readSize)
	defer in.Release()
	piece := in.Bytes[:readSize:readSize]
	clear(piece) // a source that reports more than it wrote must not pass on another stream's bytes
	for empty := 0; len(p.out.Bytes) == 0 && p.err == nil; {
		n, readErr := p.src.Read(piece)
		if empty++; n > 0 {
			empty = 0
			_, p.err = p.compressor.Write(piece[:n])
		}
		switch {
		case p.err != nil:
		case readErr == io.EOF:
			if p.err = p.compressor.Close(); p.err == nil {
				p.err = io.EOF
			}
		case readErr != nil:
			p.err = readErr
		case empty == maxEmptyReads:
			p.err = io.ErrNoProgress
		}
	}
}
