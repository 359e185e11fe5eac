package codec

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/zlibx"
)

// A DataError says where the input is damaged, and how.
type DataError struct {
	Offset int64  // in bytes, from the start of the input
	Cause  string // empty if the input ends too soon
}

// Error starts with GNU gzip's words, which scripts may look for.
func (e *DataError) Error() string {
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
		return &DataError{start + rule.Bit/8, fmt.Sprintf("%s (RFC 1951 §%s)", rule.Rule, rule.Section)}
	case errors.Is(err, io.ErrUnexpectedEOF) || err == io.EOF:
		return &DataError{Offset: end}
	case errors.Is(err, gzipx.ErrChecksum):
		return &DataError{end - trailerSize, "crc error or length error: the trailer does not match the data"}
	case errors.Is(err, zlibx.ErrChecksum):
		return &DataError{end - 4, "the Adler-32 checksum does not match the data"}
	case err == gzipx.ErrHeader:
		return &DataError{start, "the gzip header has a wrong method, flag, length or CRC (RFC 1952 §2.3.1)"}
	case errors.Is(err, gzipx.ErrHeader):
		return &DataError{end, strings.TrimPrefix(err.Error(), "gzip: ")}
	case errors.Is(err, zlibx.ErrHeader):
		return &DataError{start, "not in zlib format"}
	case errors.Is(err, zlibx.ErrDictionary):
		return &DataError{start, "the stream needs a preset dictionary"}
	}
	return err
}

// A foreignFormat is one that users may mistake for gzip.
type foreignFormat struct {
	magic, name, tool string
	gnuUnpacks        bool // so that a script expects -dcf to, and must not get a copy
}

var foreignFormats = [...]foreignFormat{
	{"\x1f\x9d", "compress (.Z)", "uncompress", true},
	{"\x1f\x1e", "pack", "GNU gzip", true},
	{"\x1f\xa0", "SCO compress (LZH)", "GNU gzip", true},
	{"\x1f\x9e", "gzip 0.5", "GNU gzip", true},
	{"PK\x03\x04", "zip", "unzip", true},
	{"BZh", "bzip2", "bzip2 -d", false},
	{"\xfd7zXZ\x00", "xz", "xz -d", false},
	{"\x28\xb5\x2f\xfd", "zstd", "zstd -d", false},
}

// identify looks at the start of an input that is not gzip. It waits for more
// bytes only while those so far could be the start of a magic number.
func (c *Coder) identify() (format foreignFormat, err error) {
	for _, format := range foreignFormats {
		for n := 1; ; n++ {
			start, err := c.peek(n)
			if err != nil || string(start) == format.magic {
				return format, err
			}
			if len(start) < n || !strings.HasPrefix(format.magic, string(start)) {
				break
			}
		}
	}
	return format, nil
}

// notGzip returns the error for an input in another format, known or not.
func (c *Coder) notGzip(format foreignFormat) error {
	if format.name != "" {
		return fmt.Errorf("not in gzip format: it looks like %s; try %s", format.name, format.tool)
	}
	// RFC 1950 §2.2: method 8, the usual window, and a multiple of 31.
	if start, _ := c.peek(2); len(start) == 2 && start[0] == 0x78 && (0x7800+int(start[1]))%31 == 0 {
		return errors.New("not in gzip format: it looks like zlib; try --format=zlib")
	}
	return errors.New("not in gzip format")
}
