package explain

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/words"
)

// smallAlphabet is the most symbols for which merges and a tree are shown.
const smallAlphabet = 32

// codes shows each block's Huffman codes, and how they come about.
func codes(r *report) {
	r.title()
	for e := range r.events() {
		if r.entry(e); e.Ended != nil {
			r.blockCodes(e.Ended)
		}
	}
	r.fault()
}

func (r *report) blockCodes(b *ledger.Block) {
	r.say(0, "Block %d: %v, %s in %s", b.Number, b.Type, words.Count(b.Bytes, "byte"), words.Count(b.Bits(), "bit"))
	r.say(2, "%s", b.Reason())
	r.printf("\n")
	for _, a := range b.Alphabets() {
		if b.Type == deflate.Fixed {
			r.codeTable(a.Title+", in the fixed code", a)
			a = a.Best()
			a.Title += ", in the code that their counts would give"
		}
		r.codeTable(a.Title, a)
		if tree := huffman.NewTree(a.Counts); len(a.Rows()) <= smallAlphabet && len(tree.Merges()) > 0 {
			r.merges(a, tree)
			r.tree(a)
		}
	}
	if len(b.Runs) > 0 {
		r.printf("  The run-length table\n    %-38s %5s %6s %6s  %s\n", "for", "count", "length", "symbol", "bits")
		for _, run := range b.Runs {
			r.printf("    %-38s %5d %6d %6d  %v\n", b.Covers(run), run.Count(), run.Length, run.Symbol, run.Spelling)
		}
		r.printf("\n")
	}
}

func (r *report) codeTable(title string, a ledger.Alphabet) {
	r.printf("  %s\n    %6s  %-16s %10s %6s %6s  %s\n", title, "symbol", "meaning", "count", "ideal", "length", "codeword")
	for _, row := range a.Rows() {
		r.printf("    %6d  %-16s %10d %6s %6d  %v\n", row.Symbol, row.Name, row.Count, row.Ideal, row.Code.Len, row.Code)
	}
	r.printf("\n")
}

// merges shows Huffman's algorithm at work on the counts of an alphabet.
func (r *report) merges(a ledger.Alphabet, tree *huffman.Tree) {
	r.say(4, "Huffman's algorithm merges the two lightest until one is left:")
	describe := func(n *huffman.Node) string {
		if n.IsLeaf() {
			return fmt.Sprintf("%s (%d)", a.Name(n.Symbol), n.Weight)
		}
		return fmt.Sprintf("#%d (%d)", slices.Index(tree.Merges(), n)+1, n.Weight)
	}
	for i, fork := range tree.Merges() {
		r.say(4, "%4s  %s + %s = %d", fmt.Sprint("#", i+1), describe(fork.Child[0]), describe(fork.Child[1]), fork.Weight)
	}
	r.printf("\n")
	r.say(4, "%s", a.Verdict())
	r.printf("\n")
}

// tree draws the table's own codewords, unless they go too deep for the width.
func (r *report) tree(a ledger.Alphabet) {
	const margin = "    "
	lines := slices.Collect(strings.Lines(a.Tree().Text(a.Name)))
	if !slices.ContainsFunc(lines, func(line string) bool { return utf8.RuneCountInString(margin+line) > textWidth }) {
		r.printf("%sThe table above, as a tree:\n%[1]s%s\n", margin, strings.Join(lines, margin))
	}
}
