package gzipx

import (
	"errors"
	"hash/crc32"
	"io"
	"slices"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/format"
)

// A spanDecoder decodes the data between two checkpoints.
type spanDecoder struct {
	members        memberDecoder
	packed, window []byte
}

var errSpanDiffers = errors.New("the data does not match the index")

// decodeSpan passes span i of f to take, piece by piece. The pieces are known to
// be right only once it returns nil. room, unless nil, is for inflate.Stream.Borrow.
func (d *spanDecoder) decodeSpan(f *File, i int, room []byte, take func(piece []byte)) error {
	from, to := &f.points[i], &f.points[i+1]
	if err := d.checkSpan(f, from, to, room, take); err != nil {
		return indexError("bytes %d to %d of the data, at byte %d of the file: %w", from.offset, to.offset, from.at.Bit/8, cutShort(err))
	}
	return nil
}

// checkSpan is decodeSpan, with the bare cause for its error.
func (d *spanDecoder) checkSpan(f *File, from, to *checkpoint, room []byte, take func(piece []byte)) error {
	// Inside a member, decode's own check of the CRC-32 so far says as much as the span's.
	inside := !from.atHeader() && !to.atHeader() && int64(to.digest.size)-int64(from.digest.size) == to.offset-from.offset
	needsCRC := f.index != nil && !inside
	var crc uint32
	err := d.decode(f, from, to, room, func(piece []byte) {
		if take(piece); needsCRC {
			crc = crc32.Update(crc, crc32.IEEETable, piece)
		}
	})
	if err == nil && needsCRC && crc != from.spanCRC {
		return errSpanDiffers
	}
	return err
}

// decode passes on the data from one checkpoint to the next. The CRC-32 of a
// member that runs through them is taken up from the first and compared with the
// second, so spans decoded apart still check the member's trailer between them.
func (d *spanDecoder) decode(f *File, from, to *checkpoint, room []byte, take func([]byte)) error {
	m := &d.members
	if err := d.resume(f, from); err != nil {
		return err
	}
	if room != nil && m.place == inBody {
		m.stream.Borrow(room)
	}
	m.stream.StopAt(to.at.Bit)
	left := to.offset - from.offset
	for m.bit() < to.at.Bit {
		piece, err := m.step(0)
		if left -= int64(len(piece)); left < 0 {
			return errSpanDiffers
		}
		if err != nil {
			return err
		}
		take(piece)
	}
	if left > 0 || !m.isAt(to) {
		return errSpanDiffers
	}
	return nil
}

// bit returns the position in the file of the next bit to be decoded.
func (m *memberDecoder) bit() int64 {
	if m.place == inBody {
		return m.stream.Bit()
	}
	return 8 * m.src.Offset()
}

// isAt reports whether m is in the very state in which c would start it. Only
// then has no bit between two spans been passed over or read in two ways.
func (m *memberDecoder) isAt(c *checkpoint) bool {
	if c.atHeader() {
		return m.place == atHeader && m.end == c.at.Bit/8
	}
	at, ok := m.stream.Checkpoint()
	return m.place == inBody && ok && at == c.at && m.digest == c.digest
}

// resume readies the member decoder to start at c.
func (d *spanDecoder) resume(f *File, c *checkpoint) (err error) {
	m := &d.members
	m.end, m.digest = c.at.Bit/8, c.digest
	if c.atHeader() {
		m.place = atHeader
		m.src.ResetAt(f.file, m.end)
		return nil
	}
	d.packed = slices.Grow(d.packed[:0], int(c.windowSize))[:c.windowSize]
	if err := readFullAt(f.index, d.packed, c.windowOffset); err != nil {
		return err
	}
	if d.window, err = deflate.Decompress(d.window[:0], d.packed, format.WindowSize); err != nil {
		return errors.New("the index's window is damaged")
	}
	m.place = inBody
	return m.stream.Resume(&m.src, f.file, c.at, d.window)
}

// findEnd returns the checkpoint at the end of the members from c on.
func (d *spanDecoder) findEnd(f *File, c *checkpoint) (checkpoint, error) {
	err, size := d.resume(f, c), 0
	for err == nil && size <= maxSpan {
		var piece []byte
		piece, err = d.members.step(0)
		size += len(piece)
	}
	if err == io.EOF || err == ErrTrailingData && d.members.end > c.at.Bit/8 {
		return headerCheckpoint(c.offset+int64(size), d.members.end), nil
	}
	if err == nil {
		err = errors.New("the file goes on far beyond it")
	}
	return checkpoint{}, indexError("its last block, at byte %d of the file: %w", c.at.Bit/8, err)
}
