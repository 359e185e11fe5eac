package explain

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gzx/gzx/huffman"
)

// codes writes each code of the first few blocks as a tree and a table.
func (p *page) codes(a *account) {
	p.markup("<section id=\"codes\"><h2>Huffman codes</h2><p>A codeword is the path from the root: left for 0, right for 1. Common symbols sit high, and so cost few bits.</p>\n")
	shown := 0
	for i := 0; i < len(p.blocks) && shown < maxPageCodes; i++ {
		alphabets := p.blocks[i].alphabets()
		for j, alphabet := range alphabets {
			open := ""
			if shown == 0 && j < 2 {
				open = " open"
			}
			p.markup("<details%s><summary>Block %d: %s</summary>\n", open, p.blocks[i].Number, alphabet.Title)
			p.tree(&alphabet)
			p.codeTable(&alphabet)
			p.markup("</details>\n")
		}
		shown += min(len(alphabets), 1)
	}
	if shown == 0 {
		p.markup("<p>No block shown has any.</p>")
	} else if a.blocks > maxPageCodes {
		p.markup(`<p class="cut">The codes of at most %d blocks are shown; --explain=codes has them all.</p>`, maxPageCodes)
	}
	p.markup("</section>\n")
}

func (p *page) codeTable(a *alphabet) {
	const rowsPerTable = 24 // the tables stand side by side
	p.markup(`<div class="tables">`)
	for rows := range slices.Chunk(a.Rows, min(rowsPerTable, max(8, (len(a.Rows)+2)/3))) {
		p.markup("<table>\n")
		p.row("th", "symbol", "count", "ideal", "bits", "codeword")
		for _, row := range rows {
			ideal := fmt.Sprintf("%.1f", row.Ideal)
			if math.IsNaN(row.Ideal) {
				ideal = "-"
			}
			p.row("td", row.Name, fmt.Sprint(row.Count), ideal, fmt.Sprint(row.Code.Len), row.Code.String())
		}
		p.markup("</table>")
	}
	p.markup("</div>\n")
}

// The grid on which a tree is drawn, in pixels.
const (
	leafGap, levelGap = 21, 32
	treeMargin        = 16
	labelRoom         = 140
)

// tree draws a code with its leaves in order, and each fork midway over its children.
func (p *page) tree(a *alphabet) {
	tree, err := huffman.TreeOf(a.codes)
	if err != nil || tree.Root() == nil {
		return
	}
	var deepest uint8
	for _, row := range a.Rows {
		deepest = max(deepest, row.Code.Len)
	}
	width, height := len(a.Rows)*leafGap+2*treeMargin, int(deepest)*levelGap+treeMargin+labelRoom
	p.markup(`<div class="scroll"><svg class="tree" viewBox="0 0 %d %d" style="width:%dpx;min-width:%dpx" role="img" aria-label="%s as a tree">`,
		width, height, width, width*2/3, a.Title)

	leaves := 0
	var draw func(n *huffman.Node, y float64) (x float64)
	draw = func(n *huffman.Node, y float64) (x float64) {
		if n.IsLeaf() {
			x = treeMargin + (float64(leaves)+0.5)*leafGap
			leaves++
			level := heatOf(int(a.codes[n.Symbol].Len), 1)
			name := a.name(n.Symbol)
			p.markup(`<g><title>%s: %s, used %d times</title><circle class="h%d" cx="%g" cy="%g" r="7"/>`,
				name, a.codes[n.Symbol].String(), a.counts[n.Symbol], level, x, y+7)
			if len(name) == len("'a'") && name[0] == '\'' {
				p.markup(`<text class="letter" x="%g" y="%g">%s</text></g>`, x, y+31, strings.Replace(name[1:2], " ", "␣", 1))
			} else {
				p.markup(`<text transform="translate(%g %g) rotate(90)">%s</text></g>`, x-4, y+19, strings.Trim(name, "'"))
			}
			return x
		}
		var children []float64
		for _, child := range n.Child {
			if child != nil {
				children = append(children, draw(child, y+levelGap))
			}
		}
		x = (children[0] + children[len(children)-1]) / 2
		for _, child := range children {
			p.markup(`<path d="M%.1f %gL%.1f %g"/>`, x, y, child, y+levelGap)
		}
		return x
	}
	draw(tree.Root(), treeMargin)
	p.markup("</svg></div>\n")
}
