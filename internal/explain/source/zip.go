package source

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/internal/ziplocal"
)

// zipEndMark starts the last record of an archive, which is all that an empty one has.
const zipEndMark = "PK\x05\x06"

// Skipped is the Part of a zip entry's data that is not DEFLATE.
const Skipped = "not-deflate"

// A zipReader goes through an archive from the front, so that it can come from a pipe.
type zipReader struct {
	out   *emitter
	in    *bufio.Reader
	src   io.Reader
	taken int64 // from src
}

func (z *zipReader) Read(buffer []byte) (int, error) {
	n, err := z.src.Read(buffer)
	z.taken += int64(n)
	return n, err
}

// at returns the place in the file.
func (z *zipReader) at() int64 { return z.taken - int64(z.in.Buffered()) }

// passed emits what has been read since from.
func (z *zipReader) passed(from int64, part, note, entry string) {
	z.out.outside(stretch{from, z.at() - from, part, note, entry})
}

func readZip(out *emitter, r io.Reader) error {
	z := &zipReader{out: out, src: r}
	z.in = bufio.NewReader(z)
	for !out.stopped {
		from := z.at()
		switch mark, err := z.in.Peek(len(ziplocal.Magic)); {
		case string(mark) == ziplocal.Magic:
			if err := z.entry(); err != nil {
				return err
			}
		case err != nil && (from > 0 || err != io.EOF):
			return endsInside(err, "zip directory", from)
		case from == 0 && string(mark) != zipEndMark:
			return damaged("zip entry", 0, "it is missing, so this is no zip archive")
		default:
			_, err := io.Copy(io.Discard, z.in)
			z.passed(from, "directory", "all that follows the entries", "")
			return err
		}
	}
	return nil
}

func (z *zipReader) entry() error {
	from := z.at()
	h, err := ziplocal.ReadHeader(z.in)
	if err != nil {
		return endsInside(err, "zip entry", from)
	}
	z.passed(from, "entry", fmt.Sprintf("the header of %+q", h.Name), h.Name)
	if h.Method != ziplocal.Deflated || h.Encrypted {
		return endsInside(z.skipData(&h), "zip entry", from)
	}

	found, err := z.deflated()
	if err != nil || z.out.stopped {
		return err
	}
	if end := z.at(); h.HasDescriptor {
		next, err := z.in.Peek(ziplocal.MaxDescriptorSize)
		if err != nil {
			return endsInside(err, "zip data descriptor", end)
		}
		crc, size := ziplocal.ParseDescriptor(next, found.Packed, found.Plain)
		if size == 0 {
			return damaged("zip data descriptor", end, "it does not give the data's sizes, %d and %d", found.Packed, found.Plain)
		}
		_, _ = z.in.Discard(size) // they are buffered
		z.passed(end, "descriptor", "the entry's CRC-32 and sizes", "")
		h.Summary = ziplocal.Summary{CRC: crc, Packed: found.Packed, Plain: found.Plain}
	}
	switch {
	case h.Packed != found.Packed || h.Plain != found.Plain:
		return damaged("zip entry", from, "the file gives the sizes %d and %d, but the data's are %d and %d", h.Packed, h.Plain, found.Packed, found.Plain)
	case h.CRC != found.CRC:
		return damaged("zip entry", from, "the file says %08x, but the data's CRC-32 is %08x", h.CRC, found.CRC)
	}
	return nil
}

// deflated emits the fields of an entry's stream. It stops at the last of them,
// so the decoder, which reads z.in without a buffer of its own, takes no more.
func (z *zipReader) deflated() (found ziplocal.Summary, _ error) {
	start := z.at()
	var final, ended bool
	var storedLeft int64
	for f, err := range inspect.Fields(z.in, inspect.Raw, nil) {
		if fault, ok := errors.AsType[*inspect.Error](err); ok {
			fault.Bit += 8 * start
		}
		if f.Bit += 8 * start; err != nil || !z.out.emit(Field{Field: f}) {
			return found, err
		}
		found.CRC = crc32.Update(found.CRC, crc32.IEEETable, f.Output())
		found.Plain += uint64(len(f.Output()))
		switch f.Kind {
		case inspect.BlockFinal:
			final, ended = f.Value == 1, false
		case inspect.StoredLength:
			storedLeft = f.Value
		case inspect.StoredComplement, inspect.StoredBytes:
			storedLeft -= int64(len(f.Data))
			ended = storedLeft == 0 && (f.Data != nil || f.Value == 0xffff)
		case inspect.EndOfBlock:
			ended = true
		}
		if final && ended && (f.Bit+int64(f.Width))%8 == 0 {
			break
		}
	}
	found.Packed = uint64(z.at() - start)
	return found, nil
}

// skipData passes over an entry that is not plain DEFLATE.
func (z *zipReader) skipData(h *ziplocal.Header) (err error) {
	how := fmt.Sprintf("packed by method %d", h.Method)
	if h.Encrypted {
		how = "encrypted"
	} else if h.Method == ziplocal.Stored {
		how = "stored as it is"
	}
	start := z.at()
	if h.HasDescriptor {
		err = z.findDescriptor()
	} else {
		_, err = io.CopyN(io.Discard, z.in, int64(min(h.Packed, 1<<62)))
	}
	z.passed(start, Skipped, how+", and so counted as wrapping", "")
	if end := z.at(); err == nil && h.HasDescriptor {
		size := 16 // or, with wide sizes, all
		if next, _ := z.in.Peek(ziplocal.MaxDescriptorSize); string(next[size:size+2]) != "PK" {
			size = len(next)
		}
		_, _ = z.in.Discard(size) // they are buffered
		z.passed(end, "descriptor", "the entry's CRC-32 and sizes", "")
	}
	return err
}

// findDescriptor reads up to a descriptor that gives the size of what was read.
// Nothing else shows where such data ends.
func (z *zipReader) findDescriptor() error {
	for start := z.at(); ; {
		next, err := z.in.Peek(ziplocal.MaxDescriptorSize)
		if err != nil {
			return err
		}
		if bytes.HasPrefix(next, []byte(ziplocal.DescriptorMagic)) && binary.LittleEndian.Uint32(next[8:]) == uint32(z.at()-start) {
			return nil
		}
		next, _ = z.in.Peek(z.in.Buffered())
		skip := bytes.IndexByte(next[1:], ziplocal.DescriptorMagic[0]) + 1
		if skip == 0 {
			skip = len(next)
		}
		_, _ = z.in.Discard(skip) // they are buffered
	}
}
