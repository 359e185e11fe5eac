package huffman

import (
	"fmt"
	"strconv"
	"strings"
)

// Text draws the tree with a line per node: the bit that leads to it, its
// weight in brackets and, for a leaf, its name and codeword. The function label
// names the symbols; if it is nil they are shown as numbers. A name that is
// blank, or has characters that do not print, is quoted and escaped.
func (t *Tree) Text(label func(symbol int) string) string {
	var out strings.Builder
	var draw func(n *Node, path, indent string)
	draw = func(n *Node, path, indent string) {
		if n.IsLeaf() {
			fmt.Fprintf(&out, "%s%s = %s\n", nameOf(n, label), weightOf(n, " (%d)"), path)
			return
		}
		fmt.Fprintf(&out, "*%s\n", weightOf(n, " (%d)"))
		for bit, child := range n.Child {
			if child == nil {
				continue
			}
			branch, below := "└", "    "
			if bit == 0 && n.Child[1] != nil {
				branch, below = "├", "│   "
			}
			fmt.Fprintf(&out, "%s%s%d─ ", indent, branch, bit)
			draw(child, path+strconv.Itoa(bit), indent+below)
		}
	}
	if root := t.Root(); root != nil {
		draw(root, "", "")
	}
	return out.String()
}

// Graphviz describes the tree in the DOT language, for `dot -Tsvg` to draw.
// Symbols are named as in [Tree.Text].
func (t *Tree) Graphviz(label func(symbol int) string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`)
	var out strings.Builder
	out.WriteString("digraph huffman {\n\tordering=out;\n")
	t.walk(func(n *Node, path string) {
		if n.IsLeaf() {
			fmt.Fprintf(&out, "\tn%s [shape=box, label=\"%s%s\\n%s\"];\n", path, escape.Replace(nameOf(n, label)), weightOf(n, " (%d)"), path)
		} else {
			fmt.Fprintf(&out, "\tn%s [shape=circle, label=\"%s\"];\n", path, weightOf(n, "%d"))
		}
		if last := len(path) - 1; last >= 0 {
			fmt.Fprintf(&out, "\tn%s -> n%s [label=\"%s\"];\n", path[:last], path, path[last:])
		}
	})
	out.WriteString("}\n")
	return out.String()
}

// weightOf formats a node's weight. A tree made from codewords has none to show.
func weightOf(n *Node, format string) string {
	if n.Weight == 0 {
		return ""
	}
	return fmt.Sprintf(format, n.Weight)
}

// nameOf returns a leaf's name in printable characters.
func nameOf(n *Node, label func(symbol int) string) string {
	if label == nil {
		return strconv.Itoa(n.Symbol)
	}
	name := label(n.Symbol)
	if strings.TrimSpace(name) == "" || strings.ToValidUTF8(name, "") != name ||
		strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(name)
	}
	return name
}
