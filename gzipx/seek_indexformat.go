package gzipx

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/inflate"
)

// An index file is a header, the checkpoints' windows, a record for each
// checkpoint, and a footer. docs/seeking.md describes it. Users keep these
// files, so version 1 has to stay readable.
const (
	indexMagic      = "GZXINDEX"
	indexVersion    = 1
	indexHeaderSize = len(indexMagic) + 4
	recordSize      = 40
	footerSize      = 24

	// identitySample is how much of each end of a gzip file identifies it. The
	// end has the last member's CRC-32.
	identitySample = 4 << 10
)

var le = binary.LittleEndian

// A fileIdentity ties an index to its gzip file.
type fileIdentity struct {
	size int64
	crc  uint32 // of the first and then the last identitySample bytes
}

func identify(file SizedReaderAt) (fileIdentity, error) {
	id := fileIdentity{size: file.Size()}
	sample := make([]byte, min(max(id.size, 0), identitySample))
	for _, offset := range []int64{0, id.size - int64(len(sample))} {
		if err := readFullAt(file, sample, offset); err != nil {
			return id, err
		}
		id.crc = crc32.Update(id.crc, crc32.IEEETable, sample)
	}
	return id, nil
}

func readFullAt(r io.ReaderAt, p []byte, offset int64) error {
	if n, err := r.ReadAt(p, offset); n < len(p) {
		return cutShort(cmp.Or(err, io.ErrNoProgress))
	}
	return nil
}

func appendIndexHeader(dst []byte) []byte {
	return le.AppendUint32(append(dst, indexMagic...), indexVersion)
}

// appendIndexTable appends the records and the footer.
func appendIndexTable(dst []byte, points []checkpoint, id fileIdentity) []byte {
	start := len(dst)
	for _, c := range points {
		dst = le.AppendUint64(dst, uint64(c.offset))
		dst = le.AppendUint64(dst, uint64(c.at.BlockBit))
		dst = le.AppendUint64(dst, uint64(c.at.Bit))
		dst = c.digest.appendTo(dst)
		dst = le.AppendUint32(dst, c.windowSize)
		dst = le.AppendUint32(dst, c.spanCRC)
	}
	dst = le.AppendUint64(dst, uint64(len(points)))
	dst = le.AppendUint64(dst, uint64(id.size))
	dst = le.AppendUint32(dst, id.crc)
	return le.AppendUint32(dst, crc32.ChecksumIEEE(dst[start:]))
}

// readIndex returns the checkpoints in index, and whether it was made for file
// as that now is.
func readIndex(file, index SizedReaderAt) (points []checkpoint, matches bool, err error) {
	index = markedReader{index}
	room := index.Size() - int64(indexHeaderSize+footerSize) // for windows and records
	if room < 0 {
		return nil, false, indexError("it is too short to be one")
	}
	header, footer := make([]byte, indexHeaderSize), make([]byte, footerSize)
	if err := readFullAt(index, header, 0); err != nil {
		return nil, false, indexError("%w", err)
	}
	if string(header[:len(indexMagic)]) != indexMagic {
		return nil, false, indexError("it does not start with %s", indexMagic)
	}
	if version := le.Uint32(header[len(indexMagic):]); version != indexVersion {
		return nil, false, indexError("it has version %d, and this release reads version %d", version, indexVersion)
	}
	if err := readFullAt(index, footer, index.Size()-footerSize); err != nil {
		return nil, false, indexError("%w", err)
	}
	count := le.Uint64(footer)
	if count < 2 || count > uint64(room/recordSize) {
		return nil, false, indexError("it is cut short or damaged")
	}
	tableStart := index.Size() - footerSize - int64(count)*recordSize

	// The count is not trusted with memory until the checksum is known to match.
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, io.NewSectionReader(index, tableStart, index.Size()-4-tableStart)); err != nil {
		return nil, false, indexError("%w", err)
	}
	if sum.Sum32() != le.Uint32(footer[20:]) {
		return nil, false, indexError("its checksum does not match")
	}
	id, err := identify(file)
	if err != nil {
		return nil, false, err
	}
	indexed := fileIdentity{int64(le.Uint64(footer[8:])), le.Uint32(footer[16:])}
	points, err = readRecords(bufio.NewReader(io.NewSectionReader(index, tableStart, int64(count)*recordSize)), count, tableStart, indexed.size)
	return points, id == indexed, err
}

func otherFileError() error {
	return indexError("it was made for another file, or the file has changed")
}

// readRecords parses the table, and checks all that a span relies on.
func readRecords(table io.Reader, count uint64, windowsEnd, fileSize int64) ([]checkpoint, error) {
	var points []checkpoint
	var last checkpoint
	record, windowOffset := make([]byte, recordSize), int64(indexHeaderSize)
	for i := range count {
		if _, err := io.ReadFull(table, record); err != nil {
			return nil, indexError("%w", err)
		}
		c := checkpoint{
			offset:       int64(le.Uint64(record)),
			at:           inflate.Checkpoint{BlockBit: int64(le.Uint64(record[8:])), Bit: int64(le.Uint64(record[16:]))},
			digest:       parseTrailer(record[24:]),
			windowOffset: windowOffset,
			windowSize:   le.Uint32(record[32:]),
			spanCRC:      le.Uint32(record[36:]),
		}
		windowOffset += int64(c.windowSize)
		ordered := c.offset >= last.offset && c.offset-last.offset <= maxSpan && c.at.Bit > last.at.Bit
		if i == 0 {
			ordered = c.atHeader() && c.offset == 0 && c.at.Bit == 0
		}
		if !ordered || c.at.Bit/8 > fileSize || c.windowSize > uint32(deflate.Bound(format.WindowSize)) || c.atHeader() && c.at.Bit%8 != 0 {
			return nil, indexError("checkpoint %d is out of range", i)
		}
		points, last = append(points, c), c
	}
	if windowOffset != windowsEnd || !last.atHeader() {
		return nil, indexError("its parts do not add up")
	}
	return points, nil
}
