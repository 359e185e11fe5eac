package huffman

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

// An AdaptiveWriter writes symbols in the format described at [Adaptive].
type AdaptiveWriter struct {
	dst   io.Writer
	model model
	codes []Code // by slot
	out   bitWriter
	crc   uint32
	err   error
}

// drainSize is how many bytes gather before they are passed on.
const drainSize = 4096

var errClosed = errors.New("huffman: write after Close")

// NewAdaptiveWriter starts a stream, which [AdaptiveWriter.Close] must end.
func NewAdaptiveWriter(dst io.Writer, a Adaptive) (*AdaptiveWriter, error) {
	if dst == nil {
		return nil, errNil("destination")
	}
	if err := a.check(); err != nil {
		return nil, fmt.Errorf("huffman: %w", err)
	}
	header := append([]byte(adaptiveMagic), adaptiveVersion)
	header = binary.BigEndian.AppendUint32(header, uint32(a.Size))
	header = binary.BigEndian.AppendUint32(header, uint32(a.Interval))
	w := &AdaptiveWriter{dst: dst, model: newModel(a), out: bitWriter{header, 8 * adaptiveHeaderSize}}
	w.codes, w.err = Canonical(w.model.lengths)
	return w, w.err
}

// WriteSymbol adds a symbol to the stream. One outside the alphabet is refused
// with [ErrNoCodeword], and leaves the stream as it was.
func (w *AdaptiveWriter) WriteSymbol(symbol int) error {
	if err := w.failure(); err != nil {
		return err
	}
	if symbol < 0 || symbol >= w.model.Size {
		return fmt.Errorf("%w: %d, outside an alphabet of %d", ErrNoCodeword, symbol, w.model.Size)
	}
	slot := w.model.slotOf(symbol)
	w.out.write(w.codes[slot])
	if slot == escapeSlot {
		w.out.write(Code{uint64(symbol), w.model.escapedBits()})
	}
	rebuilt, err := w.model.learn(symbol)
	if rebuilt && err == nil {
		w.codes, err = AppendCanonical(w.codes[:0], w.model.lengths)
	}
	if len(w.out.packed) > drainSize && err == nil {
		err = w.drain()
	}
	w.err = err
	return err
}

// Close ends the stream. It does not close the underlying writer.
func (w *AdaptiveWriter) Close() error {
	if err := w.failure(); err == errClosed {
		return nil
	} else if err != nil {
		return err
	}
	w.out.write(w.codes[endSlot])
	w.out.write(Code{Len: uint8(-w.out.bits & 7)})
	w.out.write(Code{uint64(crc32.Update(w.crc, crc32.IEEETable, w.out.packed)), 32})
	if w.err = w.drain(); w.err != nil {
		return w.err
	}
	w.err = errClosed
	return nil
}

// failure returns why w can take no more, if it cannot.
func (w *AdaptiveWriter) failure() error {
	if w == nil || w.dst == nil {
		return errors.New("huffman: the AdaptiveWriter has no destination; make it with NewAdaptiveWriter")
	}
	return w.err
}

// drain passes on the bytes that are full.
func (w *AdaptiveWriter) drain() error {
	full := w.out.packed[:w.out.bits/8]
	w.crc = crc32.Update(w.crc, crc32.IEEETable, full)
	n, err := w.dst.Write(full)
	if err == nil && n < len(full) {
		err = io.ErrShortWrite
	}
	w.out = bitWriter{append(w.out.packed[:0], w.out.packed[len(full):]...), w.out.bits % 8}
	return err
}
