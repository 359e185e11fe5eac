// Package ziplocal reads the records on either side of an entry's data in a zip
// archive, which is all that it takes to go through one from front to back.
// Sections are those of PKWARE's APPNOTE.TXT.
package ziplocal

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
)

const (
	// Magic starts each entry, and so the archive.
	Magic = "PK\x03\x04"
	// DescriptorMagic starts most data descriptors.
	DescriptorMagic = "PK\x07\x08"
	// MaxDescriptorSize is how many bytes ParseDescriptor looks at. In a whole
	// archive there are always that many, since the directory follows.
	MaxDescriptorSize = 24
)

// A Method is a way to compress an entry (§4.4.5).
type Method uint16

const (
	Stored   Method = 0
	Deflated Method = 8
)

const (
	headerSize     = 30
	flagEncrypted  = 1 << 0
	flagDescriptor = 1 << 3

	zip64Tag = 1
	inZip64  = math.MaxUint32 // in place of a size
)

var le = binary.LittleEndian

// ErrMagic says that what comes next is not an entry.
var ErrMagic = errors.New("not a zip entry")

// A Summary is what the archive records of an entry's data.
type Summary struct {
	CRC           uint32
	Packed, Plain uint64
}

// A Header is what comes before an entry's data.
type Header struct {
	Name      string // raw bytes
	Method    Method
	Encrypted bool

	// With a descriptor after the data, any field of the Summary may be left at 0.
	HasDescriptor bool
	Summary
}

// ReadHeader reads a local file header (§4.3.7), and nothing past it.
func ReadHeader(r io.Reader) (Header, error) {
	fixed, err := take(r, headerSize)
	if err != nil {
		return Header{}, err
	}
	if string(fixed[:len(Magic)]) != Magic {
		return Header{}, ErrMagic
	}
	flags, nameSize := le.Uint16(fixed[6:]), int(le.Uint16(fixed[26:]))
	rest, err := take(r, nameSize+int(le.Uint16(fixed[28:])))
	if err != nil {
		return Header{}, err
	}
	h := Header{
		Name:          string(rest[:nameSize]),
		Method:        Method(le.Uint16(fixed[8:])),
		Encrypted:     flags&flagEncrypted != 0,
		HasDescriptor: flags&flagDescriptor != 0,
		Summary:       Summary{le.Uint32(fixed[14:]), uint64(le.Uint32(fixed[18:])), uint64(le.Uint32(fixed[22:]))},
	}
	h.widen(zip64Field(rest[nameSize:]))
	return h, nil
}

func take(r io.Reader, n int) ([]byte, error) {
	b := make([]byte, n)
	_, err := io.ReadFull(r, b)
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return b, err
}

// zip64Field finds the extra field that holds wide sizes (§4.5.3).
func zip64Field(extra []byte) []byte {
	for len(extra) >= 4 {
		field := extra[4:min(len(extra), 4+int(le.Uint16(extra[2:])))]
		if le.Uint16(extra) == zip64Tag {
			return field
		}
		extra = extra[4+len(field):]
	}
	return nil
}

// widen takes the sizes that did not fit from field. That should hold both, but
// some writers give only the one that overflows.
func (h *Header) widen(field []byte) {
	for i, size := range [...]*uint64{&h.Plain, &h.Packed} {
		switch {
		case *size != inZip64:
		case len(field) >= 8:
			*size = le.Uint64(field[min(8*i, len(field)-8):])
		case h.HasDescriptor:
			*size = 0
		}
	}
}

// ParseDescriptor reads the data descriptor (§4.3.9) at the start of next, which
// has MaxDescriptorSize bytes. Its magic number is optional and writers disagree
// on when its sizes are wide, so the data's true sizes have to tell its form.
// If it does not give those, size is 0.
func ParseDescriptor(next []byte, packed, plain uint64) (crc uint32, size int) {
	for _, magic := range [...]string{DescriptorMagic, ""} {
		switch rest, ok := bytes.CutPrefix(next, []byte(magic)); {
		case !ok:
		case le.Uint64(rest[4:]) == packed && le.Uint64(rest[12:]) == plain:
			return le.Uint32(rest), len(magic) + 20
		case le.Uint32(rest[4:]) == uint32(packed) && le.Uint32(rest[8:]) == uint32(plain): // they may wrap around
			return le.Uint32(rest), len(magic) + 12
		}
	}
	return 0, 0
}
