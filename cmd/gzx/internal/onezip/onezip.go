// Package onezip decodes a zip archive that holds one file. It reads from front
// to back, so that a pipe will do, and on to the archive's end, since only that
// shows that there is no other file. Sections are those of PKWARE's APPNOTE.TXT.
package onezip

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/ziplocal"
)

// A Source is a buffered input, such as a *bufio.Reader.
type Source interface {
	deflate.Reader
	Peek(n int) ([]byte, error)
	Discard(n int) (int, error)
	Buffered() int
}

// ErrMoreEntries says that the first file is whole and written, and is not the only one.
var ErrMoreEntries = errors.New("has more than one entry")

// An Error says how the archive is damaged.
type Error string

func (e Error) Error() string { return string(e) }

const (
	errCRC       = Error("crc error: the zip's CRC-32 does not match the data")
	errLength    = Error("length error: the zip's sizes do not match the data")
	errDirectory = Error("the zip's directory is damaged, or does not match its first entry")
)

// An Entry is the first in an archive, with its header read.
type Entry struct {
	ziplocal.Header
	src Source
}

// Open reads the header at the start of src, and refuses what Decode cannot do.
func Open(src Source) (*Entry, error) {
	header, err := ziplocal.ReadHeader(src)
	switch {
	case err != nil:
		return nil, err
	case header.Encrypted:
		return nil, errors.New("encrypted file -- use unzip")
	case header.Method != ziplocal.Stored && header.Method != ziplocal.Deflated:
		return nil, fmt.Errorf("first entry not deflated or stored, but of method %d -- use unzip", header.Method)
	}
	return &Entry{header, src}, nil
}

// Decode writes the file to dst and checks it, and leaves the input after the
// archive's end. Before an error it writes all that it could decode.
func (e *Entry) Decode(dst io.Writer) error {
	data := &summer{dst: dst}
	if err := e.copyData(data); err != nil {
		return err
	}
	if e.HasDescriptor {
		if err := e.readDescriptor(data.Packed, data.Plain); err != nil {
			return err
		}
	}
	switch {
	case data.CRC != e.CRC:
		return errCRC
	case data.Summary != e.Summary:
		return errLength
	}
	if err := readDirectory(e.src, e.CRC); err != nil {
		return err
	}
	if strings.HasSuffix(e.Name, "/") {
		return errors.New("its one entry is a directory -- use unzip")
	}
	return nil
}

// A summer sums up the data that is written through it.
type summer struct {
	dst io.Writer
	ziplocal.Summary
}

func (s *summer) Write(p []byte) (int, error) {
	s.CRC = crc32.Update(s.CRC, crc32.IEEETable, p)
	s.Plain += uint64(len(p))
	return s.dst.Write(p)
}

func (e *Entry) copyData(data *summer) (err error) {
	if e.Method == ziplocal.Deflated {
		var inflater deflate.Decompressor
		if err = inflater.Reset(e.src, nil); err == nil {
			_, err = inflater.WriteTo(data)
		}
		data.Packed = uint64(inflater.InputOffset())
		return err
	}
	if e.HasDescriptor && e.Packed == 0 {
		err = e.copyToDescriptor(data)
	} else {
		err = copyN(data, e.src, e.Packed)
	}
	data.Packed = data.Plain
	return err
}

// copyToDescriptor copies stored data of unknown size. Nothing marks its end but
// a descriptor that gives the very size that has come before it.
func (e *Entry) copyToDescriptor(data *summer) error {
	magic := []byte(ziplocal.DescriptorMagic)
	for {
		next, err := peek(e.src, ziplocal.MaxDescriptorSize)
		if err != nil {
			return err
		}
		if _, size := ziplocal.ParseDescriptor(next, data.Plain, data.Plain); size > 0 && bytes.HasPrefix(next, magic) {
			return nil
		}
		next, _ = e.src.Peek(e.src.Buffered())
		n := 1 + bytes.Index(next[1:], magic)
		if n == 0 {
			n = len(next) - len(magic) + 1 // one may begin in the rest
		}
		if _, err := data.Write(next[:n]); err != nil {
			return err
		}
		_, _ = e.src.Discard(n) // they are buffered
	}
}

func (e *Entry) readDescriptor(packed, plain uint64) error {
	next, err := peek(e.src, ziplocal.MaxDescriptorSize)
	if err != nil {
		return err
	}
	crc, size := ziplocal.ParseDescriptor(next, packed, plain)
	if size == 0 {
		return errLength
	}
	e.Summary = ziplocal.Summary{CRC: crc, Packed: packed, Plain: plain}
	return skip(e.src, uint64(size))
}
