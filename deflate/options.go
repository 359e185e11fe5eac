package deflate

import (
	"fmt"

	"github.com/gzx/gzx/internal/format"
)

// Compression levels. Any number from HuffmanOnly to MaxCompression is one.
const (
	NoCompression      = 0  // stored blocks only
	BestSpeed          = 1  // the fastest level that finds matches
	BestCompression    = 9  // the highest level that compress/flate has
	MaxCompression     = 12 // the smallest output; 10 to 12 are far slower than 9
	DefaultCompression = -1 // the same as 6
	HuffmanOnly        = -2 // the same as StrategyHuffman at any level from 1
)

// A Strategy restricts what the encoder writes. At level 0 it has no effect.
type Strategy uint8

const (
	// StrategyDefault uses any match and any block type.
	StrategyDefault Strategy = iota
	// StrategyHuffman writes no matches. It suits data whose only redundancy is
	// that some bytes are commoner than others.
	StrategyHuffman
	// StrategyRLE writes only matches at distance 1: runs of one byte.
	StrategyRLE
	// StrategyFixed writes no dynamic blocks, for decoders that lack them.
	StrategyFixed
)

// Options holds the settings beyond the level, for writers and readers of this
// package, gzipx and zlibx. The zero value gives the defaults. Each side ignores
// the fields that are not for it, so one value can serve both. Fields may be
// added: name them in a literal.
type Options struct {
	_ struct{}

	// Dict is a preset dictionary: bytes that both sides take to come just
	// before the data, so that matches can refer to them. Only its last 32 KiB
	// count. A raw stream does not record that it needs one.
	Dict []byte

	// Strategy restricts the matches and block types that a writer uses.
	Strategy Strategy

	// WindowSize is the furthest back that a writer's matches reach, for
	// decoders with little memory: a power of two from 256 to 32768. The
	// default, 0, means 32768.
	WindowSize int

	// Rsyncable makes a writer restart at places that the content chooses, so
	// that a small edit to the input changes only the nearby output.
	Rsyncable bool

	// Workers is how many goroutines may work at once. At 0 or 1 all work
	// happens in the calling one. The output does not depend on it.
	Workers int

	// MaxSize is the most bytes that a reader delivers. If the stream holds
	// more, it then returns ErrTooLarge. The default, 0, means no limit.
	MaxSize int64

	// Resumable lets a reader go on after its source has failed, as at a deadline
	// or at the present end of a growing file. Read returns the source's error,
	// or io.ErrUnexpectedEOF for an io.EOF inside the stream, and the next Read
	// continues exactly where that one stopped. Errors in the data still stick.
	//
	// Constructors and Reset then read nothing: the header is left to Read.
	// Workers is ignored.
	Resumable bool

	// CachedSpans is how many spans a gzipx.File keeps, and so how many readers
	// can each go forward through it without decoding a span twice. A span takes
	// memory only once it is read. The default, 0, means 8.
	CachedSpans int
}

// check reports the first field that is out of range.
func (o *Options) check() error {
	switch size := o.WindowSize; {
	case o.Strategy > StrategyFixed:
		return fmt.Errorf("deflate: unknown strategy %d", o.Strategy)
	case size != 0 && (size < 256 || size > format.WindowSize || size&(size-1) != 0):
		return fmt.Errorf("deflate: window size %d is not a power of two from 256 to 32768", size)
	case o.Workers < 0:
		return fmt.Errorf("deflate: number of workers %d is negative", o.Workers)
	case o.MaxSize < 0:
		return fmt.Errorf("deflate: size limit %d is negative", o.MaxSize)
	case o.CachedSpans < 0:
		return fmt.Errorf("deflate: number of cached spans %d is negative", o.CachedSpans)
	}
	return nil
}
