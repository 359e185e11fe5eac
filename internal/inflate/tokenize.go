package inflate

import (
	"encoding/binary"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/decode"
)

// Decoding a block is two jobs: turning its bits into tokens, which is most of
// the work and needs nothing that came before, and copying what the tokens say,
// which needs the window. A Tokenizer does the first for any block, out of order;
// replay.go does the second.

// A Block is a fixed or dynamic block as tokens.
type Block struct {
	Start, End int // in bits of the Tokenizer's input
	Final      bool
	sequences  []decode.Sequence
	literals   []byte // and literalSlack bytes of capacity more
}

const (
	roundInput    = decode.RoundInput
	tokenizeSlack = decode.TokenizeSlack
	literalSlack  = 32 // replay copies literals in whole vectors
)

// A Tokenizer reads blocks at any bit of an input that is in memory. The zero
// value is ready for Reset.
type Tokenizer struct {
	decoder
	sequences []decode.Sequence
	literals  []byte
	round     *decode.Round
}

// Reset starts on in, and ends the life of all earlier Blocks. There is room for
// the tokens of about size bytes of it, which takes up to five times that.
func (t *Tokenizer) Reset(in []byte, size int) {
	t.reset()
	t.in, t.longBlock = in, true
	if room := size * 9 / 16; cap(t.sequences) < room {
		t.sequences = make([]decode.Sequence, room)
		t.literals = make([]byte, size*3/2+literalSlack)
		t.round = new(decode.Round)
	}
	t.sequences, t.literals = t.sequences[:0], t.literals[:0]
}

// A Finding is what a Tokenizer made of a block.
type Finding uint8

const (
	Coded    Finding = iota // the Block is complete
	Stored                  // the Block has only Start, End and Final
	Invalid                 // no block starts there
	TooLarge                // for the rest of the input, or of the room
)

// BlockAt reads the block that starts at bit, which must lie in the input.
func (t *Tokenizer) BlockAt(bit int) (Block, Finding) {
	t.startAt(bit)
	t.tables = nil
	switch t.readHeader() {
	case corrupt:
		return Block{}, Invalid
	case needInput:
		return Block{}, TooLarge
	}
	b := Block{Start: bit, Final: t.final}
	if t.phase == storedBytes {
		b.End = int(t.position()) + 8*t.storedLeft
		return b, Stored
	}
	sequences, literals := t.sequences, t.literals
	c := decode.TokenCursor{Bits: t.bits, Count: t.count, Pos: t.pos}
	defer func() { t.pos = c.Pos }()
	for result := fastOutOfSlack; result != fastEndOfBlock; {
		if len(t.in)-c.Pos < tokenizeSlack {
			return Block{}, TooLarge
		}
		if !t.tables.wide() && c.Pos > t.pos {
			t.dynamic.build(t.header.litLen(), t.header.dist(), t.header.longRootBits())
		}
		in := t.in[:min(len(t.in), c.Pos+roundInput-8)] // the bits held count too
		first := int(uint16(c.Literals))
		c.Sequences, c.Literals = 0, first
		if decode.HasTokens && kernel.Enabled {
			tables := t.tables.forKernel()
			result = decode.Tokenize(&c, &tables, in, t.round)
		} else {
			result = tokenize(&c, t.tables, in, t.round)
		}
		if result == fastFault {
			return Block{}, Invalid
		}
		if len(sequences)+c.Sequences >= cap(sequences) || len(literals)+c.Literals-first+literalSlack > cap(literals) {
			return Block{}, TooLarge
		}
		literals = append(literals, t.round.Literals[first:c.Literals]...)
		sequences = append(append(sequences, t.round.Sequences[:c.Sequences]...), decode.Sequence{LiteralEnd: uint16(c.Literals)})
	}
	b.End = 8*c.Pos - int(c.Count)
	b.sequences, b.literals = sequences[len(t.sequences):], literals[len(t.literals):len(literals):len(literals)+literalSlack]
	t.sequences, t.literals = sequences, literals[:len(literals)+literalSlack]
	t.longBlock = b.End-b.Start >= 8*longBlockBytes
	return b, Coded
}

// Dynamic reports whether BlockAt last met a valid header of a dynamic block.
func (t *Tokenizer) Dynamic() bool { return t.tables != nil && t.tables == t.dynamic }

// Reached returns about how many bytes into the input BlockAt last went.
func (t *Tokenizer) Reached() int { return t.pos }

// startAt makes bit of the input the start of the next block.
func (t *Tokenizer) startAt(bit int) {
	t.bitReader, t.phase = bitReader{in: t.in, pos: bit / 8}, blockHeader
	if t.load() {
		t.take(uint(bit % 8))
	}
}

// tokenize is fastLoop without the copying, and the twin of decode.Tokenize.
func tokenize(c *decode.TokenCursor, t *tables, in []byte, r *decode.Round) fastResult {
	sequences, literals := &r.Sequences, &r.Literals
	bits, count, pos, nextSequence, nextLiteral := c.Bits, c.Count, c.Pos, c.Sequences, c.Literals
	rootMask := uint64(1<<t.rootBits-1) % (1 << wideRootBits)
	result := fastOutOfSlack

	for pos <= len(in)-tokenizeSlack {
		bits |= binary.LittleEndian.Uint64(in[pos:pos+8]) << (count & 63)
		pos += int(63-count) >> 3
		count |= 56

		e := t.litLen[bits&rootMask]
		if e&(isLength|isDistance|isRare) == 0 {
			for range 3 {
				binary.LittleEndian.PutUint16(literals[nextLiteral:nextLiteral+2], e.literals())
				nextLiteral += e.size()
				bits >>= e.width()
				count -= e.width()
				if e = t.litLen[bits&rootMask]; e&(isLength|isDistance|isRare) != 0 {
					break
				}
			}
			continue
		}

		if e&(isRare|isLength) == isRare {
			if e = lookup(t.litLen[:], t.rootBits, bits); e&isLength == 0 {
				bits >>= e.width()
				count -= e.width()
				if e.is(invalid) {
					return fastFault
				}
				if e.is(endOfBlock) {
					result = fastEndOfBlock
					break
				}
				literals[nextLiteral] = byte(e.literals())
				nextLiteral++
				continue
			}
		}

		length := e.size()
		if e&isLength != 0 {
			length = e.value(bits)
			bits >>= e.width()
			count -= e.width()
			if e = lookup(t.dist[:], distRootBits, bits); e&isRare != 0 {
				return fastFault
			}
		}
		sequences[nextSequence] = decode.Sequence{LiteralEnd: uint16(nextLiteral), Length: uint16(length), Distance: uint16(e.value(bits))}
		nextSequence++
		bits >>= e.width()
		count -= e.width()
	}
	*c = decode.TokenCursor{Bits: bits, Count: count, Pos: pos, Sequences: nextSequence, Literals: nextLiteral}
	return result
}

// size returns the length of b's output.
func (b *Block) size() int {
	size := len(b.literals)
	for _, s := range b.sequences {
		size += int(s.Length)
	}
	return size
}

// reachesBefore reports whether a match in b starts before the output does, if
// written bytes of that precede b.
func (b *Block) reachesBefore(written int) bool {
	var literal uint16
	for _, s := range b.sequences {
		if written += int(s.LiteralEnd - literal); written >= format.WindowSize {
			break
		}
		if int(s.Distance) > written {
			return true
		}
		literal, written = s.LiteralEnd, written+int(s.Length)
	}
	return false
}
