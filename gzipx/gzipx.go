// Package gzipx reads and writes gzip files (RFC 1952). It has the API of
// compress/gzip, so a program can switch by its import line:
//
//	import gzip "github.com/gzx/gzx/gzipx"
//
// It has three jobs. Each is given here with its files, in the order to read them.
//
// # gzip
//
// A gzip file is one or more members, and stands for their data end to end. Each
// member is a [Header], a DEFLATE stream (see package deflate), and the CRC-32
// and length of its data.
//
// For streams there are [Writer] and [Reader]; for data in memory, [Compress] and
// [Decompress]. With [Options] either side works on several cores, and a Reader
// limits its output or goes on after a timeout.
//
// header.go has a member's layout, and writer.go writes one. headerreader.go and
// members.go read members, reader.go makes a Reader of that, and workers.go gives
// it more cores. oneshot.go has the calls for data in memory.
//
// # BGZF
//
// BGZF is gzip made of small members that state their own sizes, so that each can
// be found and decoded alone. [BGZFWriter] writes it, and any Reader reads it.
//
// bgzf.go has the layout, and bgzfwriter.go the Writer.
//
// # Seeking
//
// A DEFLATE stream can only be read from its start, since any byte may be a copy
// of an earlier one. [WriteIndex] reads any gzip file once and notes places to
// resume from, and [WriteGZI] lists a BGZF file's members. With either, a [File]
// reads at any offset. [Recover] finds such places by itself, after damage.
//
// seek_index.go makes an index, seek_indexformat.go and seek_gzi.go store the two
// kinds, seek_span.go decodes from one place to the next, and seek_file.go and
// seek_cache.go make a File of that. Recovery starts in recover.go.
package gzipx

import (
	"compress/gzip"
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

// ErrChecksum and ErrHeader are compress/gzip's own values, so they also match
// errors from net/http and other users of that package.
var (
	// ErrChecksum means that a member's data does not have the CRC-32 or the
	// length that its trailer gives.
	ErrChecksum = gzip.ErrChecksum
	// ErrHeader means that a member does not start with a valid header.
	ErrHeader = gzip.ErrHeader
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
