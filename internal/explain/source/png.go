package source

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/gzx/gzx/deflate/inspect"
)

// A PNG is a signature and then chunks. Each has a length, a type, its data, and
// the CRC-32 of the type and data. The picture is one zlib stream, cut into
// chunks of the type IDAT wherever the encoder liked.
const (
	pngSignature = "\x89PNG\r\n\x1a\n"
	pngHeadSize  = 8 // the length and the type
	pngCRCSize   = 4
	pngImageData = "IDAT"
)

// A pngReader walks the chunks. Its Read gives the data of a run of IDATs.
type pngReader struct {
	in    *bufio.Reader
	at    int64  // in the file
	start int64  // of the current chunk
	kind  string // and its type
	left  int64  // of its data
	crc   uint32

	inImage  bool
	streamAt int64 // how much Read has given
	gaps     []gap // that Read has passed, and the fields have not
}

// A gap is the framing between two bytes of the stream.
type gap struct {
	before, size int64 // the byte that follows it in the stream, and its own bytes
}

func readPNG(out *emitter, r io.Reader) error {
	p := &pngReader{in: bufio.NewReader(r), at: int64(len(pngSignature))}
	signature := make([]byte, len(pngSignature))
	if _, err := io.ReadFull(p.in, signature); string(signature) != pngSignature {
		if err == nil || err == io.EOF || err == io.ErrUnexpectedEOF {
			err = damaged("PNG signature", 0, "it is missing, so this is no PNG picture")
		}
		return err
	}
	out.outside(stretch{size: p.at, part: "signature", note: "a PNG picture starts"})
	for seen := false; p.kind != "IEND" && !out.stopped; {
		err := p.beginChunk()
		switch {
		case err != nil:
		case p.kind == pngImageData && !seen:
			seen, err = true, p.image(out)
		case p.kind == "IEND" && !seen:
			err = damaged("PNG chunk", p.start, "the picture ends before any image data")
		default:
			err = p.otherChunk(out)
		}
		if err != nil {
			return err
		}
	}
	size, err := io.Copy(io.Discard, p.in)
	out.outside(stretch{at: p.at, size: size, part: "trailing", note: "after the picture's end"})
	return err
}

func (p *pngReader) beginChunk() error {
	var head [pngHeadSize]byte
	if _, err := io.ReadFull(p.in, head[:]); err != nil {
		return endsInside(err, "PNG chunk", p.at)
	}
	p.start, p.at = p.at, p.at+pngHeadSize
	p.left, p.kind, p.crc = int64(binary.BigEndian.Uint32(head[:])), string(head[4:]), crc32.ChecksumIEEE(head[4:])
	return nil
}

// chunkData reads from the current chunk, which has data left.
func (p *pngReader) chunkData(buffer []byte) (int, error) {
	n, err := p.in.Read(buffer[:min(int64(len(buffer)), p.left)])
	p.at, p.left, p.crc = p.at+int64(n), p.left-int64(n), crc32.Update(p.crc, crc32.IEEETable, buffer[:n])
	return n, endsInside(err, "PNG chunk", p.start)
}

func (p *pngReader) endChunk() error {
	var sum [pngCRCSize]byte
	if _, err := io.ReadFull(p.in, sum[:]); err != nil {
		return endsInside(err, "PNG chunk", p.start)
	}
	p.at += pngCRCSize
	if stored := binary.BigEndian.Uint32(sum[:]); stored != p.crc {
		return damaged("PNG chunk", p.start, "the file says %08x, but the CRC-32 of this %+q is %08x", stored, p.kind, p.crc)
	}
	return nil
}

func (p *pngReader) otherChunk(out *emitter) (err error) {
	note := fmt.Sprintf("%+q", p.kind)
	if size, _ := p.in.Peek(8); p.kind == "IHDR" && len(size) == 8 {
		note += fmt.Sprintf(": %d by %d pixels", binary.BigEndian.Uint32(size), binary.BigEndian.Uint32(size[4:]))
	}
	for buffer := make([]byte, min(p.left, 4096)); p.left > 0 && err == nil; {
		_, err = p.chunkData(buffer)
	}
	if err == nil {
		err = p.endChunk()
	}
	out.outside(stretch{at: p.start, size: p.at - p.start, part: "chunk", note: note})
	return err
}

func (p *pngReader) Read(buffer []byte) (int, error) {
	for p.inImage && p.left == 0 {
		from := p.at
		if err := p.endChunk(); err != nil {
			return 0, err
		}
		// A failure to peek comes back when the next chunk is begun.
		next, _ := p.in.Peek(pngHeadSize)
		if p.inImage = len(next) == pngHeadSize && string(next[4:]) == pngImageData; p.inImage {
			_ = p.beginChunk() // its bytes are buffered
		}
		if last := len(p.gaps) - 1; last >= 0 && p.gaps[last].before == p.streamAt {
			p.gaps[last].size += p.at - from // round an empty chunk
		} else {
			p.gaps = append(p.gaps, gap{p.streamAt, p.at - from})
		}
	}
	if !p.inImage {
		return 0, io.EOF
	}
	n, err := p.chunkData(buffer)
	p.streamAt += int64(n)
	return n, err
}

// image emits the fields of the stream at their places in the file, and the gaps
// among them.
func (p *pngReader) image(out *emitter) error {
	out.outside(stretch{at: p.start, size: pngHeadSize, part: "chunk", note: `"IDAT": the image data starts`})
	p.inImage = true
	shift := p.at // from a byte of the stream to its place in the file
	passGaps := func(bit int64) {
		for ; len(p.gaps) > 0 && 8*p.gaps[0].before <= bit; p.gaps = p.gaps[1:] {
			g := p.gaps[0]
			out.outside(stretch{at: g.before + shift, size: g.size, part: "chunk", note: `"IDAT": framing, with a CRC-32`})
			shift += g.size
		}
	}
	for f, err := range inspect.Fields(p, inspect.Zlib, nil) {
		if fault, ok := errors.AsType[*inspect.Error](err); ok {
			passGaps(fault.Bit)
			fault.Bit += 8 * shift
		}
		if err != nil || out.stopped {
			return err
		}
		for done := 0; done < f.Width; {
			bit, size := f.Bit+int64(done), f.Width-done
			if passGaps(bit); len(p.gaps) > 0 {
				size = int(min(int64(size), 8*p.gaps[0].before-bit))
			}
			piece := pieceOf(f, done, size)
			piece.Bit = bit + 8*shift
			out.emit(piece)
			done += size
		}
	}
	passGaps(8 * p.streamAt)
	return nil
}

// pieceOf returns the size bits of f that follow the first done.
func pieceOf(f inspect.Field, done, size int) Field {
	switch {
	case size == f.Width:
		return Field{Field: f}
	case done == 0:
		return Field{Field: f, Piece: size}
	}
	rest := Field{Field: inspect.Field{Bits: f.Bits >> done}, Part: Continued, Note: "more of the field that the chunk's end cut", Piece: size}
	if f.CodeWidth == 0 && f.Data != nil {
		rest.Data = f.Data[done/8:]
	}
	return rest
}
