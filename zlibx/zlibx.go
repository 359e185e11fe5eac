// Package zlibx reads and writes zlib streams (RFC 1950), as found in PNG, PDF and
// git. It has the API of compress/zlib, so a program can switch by its import line:
//
//	import zlib "github.com/gzx/gzx/zlibx"
//
// A zlib stream is a DEFLATE stream (see package deflate) between a header of two
// bytes and the Adler-32 checksum of the data. If it needs a preset dictionary,
// the header also has that dictionary's Adler-32.
//
// For streams there are [Writer] and [NewReader]; for data in memory, [Compress]
// and [Decompress]; and for everything beyond the level, [Options].
package zlibx

import (
	"compress/zlib"

	"github.com/gzx/gzx/deflate"
)

// Compression levels, as in package deflate.
const (
	NoCompression      = deflate.NoCompression
	BestSpeed          = deflate.BestSpeed
	BestCompression    = deflate.BestCompression
	MaxCompression     = deflate.MaxCompression
	DefaultCompression = deflate.DefaultCompression
	HuffmanOnly        = deflate.HuffmanOnly
)

// Options are those of package deflate.
type Options = deflate.Options

// The first three are compress/zlib's own values, so they also match errors from
// image/png and other users of that package.
var (
	// ErrChecksum means that the data does not have the stream's Adler-32.
	ErrChecksum = zlib.ErrChecksum
	// ErrDictionary means that the stream needs a preset dictionary other than
	// the one given.
	ErrDictionary = zlib.ErrDictionary
	// ErrHeader means that the stream does not start with a valid header.
	ErrHeader = zlib.ErrHeader

	// ErrTooLarge means that a stream holds more bytes than the limit allows.
	ErrTooLarge = deflate.ErrTooLarge
	// ErrClosed means that a stream was written to after its end.
	ErrClosed = deflate.ErrClosed
)
