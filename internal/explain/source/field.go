package source

import (
	"encoding/binary"

	"github.com/gzx/gzx/deflate/inspect"
)

// A Field is a field of a stream or, if its Kind is 0, whole bytes of the PNG or
// zip archive around it.
type Field struct {
	inspect.Field
	Part, Note string // the name and the meaning of a field of Kind 0
	Entry      string // the name of the zip entry that this field starts

	// Piece is set where a PNG's chunks cut a field up: it is how many bits lie
	// together at Bit. The later pieces have the Part Continued, and no Width.
	Piece int
}

// Continued is the Part of each piece of a field but the first.
const Continued = "continued"

// Name returns what the field is called: the RFC's own name, where it has one.
func (f *Field) Name() string {
	if f.Kind == 0 {
		return f.Part
	}
	return f.Kind.String()
}

// Meaning says in a few words of ASCII what the field stands for.
func (f *Field) Meaning() string {
	if f.Kind == 0 {
		return f.Note
	}
	return f.Field.Meaning()
}

// Bytes returns the bytes of a field that is made of whole ones, and otherwise nil.
func (f *Field) Bytes() []byte {
	switch {
	case f.CodeWidth == 0 && f.Data != nil:
		return f.Data
	case f.Kind != 0 && f.Kind < inspect.BlockFinal, f.Kind == inspect.StoredLength, f.Kind == inspect.StoredComplement:
		return binary.LittleEndian.AppendUint64(nil, f.Bits)[:f.Width/8]
	}
	return nil
}

// Spelling returns the field's bits, or the first 32 of a longer one.
func (f *Field) Spelling() Spelling {
	return Spelling{uint32(f.Bits), uint8(min(f.Width, 32)), uint8(f.CodeWidth)}
}

// A Spelling is the bits of a field, of which the first CodeWidth are a codeword.
type Spelling struct {
	Bits             uint32 // the first lowest
	Width, CodeWidth uint8
}

// String gives the bits in the order in which they are read, with a space
// between a codeword and its extra bits.
func (s Spelling) String() string {
	text := make([]byte, 0, 33)
	for i := range s.Width {
		if i > 0 && i == s.CodeWidth {
			text = append(text, ' ')
		}
		text = append(text, '0'+byte(s.Bits>>i&1))
	}
	return string(text)
}
