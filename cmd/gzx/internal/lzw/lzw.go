// Package lzw decodes the .Z files of Unix compress.
//
// The data is a row of codes, packed from the low bit up. Codes below 256 stand
// for bytes. Each code also defines the next free one, as the string before it
// plus its own first byte. Codes start 9 bits wide and widen as the table fills.
// They come in groups of eight, and a change of width skips the rest of a group.
//
// There is no length, end mark or checksum, so most damage cannot be seen.
package lzw

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
)

// Magic starts a .Z file.
const Magic = "\x1f\x9d"

// HeaderSize counts the magic number and a byte of flags.
const HeaderSize = len(Magic) + 1

const (
	widthMask     = 0x1f // the flags that give the widest code
	reservedFlags = 0x60
	blockMode     = 0x80 // the flag that makes clearCode empty the table

	minWidth, maxWidth = 9, 16
	literals           = 256
	clearCode          = 256
	none               = -1 // in place of a code

	wordSize  = 8
	maxString = 1 << maxWidth
	flushSize = 128 << 10
)

// A Source is a buffered input, such as a *bufio.Reader.
type Source interface {
	Peek(n int) ([]byte, error)
	Discard(n int) (int, error)
	Buffered() int
}

// An Error says how the data breaks the format.
type Error string

func (e Error) Error() string { return string(e) }

// An entry is the string of a code. It is kept in words, and not in the usual
// single bytes, so that most strings are written by one store.
type entry struct {
	tail   uint64 // its last 1 to 8 bytes, the first of them lowest
	prefix uint16 // the code for the whole words before those
	length uint16
}

// A Decoder holds about 1.6 MiB, whatever it decodes. The zero value is ready.
type Decoder struct {
	table [1 << maxWidth]entry
	out   [flushSize + 8*maxString + wordSize]byte // a group always fits after flushSize
	used  int                                      // of out

	clears   bool // in block mode
	limit    int  // how many codes the table may hold
	width    int
	free     int // the next code to be defined
	previous int
}

// Decode writes the data of the .Z file in src to dst. Before an error it writes
// all that it could decode, and it leaves src at the fault.
func (d *Decoder) Decode(dst io.Writer, src Source) error {
	if err := d.readHeader(src); err != nil {
		return err
	}
	for {
		if d.free == d.limit {
			buffered, _ := src.Peek(src.Buffered())
			_, _ = src.Discard(d.decodeSettled(buffered))
		}
		if d.used >= flushSize || src.Buffered() < d.width { // the next read may take any time
			if err := d.flush(dst); err != nil {
				return err
			}
		}
		group, readErr := src.Peek(d.width) // eight codes
		taken, err := d.decodeGroup(group)
		_, _ = src.Discard(taken) // they are buffered
		if err != nil || readErr != nil {
			if readErr == io.EOF {
				readErr = nil
			}
			return cmp.Or(d.flush(dst), readErr, err)
		}
	}
}

func (d *Decoder) readHeader(src Source) error {
	header, err := src.Peek(HeaderSize)
	if err == io.EOF {
		_, _ = src.Discard(len(header))
		return io.ErrUnexpectedEOF
	} else if err != nil {
		return err
	}
	flags := header[len(Magic)]
	switch widest := flags & widthMask; {
	case string(header[:len(Magic)]) != Magic:
		return Error("not in .Z format")
	case flags&reservedFlags != 0:
		return Error("the .Z header has a reserved flag set")
	case widest < minWidth || widest > maxWidth:
		return Error(fmt.Sprintf("the .Z header asks for codes of %d bits, and not 9 to 16", widest))
	}
	d.clears, d.limit, d.used = flags&blockMode != 0, 1<<(flags&widthMask), 0
	for b := range literals {
		d.table[b] = entry{tail: uint64(b), length: 1}
	}
	d.clear()
	_, err = src.Discard(HeaderSize)
	return err
}

func (d *Decoder) clear() {
	d.width, d.free, d.previous = minWidth, literals, none
	if d.clears {
		d.free++
	}
}

