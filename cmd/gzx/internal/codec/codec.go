// Package codec converts one input to or from the format that the flags ask
// for. It knows nothing of where the output goes or of what is said to the user.
package codec

import (
	"bufio"
	"io"
	"io/fs"
	"os"
	"runtime/debug"
	"time"

	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/cmd/gzx/internal/overlap"
	"github.com/gzx/gzx/gzipx"
)

const (
	// readSize makes system calls rare, and still lets what is read stay in the cache.
	readSize = 128 << 10
	// gatherSize lets a small file's header, data and trailer go out in one call.
	gatherSize = 16 << 10
)

// A Coder works on one input at a time, and keeps its memory for the next.
type Coder struct {
	cfg     *options.Config
	workers int

	source  source
	input   *bufio.Reader // reads source
	output  *bufio.Writer
	writer  writer // writes to output
	reader  *gzipx.Reader
	behind  overlap.Writer
	bloated bool // by decoding a long input on several cores
}

// New returns a Coder that may use this many cores on one input.
func New(cfg *options.Config, workers int) *Coder { return &Coder{cfg: cfg, workers: workers} }

// An Input is an open file to read from its current position.
type Input struct {
	File     *os.File
	Info     fs.FileInfo
	Path     string      // empty for standard input
	Progress func(n int) // is told of each read, from any goroutine
}

// A Header is what gzip can store about a file. Either field may be unset.
type Header struct {
	Name    string // raw bytes
	ModTime time.Time
}

// Trailing is what follows the compressed data.
type Trailing uint8

const (
	Nothing Trailing = iota
	Zeros            // padding, as a tape has
	Garbage
)

// A Result describes a conversion.
type Result struct {
	Plain, Packed int64
	Wrapping      int64  // how much of Packed is a lone member's header and trailer
	CRC           uint32 // of the last member; only for -lv

	Trailing    Trailing
	NoEndMarker bool        // the input is BGZF without one
	IndexErr    *IndexError // why the input's index was not used
}

// A source counts what is read from an input.
type source struct {
	Input
	count      int64
	beforeRead func() // if not nil
}

func (s *source) Read(p []byte) (int, error) {
	if s.beforeRead != nil {
		s.beforeRead()
	}
	n, err := s.File.Read(p)
	s.count += int64(n)
	s.Progress(n)
	return n, err
}

// begin starts reading in.
func (c *Coder) begin(in Input) {
	if c.bloated {
		c.reader, c.bloated = nil, false
		debug.FreeOSMemory() // or this input's buffers would come on top of the last one's
	}
	c.source = source{Input: in}
	if c.input == nil {
		c.input = bufio.NewReaderSize(&c.source, readSize)
	}
	c.input.Reset(&c.source)
}

// offset returns how much of the input has been consumed.
func (c *Coder) offset() int64 { return c.source.count - int64(c.input.Buffered()) }

// peek returns the next n bytes of input, or fewer at its end.
func (c *Coder) peek(n int) ([]byte, error) {
	next, err := c.input.Peek(n)
	if err == io.EOF {
		err = nil
	}
	return next, err
}
