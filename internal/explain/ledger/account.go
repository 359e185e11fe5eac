// Package ledger works out where the bits of a file went: by use, by block and
// by token. It words its findings, and leaves their layout to the views.
package ledger

import (
	"iter"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/source"
)

// An Account adds up the fields of a file.
type Account struct {
	Total    Spending // of the blocks that have ended
	Blocks   int64
	Wrapping int64 // bits outside any block
	Offset   int64 // in the data, after the latest field
	Block    Block // the latest
	InBlock  bool
	Fault    error // that ended the input

	trailing   int64 // the bits of Wrapping that come after the end
	storedLeft int64
	token      Token
	entry      string // for the next block
	floor      int64
	final      bool // the latest block ends its stream
}

// An Event is a step through a file. What it points to is valid until the next.
type Event struct {
	Field *source.Field // nil if a fault has cut a block short
	Token *Token        // that the field completes, or nil
	Ended *Block        // that the field or the fault ends, or nil
}

// Follow enters each field in the account, and then yields it.
func (a *Account) Follow(fields source.Fields) iter.Seq[Event] {
	return func(yield func(Event) bool) {
		for f, err := range fields {
			if a.Fault = err; err != nil {
				break
			}
			e, start := Event{Field: f}, a.Offset
			if a.enter(f) {
				e.Ended = a.endBlock()
			}
			if a.Offset > start {
				e.Token = a.completeToken(f, start)
			}
			if !yield(e) {
				return
			}
		}
		if a.InBlock {
			a.Block.Cut = true
			yield(Event{Ended: a.endBlock()})
		}
	}
}

// enter takes in a field, and reports whether it ends a block.
func (a *Account) enter(f *source.Field) (ended bool) {
	b, width := &a.Block, int64(f.Width)
	switch f.Kind {
	case inspect.Literal:
		a.Offset++
		b.Literals += width
		b.counts.LitLen[f.Symbol]++
		return false
	case inspect.Length:
		b.Lengths += width
		b.counts.LitLen[f.Symbol]++
		b.extraBits += int64(f.Width - f.CodeWidth)
		a.token.Bit, a.token.First = f.Bit, f.Spelling()
		return false
	case inspect.Distance:
		a.Offset += int64(len(f.Data))
		b.Distances += width
		b.counts.Dist[f.Symbol]++
		b.extraBits += int64(f.Width - f.CodeWidth)
		return false
	case inspect.StoredBytes:
		a.Offset += int64(len(f.Data))
		b.Literals += width
		for _, c := range f.Data {
			b.counts.LitLen[c]++
		}
		a.storedLeft -= int64(len(f.Data))
		return a.storedLeft == 0

	case 0:
		if f.Entry != "" {
			a.entry = f.Entry
		}
		a.Wrapping += width
		return false
	case inspect.BlockFinal:
		if a.Blocks++; a.final {
			a.floor = a.Offset
		}
		*b = Block{Coding: &Coding{Number: a.Blocks, Entry: a.entry, Floor: a.floor}, Bit: f.Bit, Offset: a.Offset}
		a.InBlock, a.final, a.entry = true, f.Value == 1, ""
	case inspect.BlockType:
		b.Type = deflate.BlockType(f.Value)
	case inspect.StoredLength:
		a.storedLeft = f.Value
	case inspect.StoredComplement:
		ended = a.storedLeft == 0 && f.Value == 0xffff
	case inspect.LitLenCount:
		b.litLens = int(f.Value)
	case inspect.CodeLengthLength:
		b.runLengths[f.Symbol] = uint8(f.Value)
	case inspect.CodeLengths:
		b.Runs = append(b.Runs, Run{huffman.Run{Symbol: uint8(f.Symbol), Extra: uint8(f.Value)}, len(b.lengths), f.Data[0], f.Spelling()})
		b.lengths = append(b.lengths, f.Data...)
	case inspect.EndOfBlock:
		ended = true
	case inspect.Trailing:
		a.trailing += width
	}
	if a.InBlock {
		b.Header += width
	} else {
		a.Wrapping += width
	}
	return ended
}

// completeToken returns the token whose last field is f, and whose data is at start.
func (a *Account) completeToken(f *source.Field, start int64) *Token {
	t := &a.token
	switch f.Kind {
	case inspect.Distance:
		t.Distance, t.Second = int32(f.Value), f.Spelling()
	case inspect.Literal:
		t.Bit, t.Distance, t.First, t.Second = f.Bit, 0, f.Spelling(), source.Spelling{}
	default:
		*t = Token{Bit: f.Bit}
	}
	t.Coding, t.Start, t.Size = a.Block.Coding, start, int32(a.Offset-start)
	return t
}

// endBlock works out the current block's figures, and adds them to the total.
func (a *Account) endBlock() *Block {
	b := &a.Block
	b.Bytes = a.Offset - b.Offset
	b.counts.Bytes = uint64(b.Bytes)
	b.Entropy = totalEntropy(b.counts.LitLen[:]) + totalEntropy(b.counts.Dist[:]) + float64(b.extraBits)
	prices := deflate.Price(&b.counts)
	// Price takes a stored block to start a byte, and so to have 5 bits of padding.
	b.Stored, b.Fixed, b.Dynamic = prices.Stored-5+(-(b.Bit+3)&7), prices.Fixed, prices.Dynamic
	a.Total.add(&b.Spending)
	a.InBlock = false
	return b
}

func totalEntropy(counts []uint64) float64 { return huffman.Entropy(counts) * float64(sum(counts)) }

func sum(counts []uint64) (total uint64) {
	for _, count := range counts {
		total += count
	}
	return total
}

// FileBits and FileBytes are the size of the file, as far as it could be read.
func (a *Account) FileBits() int64  { return a.Total.Bits() + a.Wrapping }
func (a *Account) FileBytes() int64 { return (a.FileBits() + 7) / 8 }

// A Part is one use of a file's bits.
type Part struct {
	Name string
	Bits int64
}

// Parts divides all of a file's bits by their use. The last is left out if empty.
func (a *Account) Parts() []Part {
	parts := []Part{
		{"literals", a.Total.Literals}, {"lengths", a.Total.Lengths}, {"distances", a.Total.Distances},
		{"block headers", a.Total.Header}, {"wrapping", a.Wrapping - a.trailing},
	}
	if a.trailing > 0 {
		parts = append(parts, Part{"after the end", a.trailing})
	}
	return parts
}