// decodeGroup decodes up to eight codes, and returns how many bytes it is done with.
func (d *Decoder) decodeGroup(group []byte) (taken int, err error) {
	var padded [maxWidth + 4]byte
	copy(padded[:], group)
	width, bit := d.width, 0
	for ; bit+width <= 8*len(group); bit += width {
		code := int(binary.LittleEndian.Uint32(padded[bit>>3:])>>(bit&7)) & (1<<width - 1)
		if code == clearCode && d.clears {
			d.clear()
			return len(group), nil
		}
		if !d.decodeCode(code) {
			return bit / 8, d.undefined(code)
		}
		// Even a table of 9 bits widens its codes once: compress has always done so.
		if d.free == 1<<width && (d.free < d.limit || width == minWidth) {
			d.width++
			return len(group), nil
		}
	}
	// A writer fills up only its last byte. Zeros may be a tape's padding.
	if 8*len(group)-bit >= 8 && binary.LittleEndian.Uint32(padded[bit>>3:])>>(bit&7) != 0 {
		return len(group), io.ErrUnexpectedEOF
	}
	return len(group), nil
}

// decodeSettled is a faster decodeGroup for a full table, which is most of a long
// file. It takes whole groups, up to the first that holds more than strings.
func (d *Decoder) decodeSettled(input []byte) (taken int) {
	width, limit, used := uint(d.width), uint32(d.limit), d.used
	special := uint32(clearCode)
	if !d.clears {
		special = limit
	}
	for ; taken+int(width)+4 <= len(input) && used < flushSize; taken += int(width) {
		group, before := input[taken:], used
		for bit := uint(0); bit < 8*width; bit += width {
			code := binary.LittleEndian.Uint32(group[bit>>3:]) >> (bit & 7) & (1<<(width&31) - 1)
			if code == special || code >= limit {
				d.used = before
				return taken
			}
			if e := &d.table[uint16(code)]; e.length <= wordSize {
				binary.LittleEndian.PutUint64(d.out[used:], e.tail)
				used += int(e.length)
			} else {
				d.used = used
				d.write(int(code))
				used = d.used
			}
		}
	}
	d.used = used
	return taken
}

// decodeCode writes the string of code and defines the next code. It reports
// false if there is no such string.
func (d *Decoder) decodeCode(code int) bool {
	defines := d.previous != none && d.free < d.limit
	switch {
	case code < d.free:
		if first := d.write(code); defines {
			d.define(first)
		}
	case code == d.free && defines:
		// The code is the one being defined, so it starts as the string before it does.
		d.define(d.firstByte(d.previous))
		d.write(code)
	default:
		return false
	}
	d.previous = code
	return true
}

// define makes the next free code the previous string plus last.
func (d *Decoder) define(last byte) {
	e := d.table[uint16(d.previous)]
	if filled := e.length % wordSize; filled == 0 {
		e.tail, e.prefix = uint64(last), uint16(d.previous)
	} else {
		e.tail |= uint64(last) << (8 * filled)
	}
	e.length++
	d.table[uint16(d.free)] = e
	d.free++
}

// write adds the string of code to the output, last word first, and returns its first byte.
func (d *Decoder) write(code int) byte {
	e, out := &d.table[uint16(code)], d.out[d.used:]
	d.used += int(e.length)
	for at := int(e.length-1) &^ (wordSize - 1); ; at -= wordSize {
		binary.LittleEndian.PutUint64(out[at:], e.tail)
		if at == 0 {
			return byte(e.tail)
		}
		e = &d.table[e.prefix]
	}
}

func (d *Decoder) firstByte(code int) byte {
	e := &d.table[code]
	for e.length > wordSize {
		e = &d.table[e.prefix]
	}
	return byte(e.tail)
}

func (d *Decoder) undefined(code int) error {
	text := fmt.Sprintf("the .Z code %d is used before it is defined", code)
	if d.limit == 1<<minWidth {
		text += "; versions of compress disagree about -b9, so try the one that wrote this"
	}
	return Error(text)
}

func (d *Decoder) flush(dst io.Writer) (err error) {
	if d.used > 0 {
		_, err = dst.Write(d.out[:d.used])
		d.used = 0
	}
	return err
}
