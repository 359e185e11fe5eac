package ahead

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"github.com/gzx/gzx/internal/inflate"
)

// guess decodes what it can find in the chunk, until the decoder comes.
func (j *job) guess() {
	switch {
	case j.reached.Load():
	case j.wholeMembers:
		j.decodeMembers(j.raw[:j.filled])
	default:
		j.tokenizeBlocks(j.raw[:j.filled])
	}
}

const (
	// searchStep is the bits to search between looks at whether the decoder has come.
	searchStep = 8 << 13
	// maxGuesses bounds a job's memory where blocks or members are tiny.
	maxGuesses = 4096
)

// tokenizeBlocks finds a block, and follows the chain from there until it breaks.
func (j *job) tokenizeBlocks(in []byte) {
	t := &j.tokenizer
	t.Reset(in, j.ChunkSize)
	for bit, chained := 0, false; bit < 8*len(in) && len(j.blocks) < maxGuesses && !j.reached.Load(); {
		if !chained {
			found := t.Find(bit, bit+searchStep, false)
			if found < 0 {
				bit += searchStep
				continue
			}
			bit = found
		}
		b, finding := t.BlockAt(bit)
		switch finding {
		case inflate.TooLarge:
			return
		case inflate.Invalid:
			bit, chained = bit+1, false
			continue
		case inflate.Coded:
			j.publish(func() { j.blocks = append(j.blocks, b) })
		}
		bit, chained = b.End, !b.Final
	}
}

// decodeMembers decodes all that looks like a gzip member (RFC 1952 §2.3). The
// headers and trailers are for the decoder to check.
func (j *job) decodeMembers(in []byte) {
	const trailerSize = 8
	room := j.data
	for at := 0; len(j.members) < maxGuesses && !j.reached.Load(); {
		skipped := bytes.Index(in[at:], []byte("\x1f\x8b\x08"))
		if skipped < 0 {
			return
		}
		at += skipped + 1
		body := len(in) - len(afterHeader(in[at-1:]))
		// With its trailer in the same chunk, a member's data outlasts the check.
		data, end, err := inflate.Append(room, in[:max(body, len(in)-trailerSize)], body, cap(room))
		if err == nil {
			m := Member{data, crc32.ChecksumIEEE(data), body, end}
			j.publish(func() { j.members = append(j.members, m) })
			room, at = data[len(data):], end
		}
	}
}

// afterHeader returns what follows the gzip header at the start of in.
func afterHeader(in []byte) []byte {
	const fixedSize, flagCRC, flagExtra, flagName, flagComment = 10, 2, 4, 8, 16
	if len(in) < fixedSize+2 {
		return nil
	}
	flags, in := in[3], in[fixedSize:]
	if flags&flagExtra != 0 {
		in = in[min(len(in), 2+int(binary.LittleEndian.Uint16(in))):]
	}
	for _, text := range [...]byte{flagName, flagComment} {
		if flags&text != 0 {
			_, in, _ = bytes.Cut(in, []byte{0})
		}
	}
	return in[min(len(in), int(flags&flagCRC)):]
}
