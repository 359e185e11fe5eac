package huffman

import (
	"errors"
	"fmt"
	"io"
)

// Symbol is the types that a message may be made of, bytes and runes among them.
// To code words or other values, number them first.
type Symbol interface {
	~uint8 | ~uint16 | ~uint32 | ~int32 | ~int
}

var (
	// ErrNoCodeword means that a message holds a symbol that the code leaves out.
	ErrNoCodeword = errors.New("huffman: no codeword for symbol")
	// ErrCorrupt means that data cannot have come from the encoder.
	ErrCorrupt = errors.New("huffman: corrupt data")
)

func errNil(what string) error { return fmt.Errorf("huffman: the %s is nil", what) }

// Encode replaces each symbol of message by its codeword, and returns the bits
// and their number. It fills each byte from the most significant end, so the
// bytes written in binary spell the codewords, and pads the last with zeros.
// Padding can look like codewords, which is why [Decode] needs the number.
//
// The error wraps [ErrNoCodeword], or is one of [CheckPrefixFree]'s.
func Encode[S Symbol](codes []Code, message []S) (packed []byte, bits int64, err error) {
	if err := CheckPrefixFree(codes); err != nil {
		return nil, 0, err
	}
	var out bitWriter
	for i, symbol := range message {
		if uint64(symbol) >= uint64(len(codes)) || codes[symbol].Len == 0 {
			return nil, 0, fmt.Errorf("%w: %d, at position %d", ErrNoCodeword, symbol, i)
		}
		out.write(codes[symbol])
	}
	return out.packed, out.bits, nil
}

// A Decoder recognises codewords. There are two, which give the same answers:
// a [*Tree] follows one branch per bit, and a [*Table] looks up many bits at once.
type Decoder interface {
	// next takes one codeword from in and returns its symbol.
	next(in *bitReader) (symbol int, err error)
}

// Decode reverses [Encode]: it reads the first bits bits of packed. The Decoder
// must have the very codewords that Encode was given, as [TreeOf] and [NewTable]
// of them do. With others, even of the same lengths, the result is a wrong
// message and seldom an error.
//
// If they end inside a codeword, or packed has fewer, the error wraps
// [io.ErrUnexpectedEOF]. If they hold a pattern that belongs to no symbol, it
// wraps [ErrCorrupt]. The symbols before the fault are returned with it.
func Decode[S Symbol](d Decoder, packed []byte, bits int64) ([]S, error) {
	switch d {
	case nil:
		return nil, errNil("Decoder")
	case (*Tree)(nil):
		return nil, errNil("*Tree")
	case (*Table)(nil):
		return nil, errNil("*Table")
	}
	if bits < 0 {
		return nil, fmt.Errorf("huffman: bit count %d is negative", bits)
	}
	in := bitReader{packed: packed, end: min(bits, 8*int64(len(packed)))}
	var message []S
	for in.at < bits {
		symbol, err := d.next(&in)
		if err == nil {
			message, err = appendSymbol(message, symbol)
		}
		if err != nil {
			return message, err
		}
	}
	return message, nil
}

// appendSymbol appends symbol to message, unless that would change its value.
func appendSymbol[S Symbol](message []S, symbol int) ([]S, error) {
	if int(S(symbol)) != symbol {
		return message, fmt.Errorf("huffman: symbol %d does not fit in type %T", symbol, S(0))
	}
	return append(message, S(symbol)), nil
}

// next walks from the root to a leaf.
func (t *Tree) next(in *bitReader) (int, error) {
	node, at := t.root, in.at
	for node == nil || !node.IsLeaf() {
		if at == in.end {
			return 0, in.cutShort()
		}
		if node != nil {
			node = node.Child[in.packed[at/8]>>(7-at%8)&1]
		}
		if node == nil {
			return 0, in.noSuchCodeword()
		}
		at++
	}
	in.at = at
	return node.Symbol, nil
}

// A bitWriter packs codewords into bytes, most significant bit first.
type bitWriter struct {
	packed []byte
	bits   int64
}

func (w *bitWriter) write(code Code) {
	for rest, left := code.aligned(), int64(code.Len); left > 0; {
		used := w.bits % 8
		if used == 0 {
			w.packed = append(w.packed, 0)
		}
		w.packed[len(w.packed)-1] |= byte(rest >> (56 + used))
		taken := min(8-used, left)
		rest <<= taken
		left -= taken
		w.bits += taken
	}
}

// A bitReader is a place in packed bytes. Both at and end count bits.
type bitReader struct {
	packed  []byte
	at, end int64
}

func (r *bitReader) cutShort() error {
	return fmt.Errorf("huffman: data ends inside the codeword at bit %d: %w", r.at, io.ErrUnexpectedEOF)
}

func (r *bitReader) noSuchCodeword() error {
	return fmt.Errorf("%w: the pattern at bit %d belongs to no symbol", ErrCorrupt, r.at)
}
