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

	"github.com/gzx/gzx/cmd/gzx/internal/independent"
	"github.com/gzx/gzx/cmd/gzx/internal/lzw"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/cmd/gzx/internal/overlap"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/ahead"
)

// gatherSize lets a small file's header, data and trailer go out in one call.
const gatherSize = 16 << 10

// A Coder works on one input at a time, and keeps its memory for the next.
type Coder struct {
	cfg     *options.Config
	workers int

	source  *source
	input   *ahead.Reader // reads source, and lets the other workers decode ahead
	skipped int64         // bytes of the file before those that input has read
	output  *bufio.Writer
	writer  writer              // writes to output
	apart   *independent.Writer // takes over from writer, if blocks are to be independent
	reader  *gzipx.Reader
	lzw     *lzw.Decoder
	behind  overlap.Writer
	bloated bool // by decoding a long input through its index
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
	MoreEntries // of a zip
)

// A Result describes a conversion.
type Result struct {
	Plain, Packed int64
	Wrapping      int64  // how much of Packed is a lone member's header and trailer
	CRC           uint32 // of the last member; only for -lv
	Method        string // as -lv names it, unless it is DEFLATE

	Trailing    Trailing
	NoEndMarker bool        // the input is BGZF without one
	IndexErr    *IndexError // why the input's index was not used
	OldIndex    bool        // the index is older than the input
	StillGzip   bool        // the decoded data starts as gzip does
}

// A source reports what is read from an input.
type source struct{ Input }

func (s *source) Read(p []byte) (int, error) {
	n, err := s.File.Read(p)
	s.Progress(n)
	return n, err
}

// begin starts reading in.
func (c *Coder) begin(in Input) {
	if c.bloated {
		c.input, c.reader, c.bloated = nil, nil, false
		debug.FreeOSMemory() // or this input's buffers would come on top of the last one's
	}
	if c.input == nil {
		c.input = ahead.NewReader(c.workers)
	}
	c.source, c.skipped, c.input.BeforeWait, c.input.Needless = &source{in}, 0, nil, nil
	if c.input.Reset(c.source); in.Info.Mode().IsRegular() {
		c.input.Expect(in.Info.Size(), true)
	}
}

// end stops reading ahead. A read of a pipe may take any time, so one that is
// under way is left to itself.
func (c *Coder) end() {
	if c.input.Stop(); c.input.Busy() && !c.source.Info.Mode().IsRegular() {
		c.input = nil
	} else {
		c.input.Reset(nil)
	}
}

// offset returns how much of the input has been consumed.
func (c *Coder) offset() int64 { return c.skipped + c.input.Offset() }

// seen returns how much of the input has been consumed or is at hand.
func (c *Coder) seen() int64 { return c.offset() + int64(c.input.Buffered()) }

// peek returns the next n bytes of input, or fewer at its end.
func (c *Coder) peek(n int) ([]byte, error) {
	next, err := c.input.Peek(n)
	if err == io.EOF {
		err = nil
	}
	return next, err
}
