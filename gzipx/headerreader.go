package gzipx

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"time"

	"github.com/gzx/gzx/internal/lookahead"
)

// A headerReader reads members' headers (RFC 1952 §2.3.1) into buffers that it
// keeps, so that they soon cost no allocation. After an error of the source's, the
// same call can be made again.
type headerReader struct {
	raw                  []byte // the whole header
	extra, name, comment []byte // parts of it
}

// readFirst reads the header at the start of a file. As in compress/gzip, an
// empty input gives io.EOF, and an invalid header a bare ErrHeader.
func (r *headerReader) readFirst(src *lookahead.Source) error {
	_, err := r.read(src)
	if src.Offset() == 0 {
		return err
	}
	return cutShort(err)
}

// readNext reads what follows a member: another's header, or else the end of the
// file (io.EOF), perhaps after zeros, or ErrTrailingData.
func (r *headerReader) readNext(src *lookahead.Source) error {
	field, err := src.Gather(1)
	switch {
	case err != nil:
		return err
	case field[0] == 0:
		return skipZeros(src)
	case field[0] != magic[0]:
		return ErrTrailingData
	}
	if field, err = src.Gather(len(magic)); err != nil {
		return cutShort(err)
	}
	if field[1] != magic[1] {
		return ErrTrailingData
	}
	start := src.Offset() - int64(len(field))
	rule, err := r.read(src)
	if rule != "" {
		return fmt.Errorf("%w at byte %d: %s (RFC 1952 §2.3.1)", ErrHeader, start, rule)
	}
	return cutShort(err)
}

func skipZeros(src *lookahead.Source) error {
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

// read gathers a header as src's field. With ErrHeader it also says why.
func (r *headerReader) read(src *lookahead.Source) (rule string, err error) {
	end := fixedHeaderSize // of the parts parsed so far
	field, err := src.Gather(end)
	if err != nil {
		return "", err
	}
	flags := field[3]
	switch {
	case string(field[:2]) != magic:
		return "not gzip's magic number", ErrHeader
	case field[2] != methodDeflate:
		return "the compression method is not 8", ErrHeader
	case flags&reservedFlags != 0:
		return "a reserved flag is set", ErrHeader
	}
	r.extra, r.name, r.comment = nil, nil, nil
	if flags&flagExtra != 0 {
		if field, err = src.Gather(end + 2); err != nil {
			return "", err
		}
		end += 2 + int(binary.LittleEndian.Uint16(field[end:]))
		if field, err = src.Gather(end); err != nil {
			return "", err
		}
		r.extra = field[fixedHeaderSize+2 : end]
	}
	if flags&flagName != 0 {
		r.name, end, err = gatherText(src, end)
	}
	if err == nil && flags&flagComment != 0 {
		r.comment, end, err = gatherText(src, end)
	}
	if err == ErrHeader {
		return "a name or comment is longer than 65,536 bytes", err
	}
	if err == nil && flags&flagHeaderCRC != 0 {
		field, err = src.Gather(end + 2)
		if err == nil && binary.LittleEndian.Uint16(field[end:]) != uint16(crc32.ChecksumIEEE(field[:end])) {
			return "the header's CRC does not match", ErrHeader
		}
	}
	if err == nil {
		r.raw = src.SwapField(r.raw)
	}
	return "", err
}

// gatherText returns the text that starts at an offset in src's field, and the
// offset after its zero byte.
func gatherText(src *lookahead.Source, start int) (text []byte, end int, err error) {
	field, err := src.Gather(start)
	if i := bytes.IndexByte(field[start:], 0); i >= 0 {
		return field[start : start+i], start + i + 1, nil
	}
	for err == nil && len(field)-start <= maxText {
		if field, err = src.GatherByte(); err == nil && field[len(field)-1] == 0 {
			return field[start : len(field)-1], len(field), nil
		}
	}
	return nil, 0, cmp.Or(err, ErrHeader)
}

// cutShort is for errors met where the input may not end.
func cutShort(err error) error { return lookahead.CutShort(err) }

// header returns the header last read. It shares with old what has not changed.
func (r *headerReader) header(old Header) Header {
	h := Header{Name: fromLatin1(r.name, old.Name), Comment: fromLatin1(r.comment, old.Comment), OS: r.raw[9]}
	if seconds := binary.LittleEndian.Uint32(r.raw[4:]); seconds != 0 {
		h.ModTime = time.Unix(int64(seconds), 0)
	}
	h.Extra = bytes.Clone(r.extra)
	return h
}
