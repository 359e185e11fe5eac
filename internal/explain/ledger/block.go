package ledger

import (
	"fmt"
	"math"
	"slices"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// A Spending says where the bits of some blocks went, and where else they could have.
type Spending struct {
	Bytes int64 // of data

	// Header has all that is not data, end-of-block too. The bytes of a stored
	// block count as literals, and extra bits go with their codeword.
	Header    int64
	Literals  int64
	Lengths   int64
	Distances int64

	// Entropy is the least that any code could spend on the same tokens: that of
	// their symbols, and their extra bits.
	Entropy float64
	Stored  int64
	Fixed   int64
	Dynamic int64
}

// TokenBits is what the data itself takes, and Bits is that with the headers.
func (s *Spending) TokenBits() int64 { return s.Literals + s.Lengths + s.Distances }
func (s *Spending) Bits() int64      { return s.Header + s.TokenBits() }

// WholeEntropy returns Entropy to the nearest bit.
func (s *Spending) WholeEntropy() int64 { return int64(math.Round(s.Entropy)) }

// AgainstEntropy says in a sentence how near the tokens come to their entropy.
func (s *Spending) AgainstEntropy() string {
	switch entropy := s.WholeEntropy(); {
	case s.TokenBits() == 0:
		return "There is no data, so no bit goes to a literal or a match."
	case entropy == 0:
		return "With no choice of symbols the tokens have no entropy, and they take " + words.Count(s.TokenBits(), "bit") + "."
	default:
		return fmt.Sprintf("The tokens have an entropy of %s, and take %s more.", words.Count(entropy, "bit"), words.Percent(s.TokenBits()-entropy, entropy))
	}
}

func (s *Spending) add(more *Spending) {
	s.Bytes += more.Bytes
	s.Header += more.Header
	s.Literals += more.Literals
	s.Lengths += more.Lengths
	s.Distances += more.Distances
	s.Entropy += more.Entropy
	s.Stored += more.Stored
	s.Fixed += more.Fixed
	s.Dynamic += more.Dynamic
}

// A Coding is the part of a block that its tokens need.
type Coding struct {
	Number int64 // from 1
	Type   deflate.BlockType
	Entry  string // of a zip archive, if the block is the first of one
	Floor  int64  // where its stream starts in the data; no match reaches below

	litLens int     // how many of the lengths are of the literal/length code
	lengths []uint8 // from the header of a dynamic block
}

// CodeLengths returns the lengths of the block's two codes, or nil if it has none.
func (c *Coding) CodeLengths() (litLen, dist []uint8) {
	switch {
	case c.Type == deflate.Fixed:
		return format.FixedLitLenLengths[:], format.FixedDistLengths[:]
	case c.Type == deflate.Dynamic && len(c.lengths) > c.litLens:
		return c.lengths[:c.litLens], c.lengths[c.litLens:]
	}
	return nil, nil
}

// A Block is what is known of one DEFLATE block.
type Block struct {
	*Coding
	Spending
	Bit    int64 // where it starts in the file
	Offset int64 // and in the data
	Cut    bool  // by a fault
	Runs   []Run // of a dynamic block's header

	counts     lz77.Histogram
	extraBits  int64
	runLengths [format.CodeLengthSymbols]uint8
}

// A Run is an entry of a header's run-length table.
type Run struct {
	huffman.Run
	First    int   // the place in the list of the first length that it gives
	Length   uint8 // that it repeats
	Spelling source.Spelling
}

// Covers names the symbols whose lengths a run of the block gives.
func (b *Block) Covers(r Run) string { return words.Listed(r.First, r.Count(), b.litLens) }

// Kind returns the block's type, or says that a fault cut it short.
func (b *Block) Kind() string {
	if b.Cut {
		return "(cut)"
	}
	return b.Type.String()
}

// Prices returns the size of the block as each type, by type: for its own, what it does take.
func (b *Block) Prices() [3]int64 {
	prices := [...]int64{deflate.Stored: b.Stored, deflate.Fixed: b.Fixed, deflate.Dynamic: b.Dynamic}
	if !b.Cut {
		prices[b.Type] = b.Bits()
	}
	return prices
}

// Reason says in a sentence what the block's type has for it.
func (b *Block) Reason() string {
	bits := func(n int64) string { return words.Count(n, "bit") }
	if b.Cut {
		return "A fault cuts this block short."
	}
	prices := b.Prices()
	switch cheapest := slices.Min(prices[:]); {
	case b.Bytes == 0 && b.Type == deflate.Stored:
		return "This block is stored and empty, which is how an encoder gets to the end of a byte."
	case cheapest < b.Bits():
		return fmt.Sprintf("This block is %v and takes %s, though a %v block would take %s: its encoder was told to, or did not weigh the two.",
			b.Type, bits(b.Bits()), deflate.BlockType(slices.Index(prices[:], cheapest)), words.Number(cheapest))
	case b.Type == deflate.Stored:
		return fmt.Sprintf("This block is stored, since its bytes take %s as they are, and %s in the best of codes.",
			bits(b.Bits()), words.Number(min(b.Fixed, b.Dynamic)))
	case b.Bytes == 0:
		return "This block is empty, and no type of block is shorter when it has nothing to hold."
	case b.Type == deflate.Dynamic:
		return fmt.Sprintf("This block is dynamic: it has codes of its own and takes %s, header and all, where the fixed codes would take %s.",
			bits(b.Bits()), words.Number(b.Fixed))
	}
	var saved int64
	for _, a := range b.TokenAlphabets() {
		saved += a.Bits() - a.Best().Bits()
	}
	return fmt.Sprintf("This block is fixed, and so uses the codes that the RFC lays down: "+
		"codes made for its counts would save %s, but describing them would take %s.", bits(saved), words.Number(b.Dynamic-b.Fixed+saved))
}
