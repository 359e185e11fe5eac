package gzipx

import (
	"bytes"
	"io"

	"github.com/gzx/gzx/internal/inflate"
	"github.com/gzx/gzx/internal/source"
)

// A place is the part of a member that comes next.
type place uint8

const (
	atHeader place = iota
	inBody
	atTrailer
)

// A memberDecoder decodes members one after another, and checks their trailers.
type memberDecoder struct {
	src     source.Source
	headers headerReader
	stream  inflate.Stream
	place   place
	digest  digest
	trailer [trailerSize]byte
	end     int64 // of the last complete member
	bgzf    bgzfStatus
}

// start reads the header at the start of a file from m.src.
func (m *memberDecoder) start() error {
	m.place, m.end, m.bgzf = atHeader, 0, bgzfStatus{}
	err := m.headers.readFirst(&m.src)
	if m.src.Release(); err == nil {
		m.bgzf.file = isBGZF(m.headers.extra)
		m.beginBody()
	}
	return err
}

func (m *memberDecoder) beginBody() {
	m.stream.Reset(&m.src, nil)
	m.place, m.digest = inBody, digest{}
}

// step decodes a piece of one member, which may be empty, as inflate.Stream.Next
// does. After the member's end, m.place is atHeader. The end of the file is io.EOF.
func (m *memberDecoder) step(hint int) (piece []byte, err error) {
	defer m.src.Release()
	if m.place == atHeader {
		if err := m.headers.readNext(&m.src); err != nil {
			return nil, err
		}
		m.beginBody()
	}
	if m.place == inBody {
		piece, err = m.stream.Next(hint)
		if m.digest.add(piece); err != io.EOF {
			return piece, err
		}
		if m.place = atTrailer; len(piece) > 0 && m.src.Buffered() < trailerSize {
			return piece, nil // the trailer may be long in coming
		}
	}
	if _, err := io.ReadFull(&m.src, m.trailer[:]); err != nil {
		return piece, cutShort(err)
	}
	if parseTrailer(m.trailer[:]) != m.digest {
		return piece, ErrChecksum
	}
	size := m.src.Offset() - m.end
	m.bgzf.marked = size == int64(len(bgzfEndMarker)) && bytes.HasPrefix([]byte(bgzfEndMarker), m.headers.raw) && m.digest.size == 0
	m.place, m.end = atHeader, m.src.Offset()
	return piece, nil
}
