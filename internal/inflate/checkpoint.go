package inflate

import (
	"errors"
	"io"

	"github.com/gzx/gzx/internal/lookahead"
)

// A Checkpoint is a place from which decoding can resume, given the window.
// Inside a block the codes are needed too, so it also locates their header.
type Checkpoint struct {
	BlockBit int64 // where the current block's header starts
	Bit      int64 // where the next token or stored byte does; BlockBit between blocks
}

var errBadCheckpoint = errors.New("deflate: checkpoint does not lie in its block")

// Checkpoint returns the place where Next last stopped, and false if that is
// inside a header or the stream is over.
func (z *Stream) Checkpoint() (Checkpoint, bool) {
	at := Checkpoint{z.blockStart, z.Bit()}
	if z.phase == blockHeader {
		at.BlockBit = at.Bit
	}
	return at, z.err == nil && !z.replaying && (z.phase == blockHeader || z.phase == storedBytes || z.phase == codedTokens)
}

// Resume starts decoding file at a checkpoint, through src. window is what
// Window returned there.
func (z *Stream) Resume(src *lookahead.Source, file io.ReaderAt, at Checkpoint, window []byte) error {
	z.Reset(src, window)
	z.tables = nil
	if at.BlockBit < 0 || at.Bit < at.BlockBit {
		z.err = errBadCheckpoint
		return z.err
	}
	z.seek(file, at.BlockBit)
	if at.Bit == at.BlockBit {
		return z.err
	}
	for z.err == nil && z.withInput(z.readHeader) == needInput {
		z.awaitInput()
	}
	if z.err != nil {
		return z.err
	}
	skipped := at.Bit - z.position()
	if skipped < 0 || z.phase == storedBytes && (skipped%8 != 0 || skipped/8 > int64(z.storedLeft)) {
		z.err = errBadCheckpoint
		return z.err
	}
	if z.phase == storedBytes {
		z.storedLeft -= int(skipped / 8)
	}
	z.seek(file, at.Bit)
	return z.err
}

// seek makes bit of file the next to be read.
func (z *Stream) seek(file io.ReaderAt, bit int64) {
	z.src.ResetAt(file, bit/8)
	z.bitReader = bitReader{}
	if bit%8 != 0 {
		if z.awaitInput(); z.err == nil {
			z.bits, z.count = uint64(z.src.View()[0]), 8
			z.src.Skip(1)
			z.take(uint(bit % 8))
		}
	}
	z.offset = z.src.Offset()
}
