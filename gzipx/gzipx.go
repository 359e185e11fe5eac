// Package gzipx reads and writes gzip files (RFC 1952). It has the API of
// compress/gzip, so a program can switch by its import line:
//
//	import gzip "github.com/gzx/gzx/gzipx"
//
// A gzip file is one or more members, and stands for their data end to end. Each
// member is a [Header], a DEFLATE stream (see package deflate), and the CRC-32
// and length of its data.
//
// For streams there are [Writer] and [Reader]; for data in memory, [Compress] and
// [Decompress]. With [Options] a Writer compresses on several cores, and a Reader
// limits its output.
//
// A DEFLATE stream can only be read from its start, since any byte may be a copy
// of an earlier one. There are two ways round that. [WriteIndex] reads any gzip
// file once and notes places to resume from; [BGZFWriter] writes many small
// members to begin with. Either way a [File] then reads at any offset, and
// decodes on several cores.
package gzipx

import (
	"errors"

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

// Options are those of package deflate. gzip has no preset dictionaries, so Dict
// must be empty.
type Options = deflate.Options

var (
	// ErrChecksum means that a member's data does not have the CRC-32 or the
	// length that its trailer gives.
	ErrChecksum = errors.New("gzip: invalid checksum")
	// ErrHeader means that a member does not start with a valid header.
	ErrHeader = errors.New("gzip: invalid header")
	// ErrTrailingData means that the last member is followed by bytes that are
	// neither a member nor zeros. All the data has been delivered and checked.
	// It wraps ErrHeader, which is what compress/gzip returns.
	ErrTrailingData error = trailingDataError{}

	// ErrTooLarge means that a file holds more bytes than the limit allows.
	ErrTooLarge = deflate.ErrTooLarge
	// ErrClosed means that a file was written to after its end.
	ErrClosed = deflate.ErrClosed
)

type trailingDataError struct{}

func (trailingDataError) Error() string { return "gzip: trailing data after the last member" }
func (trailingDataError) Unwrap() error { return ErrHeader }

// checkOptions reports what is wrong with a level and options, if anything.
func checkOptions(level int, opts Options) error {
	if len(opts.Dict) > 0 {
		return errors.New("gzip: the format has no preset dictionaries; zlib and raw DEFLATE do")
	}
	_, err := deflate.NewWriterOptions(nil, level, opts)
	return err
}
