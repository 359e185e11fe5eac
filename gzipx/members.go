package gzipx

import (
	"bytes"
	"io"

	"github.com/gzx/gzx/internal/inflate"
	"github.com/gzx/gzx/internal/lookahead"
	"github.com/gzx/gzx/internal/piecereader"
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
	src     lookahead.Source
	headers headerReader
	stream  inflate.Stream
	place   place
	digest  digest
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
func (m *memberDecoder) step(hint int) ([]byte, error) {
	piece, _, err := m.produce(piecereader.Request{Hint: hint})
	return piece, err
}

// produce is step for a piecereader.Reader.
func (m *memberDecoder) produce(r piecereader.Request) (piece []byte, pause piecereader.Pause, err error) {
	defer m.src.Release()
	if m.place == atHeader {
		if err := m.headers.readNext(&m.src); err != nil {
			return nil, pause, err
		}
		m.beginBody()
	}
	if m.place == inBody && m.src.Lender() != nil {
		if piece = m.takeWhole(); m.place == atTrailer && r.Stepwise {
			return piece, piecereader.Ready, nil
		}
	}
	if m.place == inBody {
		piece, pause, err = m.stream.Produce(r)
		if m.digest.add(piece); err != io.EOF {
			return piece, pause, err
		}
		if m.place = atTrailer; r.PutsOff(piece, &m.src, trailerSize) {
			return piece, piecereader.Before(&m.src, trailerSize), nil
		}
	}
	return piece, piecereader.MemberEnded, m.readTrailer()
}

func (m *memberDecoder) readTrailer() error {
	if _, err := m.src.Gather(trailerSize); err != nil {
		return cutShort(err)
	}
	if parseTrailer(m.src.TakeField()) != m.digest {
		return ErrChecksum
	}
	size := m.src.Offset() - m.end
	m.bgzf.marked = size == int64(len(bgzfEndMarker)) && bytes.HasPrefix([]byte(bgzfEndMarker), m.headers.raw) && m.digest.size == 0
	m.place, m.end = atHeader, m.src.Offset()
	return nil
}
