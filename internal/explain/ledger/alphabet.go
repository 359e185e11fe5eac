package ledger

import (
	"fmt"
	"math"
	"slices"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/internal/format"
)

// An Alphabet is a code, and the use that is made of it.
type Alphabet struct {
	Title  string
	Name   func(symbol int) string
	Counts []uint64
	Codes  []huffman.Code // as many as Counts
	Limit  int            // on a codeword's length
	Cut    bool           // a fault ended the counting
}

// A Row is a line of a code's table.
type Row struct {
	Symbol int
	Name   string
	Count  uint64
	Code   huffman.Code
	Ideal  string // the length that its count deserves, or "-" if that is 0
}

// Rows returns a line for each symbol that has a codeword.
func (a Alphabet) Rows() (rows []Row) {
	total := float64(sum(a.Counts))
	for symbol, code := range a.Codes {
		if code.Len == 0 {
			continue
		}
		row := Row{symbol, a.Name(symbol), a.Counts[symbol], code, "-"}
		if row.Count > 0 {
			row.Ideal = fmt.Sprintf("%.2f", math.Log2(total/float64(row.Count)))
		}
		rows = append(rows, row)
	}
	return rows
}

// RowsInOrder returns the Rows in the order of their codewords, as the tree has them.
func (a Alphabet) RowsInOrder() []Row {
	rows := a.Rows()
	slices.SortStableFunc(rows, func(a, b Row) int { return int(a.Code.Len) - int(b.Code.Len) })
	return rows
}

// Lengths returns the length of each symbol's codeword.
func (a Alphabet) Lengths() []uint8 {
	lengths := make([]uint8, len(a.Codes))
	for symbol, code := range a.Codes {
		lengths[symbol] = code.Len
	}
	return lengths
}

// Bits returns what the code spends on the counts.
func (a Alphabet) Bits() (bits int64) {
	for symbol, code := range a.Codes {
		bits += int64(a.Counts[symbol]) * int64(code.Len)
	}
	return bits
}

// Best returns the alphabet with the canonical code that its counts call for.
// The limit must leave room for all the symbols that occur.
func (a Alphabet) Best() Alphabet {
	lengths, _ := huffman.Lengths(a.Counts, a.Limit)
	a.Codes, _ = huffman.Canonical(lengths)
	return a
}

// Tree returns the tree of the alphabet's own codewords, weighted by the counts.
func (a Alphabet) Tree() *huffman.Tree {
	tree, _ := huffman.TreeOf(a.Codes) // they are canonical
	var weigh func(n *huffman.Node) uint64
	weigh = func(n *huffman.Node) uint64 {
		switch {
		case n == nil:
			return 0
		case n.IsLeaf():
			n.Weight = a.Counts[n.Symbol]
		default:
			n.Weight = weigh(n.Child[0]) + weigh(n.Child[1])
		}
		return n.Weight
	}
	weigh(tree.Root())
	return tree
}

func (a Alphabet) unlimited() Alphabet {
	a.Limit = huffman.NoLimit
	return a.Best()
}

// FollowsMerges reports whether the code has the lengths that Huffman's algorithm gives.
func (a Alphabet) FollowsMerges() bool { return slices.Equal(a.Lengths(), a.unlimited().Lengths()) }

// Verdict says in a sentence how the code stands to the tree that Huffman's
// algorithm builds from the counts.
func (a Alphabet) Verdict() string {
	best, unlimited := a.Best(), a.unlimited()
	more := words.Count(a.Bits()-unlimited.Bits(), "bit")
	switch {
	case a.FollowsMerges():
		return "Each codeword is as long as the merges make it, but the codewords are numbered in order, so the branches may be swapped."
	case a.Cut:
		return "The code was made for the whole block, and these counts stop at the fault."
	case slices.ContainsFunc(a.Rows(), func(r Row) bool { return r.Count == 0 }):
		return "Unlike the merges, this code has room for a symbol that never occurs, as when an encoder completes a code or reuses one; the others take " + more + " more."
	case a.Bits() == unlimited.Bits():
		return "Some lengths are not those of the merges, because a tie between equal weights was broken the other way; the total is the same."
	case a.Bits() == best.Bits():
		return fmt.Sprintf("The merges go deeper than the limit of %s, and the best code that fits takes %s more.", words.Count(a.Limit, "bit"), more)
	}
	return "The encoder chose other lengths than the merges give, as it may to shorten its header or to save time; the symbols take " + more + " more."
}

// TokenAlphabets returns the codes of a block's literals and lengths and of its
// distances. Where the block has none, or a fault has spoiled one, no symbol has
// a codeword.
func (b *Block) TokenAlphabets() [2]Alphabet {
	litLen, dist := b.CodeLengths()
	counts := slices.Clone(b.counts.LitLen[:])
	if !b.Cut {
		counts[format.EndOfBlock] = 1
	}
	return [2]Alphabet{
		b.alphabet("Literals and lengths", words.LitLen, litLen, counts, format.MaxCodeBits),
		b.alphabet("Distances", words.Dist, dist, slices.Clone(b.counts.Dist[:]), format.MaxCodeBits),
	}
}

// RunAlphabet returns the code in which a dynamic header spells the other two.
func (b *Block) RunAlphabet() Alphabet {
	counts := make([]uint64, format.CodeLengthSymbols)
	for _, run := range b.Runs {
		counts[run.Symbol]++
	}
	return b.alphabet("Code lengths, in the header", words.Run, b.runLengths[:], counts, format.MaxCodeLengthBits)
}

// Alphabets returns those of a block's three codes that have any codeword.
func (b *Block) Alphabets() []Alphabet {
	tokens := b.TokenAlphabets()
	return slices.DeleteFunc(append(tokens[:], b.RunAlphabet()), func(a Alphabet) bool { return slices.Max(a.Lengths()) == 0 })
}

func (b *Block) alphabet(title string, name func(int) string, lengths []uint8, counts []uint64, limit int) Alphabet {
	a := Alphabet{title, name, counts, make([]huffman.Code, len(counts)), limit, b.Cut}
	codes, _ := huffman.Canonical(lengths)
	for symbol, code := range codes[:min(len(codes), len(counts))] {
		// The fixed codes are the same everywhere, so only their use is of interest.
		if counts[symbol] > 0 || b.Type != deflate.Fixed {
			a.Codes[symbol] = code
		}
	}
	return a
}
