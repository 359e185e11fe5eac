package inspect

import (
	"bufio"
	"encoding/binary"
	"hash"
	"io"

	"github.com/gzx/gzx/internal/format"
)

// A decoder reads one field at a time: begin, some calls of bits, and end.
//
// The first error sticks. After it, all bytes read as zeros and end reports nothing,
// so only loops need to look at err.
type decoder struct {
	in       *bufio.Reader
	position int64  // in bits
	recent   uint64 // the last eight bytes read, the latest on top

	field Field // being read
	yield func(Field, error) bool
	err   error

	window   []byte      // the end of the data so far
	size     int64       // of the stream's data so far
	checksum hash.Hash32 // of the stream's data up to window[summed], or nil
	summed   int
}

// load fetches a byte, if the last one is used up.
func (d *decoder) load() {
	if d.position&7 == 0 {
		d.nextByte()
	}
}

// take reads n bits of the loaded byte. Bytes are used up from their least
// significant end (RFC 1951 §3.1.1).
func (d *decoder) take(n int) int {
	rest := int(d.recent >> (56 + d.position&7))
	d.position += int64(n)
	return rest & (1<<n - 1)
}

func (d *decoder) nextByte() {
	var b byte
	if d.err == nil {
		if b, d.err = d.in.ReadByte(); d.err == io.EOF {
			d.err = nil
			d.fail(cutShort)
		}
	}
	d.recent = d.recent>>8 | uint64(b)<<56
}

// bits reads a number of n bits. Numbers start with their least significant bit.
func (d *decoder) bits(n int) (value int64) {
	for done := 0; done < n; {
		d.load()
		part := min(n-done, 8-int(d.position&7))
		value |= int64(d.take(part)) << done
		done += part
	}
	return value
}

func (d *decoder) begin(kind Kind) { d.field = Field{Kind: kind, Bit: d.position} }

// width returns how many bits of the field have been read.
func (d *decoder) width() int { return int(d.position - d.field.Bit) }

// end reports the field that has been read, and returns its value.
func (d *decoder) end(value int64) int64 {
	f := &d.field
	f.Value, f.Width = value, d.width()
	if f.Width <= 56 {
		f.Bits = d.recent << (-d.position & 7) >> uint(64-f.Width)
	} else {
		f.Bits = binary.LittleEndian.Uint64(f.Data) // only bytes make so long a field
	}
	if d.err == nil && !d.yield(*f, nil) {
		d.err = errStopped
	}
	return value
}

// number reads and reports a field that is just a number.
func (d *decoder) number(kind Kind, width int) int64 {
	d.begin(kind)
	return d.end(d.bits(width))
}

// maxRun is the most bytes that are reported as one field.
const maxRun = 64

// run reports up to limit whole bytes as one field, and returns them. It stops
// after a zero byte if text is set, and at the end of the input, which is an error
// only if there is no byte at all.
func (d *decoder) run(kind Kind, limit int64, text bool) []byte {
	d.begin(kind)
	data := make([]byte, 0, min(limit, maxRun))
	for d.err == nil && len(data) < cap(data) && (len(data) == 0 || d.more()) {
		if data = append(data, byte(d.bits(8))); text && data[len(data)-1] == 0 {
			break
		}
	}
	if d.err != nil {
		return nil
	}
	d.field.Data = data
	d.end(int64(len(data)))
	return data
}

// more reports whether the input has another byte.
func (d *decoder) more() bool {
	_, err := d.in.Peek(1)
	if err != io.EOF && d.err == nil {
		d.err = err
	}
	return err == nil && d.err == nil
}

// align skips the rest of the current byte.
func (d *decoder) align() {
	if n := int(-d.position & 7); n > 0 {
		d.number(Padding, n)
	}
}

func (d *decoder) trailingBytes() {
	for d.err == nil && d.more() {
		d.run(Trailing, maxRun, false)
	}
}

// fail blames the current field.
func (d *decoder) fail(rule string) {
	d.failAt(d.field.Kind, d.field.Bit, format.Rule{Broken: rule, Section: kinds[d.field.Kind].section})
}

func (d *decoder) failAt(kind Kind, bit int64, rule format.Rule) {
	if d.err == nil {
		d.err = &Error{bit, kind, rule.Broken, kinds[kind].rfc, rule.Section}
	}
}

// makeRoom keeps the window from growing for ever.
func (d *decoder) makeRoom() {
	if len(d.window) >= 4*format.WindowSize {
		d.sum()
		d.window = append(d.window[:0], d.window[len(d.window)-format.WindowSize:]...)
		d.summed = len(d.window)
	}
}

// sum brings size and checksum up to date.
func (d *decoder) sum() {
	if d.checksum != nil {
		d.checksum.Write(d.window[d.summed:])
	}
	d.size += int64(len(d.window) - d.summed)
	d.summed = len(d.window)
}
