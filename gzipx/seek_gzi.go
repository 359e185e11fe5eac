package gzipx

import (
	"bufio"
	"errors"
	"io"
	"math"

	"github.com/gzx/gzx/internal/fullwrite"
)

// htslib's index of a BGZF file, FILE.gz.gzi, is a count and then, for each block
// with data but the first, its offset in the file and its offset in the data: all
// as little-endian 64-bit numbers.
const gziEntrySize = 16

var errNotBGZF = errors.New("gzip: the file is not BGZF throughout")

// WriteGZI decodes a BGZF file once, and writes to dst the index that bgzip keeps
// in FILE.gz.gzi, for [OpenGZI] and for htslib.
//
// If the file has trailing data the index is complete, and the error is
// [ErrTrailingData].
func WriteGZI(dst io.Writer, file io.Reader) error {
	if dst == nil {
		return errNilDestination
	}
	var m memberDecoder
	m.src.Reset(file)
	if err := m.start(); err != nil {
		return cutShort(err)
	}
	index := make([]byte, 8)
	for start, offset := int64(0), int64(0); ; {
		_, ending := m.step(0)
		if ending == io.EOF || ending == ErrTrailingData {
			le.PutUint64(index, uint64(len(index)/gziEntrySize))
			if err := fullwrite.Write(dst, index); err != nil || ending == io.EOF {
				return err
			}
		}
		switch {
		case ending != nil:
			return ending
		case !isBGZF(m.headers.extra) || m.digest.size > maxBlockData:
			return errNotBGZF
		case m.place == atHeader:
			if offset > 0 && m.digest.size > 0 {
				index = le.AppendUint64(le.AppendUint64(index, uint64(start)), uint64(offset))
			}
			start, offset = m.end, offset+int64(m.digest.size)
		}
	}
}

// readGZI returns the checkpoints in index, without the one that marks the end.
func readGZI(file, index SizedReaderAt) ([]checkpoint, error) {
	r := bufio.NewReader(io.NewSectionReader(markedReader{index}, 0, index.Size()))
	entry := make([]byte, gziEntrySize)
	if _, err := io.ReadFull(r, entry[:8]); err != nil {
		return nil, indexError("%w", cutShort(err))
	}
	count := le.Uint64(entry)
	if count == math.MaxUint64 {
		count = 0 // bgzip counts -1 in a file with no data
	}
	if index.Size()%gziEntrySize != 8 || count != uint64(index.Size()/gziEntrySize) {
		return nil, indexError("its size does not match its count of blocks")
	}
	points := []checkpoint{{}}
	for i := range count {
		if _, err := io.ReadFull(r, entry); err != nil {
			return nil, indexError("%w", cutShort(err))
		}
		start, offset, last := int64(le.Uint64(entry)), int64(le.Uint64(entry[8:])), points[len(points)-1]
		if start <= last.at.Bit/8 || start > file.Size() || offset < last.offset || offset-last.offset > maxSpan {
			return nil, indexError("block %d is out of range", i+1)
		}
		points = append(points, headerCheckpoint(offset, start))
	}
	return points, nil
}
