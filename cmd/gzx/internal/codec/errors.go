package codec

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/gzx/gzx/cmd/gzx/internal/lzw"
	"github.com/gzx/gzx/cmd/gzx/internal/onezip"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/zlibx"
)

// A DataError says where the input is damaged, and how.
type DataError struct {
	Offset int64  // in bytes, from the start of the input
	Cause  string // empty if the input ends too soon

	ExplainAs options.Format // under which --explain shows the fault; empty if it does not
}

// maxText is the library's limit on a header's name or comment.
const maxText = 1 << 16

const (
	textTooLong     = "the gzip header has a name or comment over the limit of 65,536 bytes; GNU gzip -dn can skip it"
	needsDictionary = "the stream needs a preset dictionary"
)

// Error starts with GNU gzip's words, which scripts may look for.
func (e *DataError) Error() string {
	if e.Cause == "" && e.Offset == 0 {
		return "unexpected end of file: it is empty"
	}
	if e.Cause == "" {
		return fmt.Sprintf("unexpected end of file at byte %d", e.Offset)
	}
	return fmt.Sprintf("invalid compressed data at byte %d: %s", e.Offset, e.Cause)
}

// locate turns an error from a reader that began at the offset start, and has
// stopped at end, into a DataError if the data is to blame.
func locate(err error, start, end int64) error {
	var rule *deflate.DataError
	switch {
	case err == nil:
	case errors.As(err, &rule):
		return &DataError{Offset: start + rule.Bit/8, Cause: fmt.Sprintf("%s (RFC 1951 §%s)", rule.Rule, rule.Section)}
	case errors.Is(err, io.ErrUnexpectedEOF) || err == io.EOF:
		return &DataError{Offset: end}
	case errors.Is(err, gzipx.ErrChecksum):
		return &DataError{Offset: end - trailerSize, Cause: "crc error or length error: the trailer does not match the data"}
	case errors.Is(err, zlibx.ErrChecksum):
		return &DataError{Offset: end - 4, Cause: "the Adler-32 checksum does not match the data"}
	case errors.As(err, new(lzw.Error)) || errors.As(err, new(onezip.Error)):
		return &DataError{Offset: end, Cause: err.Error()}
	case err == gzipx.ErrHeader && end-start > fixedHeaderSize+maxText:
		return &DataError{Offset: start, Cause: textTooLong}
	case err == gzipx.ErrHeader:
		return &DataError{Offset: start, Cause: "the gzip header has a wrong method, flag, length or CRC (RFC 1952 §2.3.1)"}
	case errors.Is(err, gzipx.ErrHeader):
		return &DataError{Offset: end, Cause: strings.TrimPrefix(err.Error(), "gzip: ")}
	case errors.Is(err, zlibx.ErrHeader):
		return &DataError{Offset: start, Cause: "not in zlib format"}
	case errors.Is(err, zlibx.ErrDictionary):
		return &DataError{Offset: start, Cause: needsDictionary}
	}
	return err
}

// advise notes in a DataError whether --explain would show the fault. It would
// not for other formats, or for the library's own limits, which it does not have.
func (s *Stream) advise(err error) error {
	data, ok := errors.AsType[*DataError](err)
	if !ok || s.seen() == 0 || data.Cause == textTooLong || data.Cause == needsDictionary {
		return err
	}
	switch s.kind {
	case gzipKind:
		data.ExplainAs = options.Gzip
	case zlibKind:
		data.ExplainAs = options.Zlib
	case rawKind:
		data.ExplainAs = options.Raw
	}
	return err
}
