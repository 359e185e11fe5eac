package gzipx

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"time"

	"github.com/gzx/gzx/internal/source"
)

// A headerReader reads members' headers (RFC 1952 §2.3.1) into buffers that it
// keeps, so that those after the first cost no allocation.
type headerReader struct {
	raw                  []byte // the whole header
	extra, name, comment []byte // parts of it
}

// readFirst reads the header at the start of a file. As in compress/gzip, an
// empty input gives io.EOF, and an invalid header a bare ErrHeader.
func (r *headerReader) readFirst(src *source.Source) error {
	if err := src.Fill(1); err != nil {
		return err
	}
	r.raw = r.raw[:0]
	_, err := r.readRest(src)
	return err
}

// readNext reads what follows a member: another's header, or else the end of the
// file (io.EOF), perhaps after zeros, or ErrTrailingData.
func (r *headerReader) readNext(src *source.Source) error {
	start := src.Offset()
	first, err := src.ReadByte()
	switch {
	case err != nil:
		return err
	case first == 0:
		return skipZeros(src)
	case first != magic[0]:
		return ErrTrailingData
	}
	r.raw = append(r.raw[:0], first)
	if err := r.take(src, 1); err != nil {
		return err
	}
	if string(r.raw) != magic {
		return ErrTrailingData
	}
	rule, err := r.readRest(src)
	if rule != "" {
		return fmt.Errorf("%w at byte %d: %s (RFC 1952 §2.3.1)", ErrHeader, start, rule)
	}
	return err
}

func skipZeros(src *source.Source) error {
	for {
		if err := src.Fill(1); err != nil {
			return err
		}
		view := src.View()
		if len(bytes.TrimLeft(view, "\x00")) > 0 {
			return ErrTrailingData
		}
		src.Skip(len(view))
	}
}

// readRest completes the header begun in r.raw. With ErrHeader it also says why.
func (r *headerReader) readRest(src *source.Source) (rule string, err error) {
	r.extra, r.name, r.comment = nil, nil, nil
	if err := r.take(src, fixedHeaderSize-len(r.raw)); err != nil {
		return "", err
	}
	flags := r.raw[3]
	switch {
	case string(r.raw[:2]) != magic:
		return "not gzip's magic number", ErrHeader
	case r.raw[2] != methodDeflate:
		return "the compression method is not 8", ErrHeader
	case flags&reservedFlags != 0:
		return "a reserved flag is set", ErrHeader
	}
	if flags&flagExtra != 0 {
		if err = r.take(src, 2); err == nil {
			err = r.take(src, int(binary.LittleEndian.Uint16(r.raw[fixedHeaderSize:])))
			r.extra = r.raw[fixedHeaderSize+2:]
		}
	}
	if err == nil && flags&flagName != 0 {
		r.name, err = r.takeText(src)
	}
	if err == nil && flags&flagComment != 0 {
		r.comment, err = r.takeText(src)
	}
	if err == ErrHeader {
		return "a name or comment is longer than 65,536 bytes", err
	}
	if err == nil && flags&flagHeaderCRC != 0 {
		want := uint16(crc32.ChecksumIEEE(r.raw))
		if err = r.take(src, 2); err == nil && binary.LittleEndian.Uint16(r.raw[len(r.raw)-2:]) != want {
			return "the header's CRC does not match", ErrHeader
		}
	}
	return "", err
}

// take adds n bytes to r.raw.
func (r *headerReader) take(src *source.Source, n int) error {
	r.raw = slices.Grow(r.raw, n)[:len(r.raw)+n]
	_, err := io.ReadFull(src, r.raw[len(r.raw)-n:])
	return cutShort(err)
}

// takeText adds a text and its zero byte to r.raw, and returns the text.
func (r *headerReader) takeText(src *source.Source) ([]byte, error) {
	for start := len(r.raw); len(r.raw)-start <= maxText; {
		b, err := src.ReadByte()
		if err != nil {
			return nil, cutShort(err)
		}
		if r.raw = append(r.raw, b); b == 0 {
			return r.raw[start : len(r.raw)-1], nil
		}
	}
	return nil, ErrHeader
}

// cutShort is for errors met where the input may not end.
func cutShort(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}

// header returns the header last read. It shares with old what has not changed.
func (r *headerReader) header(old Header) Header {
	h := Header{Name: fromLatin1(r.name, old.Name), Comment: fromLatin1(r.comment, old.Comment), OS: r.raw[9]}
	if seconds := binary.LittleEndian.Uint32(r.raw[4:]); seconds != 0 {
		h.ModTime = time.Unix(int64(seconds), 0)
	}
	h.Extra = bytes.Clone(r.extra)
	return h
}
