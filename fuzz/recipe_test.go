package fuzz

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"io"
	"slices"
	"sync"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/streamgen"
	"github.com/gzx/gzx/zlibx"
)

// Mutating compressed bytes soon breaks them. To reach flushes, trailers and later
// members, the targets for the Readers mutate a recipe for an input instead.

// choices hands out a fuzzer's bytes as decisions, and zeros once they run out.
type choices []byte

func (c *choices) below(n int) int {
	if len(*c) == 0 {
		return 0
	}
	choice := int((*c)[0]) % n
	*c = (*c)[1:]
	return choice
}

// size is mostly small, and otherwise near the size of a buffer or the window.
func (c *choices) size() int {
	base := []int{0, 0, 0, 0, 0, 200, 700, 4096 - 128, 9000, 32768 - 128, 65536 - 128}
	return base[c.below(len(base))] + c.below(256)
}

// A wrapping is one of the three formats.
type wrapping struct {
	name  string
	plain inspect.Format
	open  func(io.Reader, deflate.Options) (io.ReadCloser, error)
}

func opener[R io.ReadCloser](open func(io.Reader, deflate.Options) (R, error)) func(io.Reader, deflate.Options) (io.ReadCloser, error) {
	return func(r io.Reader, opts deflate.Options) (io.ReadCloser, error) { return open(r, opts) }
}

var wrappings = []wrapping{
	{"raw", inspect.Raw, opener(deflate.NewReaderOptions)},
	{"zlib", inspect.Zlib, opener(zlibx.NewReaderOptions)},
	{"gzip", inspect.Gzip, opener(gzipx.NewReaderOptions)},
}

type flushingWriter interface {
	io.WriteCloser
	Flush() error
	Reset(io.Writer)
}

// The standard library's Writers are kept, since they are slow to make.
var standardWriters = sync.Pool{New: func() any { return must(flate.NewWriter(nil, 1)) }}

// body returns a raw stream and its data.
func (c *choices) body(dict []byte) (stream, data []byte) {
	var w flushingWriter
	switch writer := c.below(6); writer {
	case 0, 1:
		w = standardWriters.Get().(*flate.Writer)
		defer standardWriters.Put(w)
	case 2:
		return streamgen.Generate(uint64(c.below(256)), c.size())
	default:
		w = must(deflate.NewWriterOptions(nil, []int{1, 0, 3}[writer-3], deflate.Options{Dict: dict}))
	}
	var out bytes.Buffer
	w.Reset(&out)
	for range c.below(5) {
		piece := material[c.below(200)*1100:][:c.size()]
		must(w.Write(piece))
		if data = append(data, piece...); c.below(2) == 1 {
			must(0, w.Flush())
		}
	}
	must(0, w.Close())
	return out.Bytes(), data
}

// wrapped returns a stream in w's format.
func (c *choices) wrapped(w wrapping, dict []byte) []byte {
	body, data := c.body(dict)
	switch w.plain {
	case inspect.Zlib:
		header := []byte("\x78\x9c")
		if dict != nil {
			header = binary.BigEndian.AppendUint32([]byte("\x78\xbb"), adler32.Checksum(dict))
		}
		return binary.BigEndian.AppendUint32(append(header, body...), adler32.Checksum(data))
	case inspect.Gzip:
		header := []byte("\x1f\x8b\x08\x00\x01\x00\x00\x00\x00\x03")
		if c.below(2) == 1 {
			header = append(header, "\x05\x00extran\xe4me\x00comment\x00"...)
			header[3] = 0x1e
			header = binary.LittleEndian.AppendUint16(header, uint16(crc32.ChecksumIEEE(header)))
		}
		member := binary.LittleEndian.AppendUint32(append(header, body...), crc32.ChecksumIEEE(data))
		return binary.LittleEndian.AppendUint32(member, uint32(len(data)))
	}
	return body
}

// input returns one or two streams, perhaps damaged or with other bytes after them.
func (c *choices) input(w wrapping) (input, dict []byte) {
	if c.below(4) == 3 && w.plain != inspect.Gzip {
		dict = material[200_000:][:1+c.size()]
	}
	for range 1 + c.below(2) {
		input = append(input, c.wrapped(w, dict)...)
	}
	at := len(input) - 1 - c.size()%len(input)
	switch c.below(8) {
	case 1:
		input[at] ^= 1 << c.below(8)
	case 2:
		input = input[:at]
	case 3, 4:
		input = slices.Concat(input, []byte("NEXT, and more of it")[:1+c.below(20)])
	case 5:
		input = append(input, make([]byte, 1+c.below(20))...)
	}
	return input, dict
}
