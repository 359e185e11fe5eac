package huffman

import (
	"bufio"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

// An AdaptiveReader reads symbols in the format described at [Adaptive].
type AdaptiveReader struct {
	src     io.ByteReader
	current [1]byte // the byte last read
	left    uint8   // how many of its bits are unread
	crc     uint32
	err     error

	model     model
	perLength census
	ordered   []int // the slots in order of their codewords
}

// NewAdaptiveReader reads the header of a stream. If src is an [io.ByteReader],
// no byte past the end of the stream is ever taken from it.
func NewAdaptiveReader(src io.Reader) (*AdaptiveReader, error) {
	if src == nil {
		return nil, errNil("source")
	}
	r := new(AdaptiveReader)
	var ok bool
	if r.src, ok = src.(io.ByteReader); !ok {
		r.src = bufio.NewReader(src)
	}
	for _, want := range []byte(adaptiveMagic) {
		if r.read(8) != uint32(want) {
			return nil, r.corrupt("not an adaptive stream")
		}
	}
	if version := r.read(8); version != adaptiveVersion {
		return nil, r.corrupt("adaptive stream has version %d, and only %d is known", version, adaptiveVersion)
	}
	a := Adaptive{Size: int(r.read(32)), Interval: int(r.read(32))}
	if err := a.check(); err != nil || r.err != nil {
		return nil, r.corrupt("%v", err)
	}
	r.model = newModel(a)
	r.orderSlots()
	return r, nil
}

// Adaptive returns the settings in the header. They decide the work per symbol,
// so look at them before reading a stream from a source that is not trusted.
func (r *AdaptiveReader) Adaptive() Adaptive { return r.model.Adaptive }

// ReadSymbol returns the next symbol, or [io.EOF] once the message has ended and
// its checksum has been found right. The error for a stream that was cut short
// wraps [io.ErrUnexpectedEOF], and for a damaged one [ErrCorrupt].
func (r *AdaptiveReader) ReadSymbol() (int, error) {
	if r == nil || r.src == nil {
		return 0, errors.New("huffman: the AdaptiveReader has no source; make it with NewAdaptiveReader")
	}
	if r.err != nil {
		return 0, r.err
	}
	slot := r.readSlot()
	symbol := r.model.symbols[slot]
	switch slot {
	case endSlot:
		return 0, r.readTrailer()
	case escapeSlot:
		symbol = int(r.read(r.model.escapedBits()))
		if symbol >= r.model.Size {
			return 0, r.corrupt("symbol %d is outside an alphabet of %d", symbol, r.model.Size)
		}
		if r.model.slotOf(symbol) != escapeSlot {
			return 0, r.corrupt("symbol %d is escaped although it has a codeword", symbol)
		}
	}
	if r.err != nil {
		return 0, r.err
	}
	var rebuilt bool
	if rebuilt, r.err = r.model.learn(symbol); rebuilt {
		r.orderSlots()
	}
	return symbol, r.err
}

// orderSlots sorts the slots by length and then by number, which is all the
// preparation that a canonical code needs. A tree would cost more to rebuild.
func (r *AdaptiveReader) orderSlots() {
	r.perLength = census{}
	for _, length := range r.model.lengths {
		r.perLength[length]++
	}
	var next census
	for length := 1; length < MaxLength; length++ {
		next[length+1] = next[length] + r.perLength[length]
	}
	ordered := resized(&r.ordered, len(r.model.lengths))
	for slot, length := range r.model.lengths {
		ordered[next[length]] = slot
		next[length]++
	}
}

// readSlot reads a codeword. At each depth of a canonical tree the leaves come
// first, so the path has reached one when its rank there is below their number.
// The code is complete, so that always happens.
func (r *AdaptiveReader) readSlot() int {
	slots, rank := r.ordered, 0
	for length := 1; ; length++ {
		rank = 2*rank + int(r.read(1))
		if rank < r.perLength[length] {
			return slots[rank]
		}
		rank -= r.perLength[length]
		slots = slots[r.perLength[length]:]
	}
}

func (r *AdaptiveReader) readTrailer() error {
	if r.read(r.left) != 0 {
		return r.corrupt("padding is not zero")
	}
	computed := r.crc
	if stored := r.read(32); stored != computed {
		return r.corrupt("checksum is %08x, but the stream says %08x", computed, stored)
	}
	if r.err == nil {
		r.err = io.EOF
	}
	return r.err
}

// read returns the next n bits. If there are none it sets r.err and returns 0.
func (r *AdaptiveReader) read(n uint8) (value uint32) {
	for range n {
		if r.left == 0 && r.err == nil {
			if r.current[0], r.err = r.src.ReadByte(); r.err == io.EOF {
				r.err = fmt.Errorf("huffman: adaptive stream is cut short: %w", io.ErrUnexpectedEOF)
			}
			r.crc = crc32.Update(r.crc, crc32.IEEETable, r.current[:])
			r.left = 8
		}
		if r.err != nil {
			return 0
		}
		r.left--
		value = value<<1 | uint32(r.current[0]>>r.left&1)
	}
	return value
}

// corrupt records a fault in the data, unless a failed read explains it.
func (r *AdaptiveReader) corrupt(format string, args ...any) error {
	if r.err == nil {
		r.err = fmt.Errorf("%w: %s", ErrCorrupt, fmt.Sprintf(format, args...))
	}
	return r.err
}
