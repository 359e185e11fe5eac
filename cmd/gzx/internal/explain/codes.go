package explain

import (
	"fmt"
	"math"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/huffman"
)

// A codesView shows each block's Huffman codes, and how they come about.
type codesView struct{ output }

// smallAlphabet is the most symbols for which merges and a tree are shown.
const smallAlphabet = 32

func newCodes(o output) view {
	o.title()
	return codesView{o}
}

func (codesView) field(*inspect.Field, *account) {}

func (v codesView) block(b *block) {
	v.printf("Block %d: %v, %s bytes in %s bits\n\n", b.Number, b.Type, grouped(b.Bytes), grouped(b.bits()))
	if b.Type == deflate.Stored {
		v.printf("  A stored block has no codes.\n\n")
	}
	for _, a := range b.alphabets() {
		v.printf("  %s\n    %6s  %-16s %10s %6s %6s  %s\n", a.Title, "symbol", "meaning", "count", "ideal", "length", "codeword")
		for _, row := range a.Rows {
			ideal := fmt.Sprintf("%.2f", row.Ideal)
			if math.IsNaN(row.Ideal) {
				ideal = "-"
			}
			v.printf("    %6d  %-16s %10d %6s %6d  %v\n", row.Symbol, row.Name, row.Count, ideal, row.Code.Len, row.Code)
		}
		if v.printf("\n"); len(a.Rows) <= smallAlphabet {
			v.merges(&a)
		}
	}
	if len(b.runs) > 0 {
		v.runs(b)
	}
}

// merges shows Huffman's algorithm at work on the counts of an alphabet.
func (v codesView) merges(a *alphabet) {
	tree := huffman.NewTree(a.counts)
	if len(tree.Merges()) == 0 {
		return
	}
	v.printf("    Huffman's algorithm on these counts merges the two lightest until one is left:\n")
	steps := map[*huffman.Node]int{}
	describe := func(n *huffman.Node) string {
		if n.IsLeaf() {
			return fmt.Sprintf("%s (%d)", a.name(n.Symbol), n.Weight)
		}
		return fmt.Sprintf("#%d (%d)", steps[n], n.Weight)
	}
	for i, fork := range tree.Merges() {
		steps[fork] = i + 1
		v.printf("    %4s  %s + %s = %d\n", fmt.Sprint("#", i+1), describe(fork.Child[0]), describe(fork.Child[1]), fork.Weight)
	}
	v.printf("\n    A dynamic block would send the depths of this tree, and number the codewords in order:\n%s\n", indent(tree.Text(a.name)))
}

// runs shows how the header spells the lengths of the other two codes.
func (v codesView) runs(b *block) {
	v.printf("  The run-length table\n    %-34s %6s %6s  %s\n", "from", "symbol", "length", "bits")
	at := 0
	for _, run := range b.runs {
		from := litLenName(at)
		if at >= b.litLenCount {
			from = distName(at - b.litLenCount)
		}
		if run.Count() > 1 {
			from += fmt.Sprintf(", and %d more", run.Count()-1)
		}
		v.printf("    %-34s %6d %6d  %s\n", from, run.Symbol, run.length, run.bits)
		at += run.Count()
	}
	v.printf("\n")
}

func (v codesView) finish(_ *account, fault error) { v.fault(fault) }
