package codec

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/gzx/gzx/cmd/gzx/internal/lzw"
	"github.com/gzx/gzx/internal/ziplocal"
)

// A kind is how an input is decoded.
type kind uint8

const (
	unknownKind kind = iota // copied under -dcf, and otherwise refused
	refusedKind             // GNU gzip unpacks it, so a script must not get a copy
	gzipKind
	zlibKind
	rawKind
	lzwKind
	zipKind
)

const gzipMagic = "\x1f\x8b"

// A signature is how the files of a format start.
type signature struct {
	magic string
	kind  kind
	hint  string // for one that is not decoded
}

var signatures = [...]signature{
	{gzipMagic, gzipKind, ""},
	{lzw.Magic, lzwKind, ""},
	{ziplocal.Magic, zipKind, ""},
	{"\x1f\x1e", refusedKind, "pack; try GNU gzip"},
	{"\x1f\xa0", refusedKind, "SCO compress (LZH); try GNU gzip"},
	{"\x1f\x9e", refusedKind, "gzip 0.5; try GNU gzip"},
	{"BZh", unknownKind, "bzip2; try bzip2 -d"},
	{"\xfd7zXZ\x00", unknownKind, "xz; try xz -d"},
	{"\x28\xb5\x2f\xfd", unknownKind, "zstd; try zstd -d"},
	{"PK\x05\x06", unknownKind, "a zip with no files in it"},
	{"\x1f\xef\xbf\xbd", unknownKind, asText},
	{"\x1f\xc2\x8b", unknownKind, asText},
	{"\xff\xfe\x1f\x00", unknownKind, asText}, // by the > of Windows PowerShell
}

const asText = "gzip that was converted as if it were text; copy it again as binary"

// identify looks at the start of the input. It waits for more bytes only while
// those so far could be the start of a magic number.
func (c *Coder) identify() (signature, error) {
	for _, format := range signatures {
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
	if c.cfg.Pigz {
		if start, err := c.peek(2); err != nil || startsZlib(start) {
			return signature{kind: zlibKind}, err
		}
	}
	return signature{}, nil
}

// startsZlib looks for method 8, a window of up to 32 KiB, and a multiple of 31: RFC 1950 §2.2.
func startsZlib(b []byte) bool {
	return len(b) >= 2 && b[0]&0x8f == 8 && (int(b[0])<<8|int(b[1]))%31 == 0
}

// notGzip returns the error for an input that is not decoded, with a word on
// what it seems to be. It goes by what has been read, and waits for no more.
func (c *Coder) notGzip(hint string) error {
	if start, _ := c.input.Peek(min(c.input.Buffered(), 512)); hint == "" {
		hint = guess(start)
	}
	if hint == "" {
		return errors.New("not in gzip format")
	}
	return errors.New("not in gzip format: it looks like " + hint)
}

// guess names what often ends up in a file called .gz, from its first bytes.
func guess(start []byte) string {
	const tarMagicAt = 257
	text := strings.TrimSpace(unmarked(start))
	begins := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(strings.ToLower(text), p) })
	}
	switch {
	case len(start) > tarMagicAt && bytes.HasPrefix(start[tarMagicAt:], []byte("ustar")):
		return "a tar archive that is not compressed; try tar -xf"
	case begins("version https://git-lfs."):
		return "a Git LFS pointer; try git lfs pull"
	case begins("<") && strings.Contains(strings.ToLower(text), "html"), begins("<head", "<body", "<title", "<h1"):
		return "an HTML page, perhaps the error from a download"
	case begins("<?xml"):
		return "XML, perhaps the error from a download"
	case strings.HasPrefix(text, "H4sI"):
		return "gzip in base64; try base64 -d first"
	case startsZlib(start) && start[0] == 0x78: // other windows are too rare to guess at
		return "zlib; try --format=zlib"
	case text != "" && !strings.ContainsFunc(text, isControl):
		return "plain text, perhaps decompressed already"
	}
	return ""
}

// unmarked drops a byte-order mark. Of UTF-16 it spells only the ASCII rightly,
// which is all that guess needs.
func unmarked(b []byte) string {
	if bytes.HasPrefix(b, []byte("\xff\xfe")) || bytes.HasPrefix(b, []byte("\xfe\xff")) {
		return strings.ReplaceAll(string(b[2:]), "\x00", "")
	}
	return strings.TrimPrefix(string(b), "\ufeff")
}

// isControl reports whether r has no place in text, whatever its code page.
func isControl(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\f\r\x1b", r) }
