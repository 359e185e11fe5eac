package gzipx

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"time"
)

// A Header is what a member says about its data (RFC 1952 §2.3.1).
//
// The format stores Name and Comment in Latin-1, so they may hold only the
// characters U+0001 to U+00FF, and at most 65,536 of them. Most programs store a
// file name's bytes as they are; see [Header.RawName].
type Header struct {
	Comment string
	Extra   []byte    // at most 65,535 bytes
	ModTime time.Time // in whole seconds; stored as unset unless from 1970 to 2106
	Name    string
	OS      byte // 255 if unknown
}

// The layout of a member (§2.3).
const (
	magic           = "\x1f\x8b"
	methodDeflate   = 8
	fixedHeaderSize = 10
	trailerSize     = 8

	flagHeaderCRC = 1 << 1
	flagExtra     = 1 << 2
	flagName      = 1 << 3
	flagComment   = 1 << 4
	reservedFlags = 7 << 5

	unknownOS = 255
	// maxText bounds a name or comment, which the format does not.
	maxText = 64 << 10
)

// RawName returns the bytes that are stored for Name. A character that Latin-1
// does not have gives '?'.
func (h *Header) RawName() []byte {
	raw := make([]byte, 0, len(h.Name))
	for _, r := range h.Name {
		if r > 0xff {
			r = '?'
		}
		raw = append(raw, byte(r))
	}
	return raw
}

// SetRawName sets Name so that exactly these bytes are stored, whatever their
// encoding.
func (h *Header) SetRawName(raw []byte) { h.Name = fromLatin1(raw, "") }

// fromLatin1 converts raw to UTF-8. It returns old, and so allocates nothing, if
// that is the same ASCII.
func fromLatin1(raw []byte, old string) string {
	ascii := true
	for _, b := range raw {
		ascii = ascii && b < 0x80
	}
	switch {
	case ascii && string(raw) == old:
		return old
	case ascii:
		return string(raw)
	}
	text := make([]rune, len(raw))
	for i, b := range raw {
		text[i] = rune(b)
	}
	return string(text)
}

// appendTo appends the header of a member compressed at level.
func (h *Header) appendTo(dst []byte, level int) ([]byte, error) {
	var flags, speed byte
	if h.Extra != nil {
		flags |= flagExtra
	}
	if h.Name != "" {
		flags |= flagName
	}
	if h.Comment != "" {
		flags |= flagComment
	}
	seconds := h.ModTime.Unix()
	if seconds < 0 || seconds > math.MaxUint32 {
		seconds = 0
	}
	switch { // XFL
	case level >= BestCompression:
		speed = 2
	case level == BestSpeed:
		speed = 4
	}
	dst = append(append(dst, magic...), methodDeflate, flags)
	dst = append(binary.LittleEndian.AppendUint32(dst, uint32(seconds)), speed, h.OS)

	if h.Extra != nil {
		if len(h.Extra) > math.MaxUint16 {
			return dst, errors.New("gzip: Header.Extra is longer than 65,535 bytes")
		}
		dst = append(binary.LittleEndian.AppendUint16(dst, uint16(len(h.Extra))), h.Extra...)
	}
	dst, err := appendText(dst, "Name", h.Name)
	if err != nil {
		return dst, err
	}
	return appendText(dst, "Comment", h.Comment)
}

// appendText appends text, unless it is empty, as Latin-1 and a zero byte.
func appendText(dst []byte, field, text string) ([]byte, error) {
	if text == "" {
		return dst, nil
	}
	start := len(dst)
	for _, r := range text {
		if r == 0 || r > 0xff {
			return dst, fmt.Errorf("gzip: Header.%s has %U, and only U+0001 to U+00FF can be stored", field, r)
		}
		if len(dst)-start == maxText {
			return dst, fmt.Errorf("gzip: Header.%s is longer than 65,536 characters", field)
		}
		dst = append(dst, byte(r))
	}
	return append(dst, 0), nil
}

// A digest is the CRC-32 and the length, modulo 2^32, of a member's data so far.
type digest struct{ crc, size uint32 }

func (d *digest) add(data []byte) {
	d.crc = crc32.Update(d.crc, crc32.IEEETable, data)
	d.size += uint32(len(data))
}

// appendTo appends d as a member's trailer.
func (d digest) appendTo(dst []byte) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(dst, d.crc), d.size)
}

func parseTrailer(trailer []byte) digest {
	return digest{binary.LittleEndian.Uint32(trailer), binary.LittleEndian.Uint32(trailer[4:])}
}
