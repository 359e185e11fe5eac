package main

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"fmt"
	"hash/adler32"
	"io"

	klauspost "github.com/klauspost/compress/flate"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/zlibx"
)

// A coder encodes or decodes src and passes the output to emit, in one piece or
// several. It may use all of room, which is large enough for the whole output.
type coder func(src, room []byte, emit func([]byte)) error

// A codec is one library at one setting.
type codec struct {
	name string
	code coder
	zlib bool // it decodes the streams in a zlib container
}

// readSize is how much a streaming decoder is asked for at a time.
const readSize = 32 << 10

func decoders() []codec {
	return []codec{
		{name: "gzx Decompress", code: oneShot(deflate.Decompress)},
		{name: "gzx Decompress, zlib", code: oneShot(zlibx.Decompress), zlib: true},
		{name: "gzx Reader", code: streaming(deflate.NewReader)},
		{name: "gzx Reader, zlib", code: streaming(newZlibReader), zlib: true},
		{name: "compress/flate", code: streaming(flate.NewReader)},
		{name: "klauspost", code: streaming(klauspost.NewReader)},
		{name: "zlib", code: zlibDecoder()},
		{name: "ISA-L", code: isalDecoder()},
		{name: "ISA-L streaming", code: isalStreamingDecoder()},
		{name: "libdeflate", code: libdeflateDecoder()},
	}
}

func oneShot(decompress func(dst, src []byte, maxSize int) ([]byte, error)) coder {
	return func(src, room []byte, emit func([]byte)) error {
		out, err := decompress(room[:0], src, len(room))
		emit(out)
		return err
	}
}

// newZlibReader returns a Reader that has yet to be Reset.
func newZlibReader(io.Reader) io.ReadCloser {
	r, _ := zlibx.NewReader(bytes.NewReader(inZlib(nil, nil))) // the header is sound
	return r
}

// inZlib wraps the stream for plain in a zlib container.
func inZlib(stream, plain []byte) []byte {
	return binary.BigEndian.AppendUint32(append([]byte{0x78, 0x9c}, stream...), adler32.Checksum(plain))
}

// streaming decodes through a reused Reader over a bytes.Reader.
func streaming(newReader func(io.Reader) io.ReadCloser) coder {
	input := new(bytes.Reader)
	r := newReader(input)
	resetter := r.(flate.Resetter)
	return func(src, room []byte, emit func([]byte)) error {
		input.Reset(src)
		err := resetter.Reset(input, nil)
		for err == nil {
			var n int
			n, err = r.Read(room[:readSize])
			emit(room[:n])
		}
		if err == io.EOF {
			return nil
		}
		return err
	}
}

// A library is a family of encoders.
type library struct {
	name    string
	encoder func(level int) coder
}

const huffmanOnly = flate.HuffmanOnly

var (
	flateLibrary      = library{"compress/flate", writing(flate.NewWriter)}
	klauspostLibrary  = library{"klauspost", writing(klauspost.NewWriter)}
	zlibLibrary       = library{"zlib", zlibEncoder}
	isalLibrary       = library{"ISA-L", isalEncoder}
	libdeflateLibrary = library{"libdeflate", libdeflateEncoder}
)

func (b *bench) gzxLibrary() library {
	if b.oneShot {
		return library{"gzx", gzxCompress}
	}
	return library{"gzx", writing(deflate.NewWriter)}
}

// at returns the library's encoders for some levels.
func (l library) at(levels ...int) (codecs []codec) {
	for _, level := range levels {
		name := fmt.Sprint(l.name, " ", level)
		if level == huffmanOnly {
			name = l.name + " Huffman-only"
		}
		codecs = append(codecs, codec{name: name, code: l.encoder(level)})
	}
	return codecs
}

func gzxCompress(level int) coder {
	return func(src, room []byte, emit func([]byte)) error {
		out, err := deflate.Compress(room[:0], src, level)
		emit(out)
		return err
	}
}

// A writer is what the Writers of the three Go libraries have in common.
type writer interface {
	io.WriteCloser
	Flush() error
	Reset(io.Writer)
}

// writing encodes through a reused Writer into a reused buffer.
func writing[W writer](newWriter func(io.Writer, int) (W, error)) func(level int) coder {
	return func(level int) coder {
		output := new(bytes.Buffer)
		w, err := newWriter(output, level)
		if err != nil {
			return failing(err)
		}
		return func(src, room []byte, emit func([]byte)) error {
			*output = *bytes.NewBuffer(room[:0])
			w.Reset(output)
			if _, err := w.Write(src); err != nil {
				return err
			}
			err := w.Close()
			emit(output.Bytes())
			return err
		}
	}
}

// failing stands for a coder that could not be made.
func failing(err error) coder {
	return func(_, _ []byte, _ func([]byte)) error { return err }
}
