package explain

import (
	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// A spending says where the bits of some blocks went, and where else they could have.
type spending struct {
	Bytes int64 `json:"bytes"` // of data

	// Header has all that is not data, end-of-block too. The bytes of a stored
	// block count as literals, and extra bits go with their codeword.
	Header    int64 `json:"header_bits"`
	Literals  int64 `json:"literal_bits"`
	Lengths   int64 `json:"length_bits"`
	Distances int64 `json:"distance_bits"`

	// Entropy is the least that any code could spend on the same tokens: that of
	// their symbols, and their extra bits.
	Entropy float64 `json:"entropy_bits"`
	Stored  int64   `json:"as_stored_bits"`
	Fixed   int64   `json:"as_fixed_bits"`
	Dynamic int64   `json:"as_dynamic_bits"`
}

func (s *spending) tokenBits() int64 { return s.Literals + s.Lengths + s.Distances }
func (s *spending) bits() int64      { return s.Header + s.tokenBits() }

func (s *spending) add(more *spending) {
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

// A block is what is known of one DEFLATE block.
type block struct {
	spending
	Number int64 // from 1
	Type   deflate.BlockType
	Bit    int64 // where it starts in the file
	Offset int64 // and in the data
	Cut    bool  // by a fault

	counts    lz77.Histogram
	extraBits int64

	// The header of a dynamic block.
	litLenCount int
	lengths     []uint8
	runs        []codedRun
	runLengths  [format.CodeLengthSymbols]uint8
}

// A codedRun is an entry of a header's run-length table.
type codedRun struct {
	huffman.Run
	length uint8  // that it repeats
	bits   string // as written
}

// codeLengths returns the lengths of the block's two codes, or nil if it has none.
func (b *block) codeLengths() (litLen, dist []uint8) {
	switch {
	case b.Type == deflate.Fixed:
		return format.FixedLitLenLengths[:], format.FixedDistLengths[:]
	case b.Type == deflate.Dynamic && len(b.lengths) > b.litLenCount:
		return b.lengths[:b.litLenCount], b.lengths[b.litLenCount:]
	}
	return nil, nil
}

// An account adds up the fields of a file.
type account struct {
	total    spending
	blocks   int64
	wrapping int64 // bits outside any block
	trailing int64 // of those, after the end
	fields   int64
	offset   int64 // in the data, after the latest field

	current    block
	inBlock    bool
	storedLeft int64
	length     inspect.Field // the latest, which a Distance completes
}

func (a *account) fileBits() int64 { return a.total.bits() + a.wrapping }

// add takes in a field, and reports whether it ends a block.
func (a *account) add(f *inspect.Field) (ended bool) {
	b, width := &a.current, int64(f.Width)
	a.fields++
	a.offset += int64(len(f.Output()))
	switch f.Kind {
	case inspect.Literal:
		b.Literals += width
		b.counts.LitLen[f.Symbol]++
		return false
	case inspect.Length:
		b.Lengths += width
		b.counts.LitLen[f.Symbol]++
		b.extraBits += int64(f.Width - f.CodeWidth)
		a.length = *f
		return false
	case inspect.Distance:
		b.Distances += width
		b.counts.Dist[f.Symbol]++
		b.extraBits += int64(f.Width - f.CodeWidth)
		return false
	case inspect.StoredBytes:
		b.Literals += width
		for _, c := range f.Data {
			b.counts.LitLen[c]++
		}
		a.storedLeft -= int64(len(f.Data))
		return a.storedLeft == 0

	case inspect.BlockFinal:
		a.blocks++
		*b = block{Number: a.blocks, Bit: f.Bit, Offset: a.offset}
		a.inBlock = true
	case inspect.BlockType:
		b.Type = deflate.BlockType(f.Value)
	case inspect.StoredLength:
		a.storedLeft = f.Value
	case inspect.StoredComplement:
		ended = a.storedLeft == 0 && f.Value == 0xffff
	case inspect.LitLenCount:
		b.litLenCount = int(f.Value)
	case inspect.CodeLengthLength:
		b.runLengths[f.Symbol] = uint8(f.Value)
	case inspect.CodeLengths:
		b.lengths = append(b.lengths, f.Data...)
		b.runs = append(b.runs, codedRun{huffman.Run{Symbol: uint8(f.Symbol), Extra: uint8(f.Value)}, f.Data[0], rawBits(f)})
	case inspect.EndOfBlock:
		ended = true
	case inspect.Trailing:
		a.trailing += width
	}
	if a.inBlock {
		b.Header += width
	} else {
		a.wrapping += width
	}
	return ended
}

// closeBlock works out the current block's figures, and adds them to the total.
func (a *account) closeBlock() *block {
	b := &a.current
	b.Bytes = a.offset - b.Offset
	b.counts.Bytes = uint64(b.Bytes)
	b.Entropy = totalEntropy(b.counts.LitLen[:]) + totalEntropy(b.counts.Dist[:]) + float64(b.extraBits)
	prices := deflate.Price(&b.counts)
	// Price takes a stored block to start a byte, and so to have 5 bits of padding.
	b.Stored, b.Fixed, b.Dynamic = prices.Stored-5+(-(b.Bit+3)&7), prices.Fixed, prices.Dynamic
	a.total.add(&b.spending)
	a.inBlock = false
	return b
}

func totalEntropy(counts []uint64) float64 {
	var n uint64
	for _, count := range counts {
		n += count
	}
	return huffman.Entropy(counts) * float64(n)
}

// cost returns the bits of the token that f completes, or of its stored bytes.
func (a *account) cost(f *inspect.Field) int {
	if f.Kind == inspect.Distance {
		return a.length.Width + f.Width
	}
	return f.Width
}
