package steps

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/words"
)

// merging runs Huffman's algorithm on the counts of each alphabet.
func merging(codes []ledger.Alphabet) Stage {
	stage := Stage{ID: "merge", Title: "Merge"}
	for _, code := range codes {
		built := huffman.NewTree(code.Counts)
		merges := built.Merges()
		if built.Root() == nil {
			continue
		}
		// The nodes are merged from the lightest up, so this is their order by weight.
		var queue []*huffman.Node
		for _, fork := range merges {
			queue = append(queue, fork.Child[:]...)
		}
		queue = append(queue, built.Root())
		draw := func(w page.Writer, done int, path ...*huffman.Node) {
			w.Markup("<h3>%s <small>the lightest trees are on the left</small></h3>", code.Title)
			roots := slices.DeleteFunc(slices.Clone(queue[2*done:]), func(n *huffman.Node) bool { return slices.Contains(merges[done:], n) })
			w.Trees(page.Drawing{Label: "The trees so far", Roots: roots, Name: code.Name, Weights: true, Path: path})
		}
		describe := func(n *huffman.Node) string {
			if n.IsLeaf() {
				return fmt.Sprintf("%s (%s)", code.Name(n.Symbol), words.Number(n.Weight))
			}
			return "a tree of " + words.Number(n.Weight)
		}

		stage.add(1, func(w page.Writer, _ int) string {
			if draw(w, 0); len(merges) == 0 {
				return "A lone symbol has nothing to merge with, but its codeword still needs one bit."
			}
			return fmt.Sprintf("%s: each of the %d that occur starts as a tree of its own, which weighs its count.", code.Title, len(merges)+1)
		})
		stage.add(len(merges), func(w page.Writer, step int) string {
			fork := merges[step]
			draw(w, step+1, fork.Child[0], fork.Child[1], fork)
			return fmt.Sprintf("The two lightest, %s and %s, are merged into a tree of %s.", describe(fork.Child[0]), describe(fork.Child[1]), words.Number(fork.Weight))
		})
		stage.add(min(len(merges), 1), func(w page.Writer, _ int) string {
			if draw(w, len(merges)); !code.FollowsMerges() {
				return code.Verdict()
			}
			return "One tree is left, and each symbol's depth in it is the length of its codeword."
		})
	}
	return stage
}

// numbering hands out the canonical codewords of each alphabet, one by one.
func numbering(codes []ledger.Alphabet) Stage {
	stage := Stage{ID: "number", Title: "Number"}
	for _, code := range codes {
		rows := code.RowsInOrder()
		stage.add(len(rows), func(w page.Writer, step int) string {
			row := rows[step]
			chips(w, "Shortest first, and then in the order of the alphabet", len(rows), step, func(i int) (string, string) {
				if i > step {
					return page.Label(rows[i].Name), strings.Repeat("?", int(rows[i].Code.Len))
				}
				return page.Label(rows[i].Name), rows[i].Code.String()
			})
			tree(w, code, row.Code.String(), func(symbol int) bool {
				return cmp.Or(cmp.Compare(code.Codes[symbol].Len, row.Code.Len), symbol-row.Symbol) > 0
			})
			if step == 0 {
				return fmt.Sprintf("Only the lengths are kept, and a rule makes the codewords: the first of the shortest, %s, gets all zeros, %v.", row.Name, row.Code)
			}
			before := rows[step-1].Code
			if longer := row.Code.Len - before.Len; longer > 0 {
				return fmt.Sprintf("%s is %s longer, so add one to %v and append %s: %v.", row.Name, words.Count(longer, "bit"), before, strings.Repeat("0", int(longer)), row.Code)
			}
			return fmt.Sprintf("%s has the same length, so add one to %v: %v.", row.Name, before, row.Code)
		})
	}
	return stage
}
