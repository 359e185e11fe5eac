package huffman

import (
	"cmp"
	"fmt"
)

// A Node is a leaf of a [Tree], which stands for a symbol, or a fork.
type Node struct {
	// Symbol is a leaf's symbol, and -1 at a fork.
	Symbol int
	// Weight is how often the symbols at or below the node occur. A sum too
	// large for 64 bits is given as the largest uint64.
	Weight uint64
	// Child holds where a 0 bit and a 1 bit lead, or nil if nowhere.
	Child [2]*Node
}

// IsLeaf reports whether n stands for a symbol.
func (n *Node) IsLeaf() bool { return n.Symbol >= 0 }

// String shows a leaf as its symbol and weight, such as "#65:5", and a fork as the
// merge that made it, such as "(#67:1 + #68:1 = 2)". Of a child that is itself a
// fork it gives only the weight; [Tree.Text] draws all.
func (n *Node) String() string {
	brief := func(n *Node) string {
		switch {
		case n == nil:
			return "none"
		case n.IsLeaf():
			return fmt.Sprintf("#%d%s", n.Symbol, weightOf(n, ":%d"))
		}
		return cmp.Or(weightOf(n, "%d"), "*")
	}
	if n == nil || n.IsLeaf() {
		return brief(n)
	}
	return fmt.Sprintf("(%s + %s%s)", brief(n.Child[0]), brief(n.Child[1]), weightOf(n, " = %d"))
}

// A Tree is a prefix code as a picture: a symbol's codeword is the path from
// the root to its leaf. The zero Tree has no symbols. Nor has a nil *Tree, though
// [Tree.Codes] and [Decode] take that for a mistake and return an error.
type Tree struct {
	root    *Node
	merges  []*Node
	symbols int // the size of the alphabet
}

// NewTree builds Huffman's tree for a message in which symbol i occurs
// counts[i] times, by merging the two lightest nodes until one is left. Ties
// are broken as [Lengths] breaks them, and the lighter node takes the 0 branch.
//
// A symbol that never occurs gets no leaf. A lone symbol hangs from the root's
// 0 branch, because a codeword needs at least one bit.
//
// This tree decodes only what was encoded with its own [Tree.Codes]. [Canonical]
// gives other codewords for the same counts, and decoding those with this tree
// yields wrong symbols and no error: use [TreeOf] for them.
func NewTree(counts []uint64) *Tree {
	var leaves []*Node
	for _, l := range new(Builder).sortedLeaves(counts) {
		leaves = append(leaves, &Node{Symbol: l.symbol, Weight: l.count})
	}
	t := &Tree{symbols: len(counts)}
	if len(leaves) == 1 {
		t.root = &Node{Symbol: -1, Weight: leaves[0].Weight, Child: [2]*Node{leaves[0]}}
	}

	// Merged nodes are made in order of weight, so the lightest node left is
	// the first unused one of either list.
	used := 0
	takeLightest := func() (n *Node) {
		if len(leaves) > 0 && (used == len(t.merges) || leaves[0].Weight <= t.merges[used].Weight) {
			n, leaves = leaves[0], leaves[1:]
			return n
		}
		used++
		return t.merges[used-1]
	}
	for range len(leaves) - 1 {
		zero, one := takeLightest(), takeLightest()
		t.root = &Node{Symbol: -1, Weight: addWeights(zero.Weight, one.Weight), Child: [2]*Node{zero, one}}
		t.merges = append(t.merges, t.root)
	}
	return t
}

// Root returns the fork at which every codeword starts, or nil if the tree has
// no symbols. The nodes belong to the tree and must not be changed.
func (t *Tree) Root() *Node {
	if t == nil {
		return nil
	}
	return t.root
}

// Merges returns the steps of [NewTree] in order, each as the fork that it
// made: the fork's children are the two nodes that were merged.
func (t *Tree) Merges() []*Node {
	if t == nil {
		return nil
	}
	return t.merges
}

// Codes returns each symbol's path from the root. These are seldom the
// codewords of [Canonical], even when their lengths are the same. It is an
// error if the tree is deeper than [MaxLength].
func (t *Tree) Codes() ([]Code, error) {
	if t == nil {
		return nil, errNil("*Tree")
	}
	codes := make([]Code, t.symbols)
	var err error
	t.walk(func(n *Node, path string) {
		switch {
		case !n.IsLeaf():
		case len(path) > MaxLength:
			err = fmt.Errorf("huffman: symbol %d lies %d deep, above the maximum of %d", n.Symbol, len(path), MaxLength)
		default:
			code := Code{Len: uint8(len(path))}
			for _, digit := range path {
				code.Bits = code.Bits<<1 | uint64(digit-'0')
			}
			codes[n.Symbol] = code
		}
	})
	if err != nil {
		return nil, err
	}
	return codes, nil
}

// walk visits each node before its children, with its path spelled in 0s and 1s.
func (t *Tree) walk(visit func(n *Node, path string)) {
	var descend func(n *Node, path string)
	descend = func(n *Node, path string) {
		if n != nil {
			visit(n, path)
			descend(n.Child[0], path+"0")
			descend(n.Child[1], path+"1")
		}
	}
	descend(t.Root(), "")
}
