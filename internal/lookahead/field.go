package lookahead

import (
	"io"
	"slices"
)

// A header or trailer is gathered in the Source, which keeps the part that has
// arrived when the reader fails. A parser therefore needs no state of its own to
// go on later: it starts again, and finds the first bytes there.

// Gather consumes bytes until the field has at least n, and returns all of it.
func (s *Source) Gather(n int) ([]byte, error) {
	for len(s.field) < n {
		field := slices.Grow(s.field, n-len(s.field))
		got, err := s.Read(field[len(field):n])
		if s.field = field[:len(field)+got]; err != nil {
			return s.field, err
		}
	}
	return s.field, nil
}

// GatherByte adds one byte to the field, by ReadByte, and returns all of it.
func (s *Source) GatherByte() ([]byte, error) {
	b, err := s.ReadByte()
	if err == nil {
		s.field = append(s.field, b)
	}
	return s.field, err
}

// TakeField ends the field and returns it. It is valid until the next is gathered.
func (s *Source) TakeField() []byte { return s.SwapField(s.field) }

// SwapField ends the field and gives it away, in return for memory for the next.
func (s *Source) SwapField(spare []byte) (field []byte) {
	field, s.field = s.field, spare[:0]
	return field
}

// CutShort is for errors met where the input may not end.
func CutShort(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}
