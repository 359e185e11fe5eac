package explain

import (
	"bufio"
	"fmt"
	"strconv"
	"unicode/utf8"
)

// An object writes flat JSON objects (RFC 8259), one to a line. Package
// encoding/json would slow the start of every run of the command.
type object struct {
	out  *bufio.Writer
	line []byte
}

func (o *object) begin(kind string) *object {
	o.line = appendString(append(o.line[:0], `{"type":`...), kind)
	return o
}

func (o *object) end() {
	o.line = append(o.line, "}\n"...)
	_, _ = o.out.Write(o.line) // an error sticks, and Run asks for it
}

// key returns the line with the start of another member.
func (o *object) key(name string) []byte {
	return append(appendString(append(o.line, ','), name), ':')
}

func (o *object) flag(key string) { o.line = append(o.key(key), "true"...) }

func (o *object) number(key string, n int64) *object {
	o.line = strconv.AppendInt(o.key(key), n, 10)
	return o
}

func (o *object) fraction(key string, x float64) *object {
	o.line = strconv.AppendFloat(o.key(key), x, 'f', -1, 64)
	return o
}

func (o *object) text(key, s string) *object {
	o.line = appendString(o.key(key), s)
	return o
}

// optional is text, but leaves out an empty one.
func (o *object) optional(key, s string) *object {
	if s == "" {
		return o
	}
	return o.text(key, s)
}

// appendString quotes s (§7). A byte that is not UTF-8 becomes U+FFFD.
func appendString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r < ' ':
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
