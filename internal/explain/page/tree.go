package page

import (
	"html"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/ledger"
)

// A Drawing is one or more trees, side by side.
type Drawing struct {
	Label   string // for those who cannot see it
	Roots   []*huffman.Node
	Name    func(symbol int) string
	Weights bool // show them in the nodes

	// Path is nodes to pick out, with the edges between them. The last is where the reader is.
	Path []*huffman.Node
	// Faint, if not nil, says which leaves to play down.
	Faint func(symbol int) bool
}

// The grid on which trees are drawn, in pixels.
const (
	treeWidth              = 770 // that a few leaves spread out towards
	minLeafGap, maxLeafGap = 22, 64
	levelGap               = 36
	treeMargin             = 16
	digitWidth             = 7
)

// A sketch is a Drawing under way. Its parts are gathered apart, so that nodes lie over edges.
type sketch struct {
	Drawing
	gap, right, bottom int // between leaves; and the extent so far

	edges, stubs, path, nodes strings.Builder
	bits, bitXs, bitYs        strings.Builder // one text with a place for each digit is much quicker to lay out
}

// Trees draws trees with their leaves in order, each fork midway over its
// children, and the bit on each edge.
func (w Writer) Trees(d Drawing) {
	s := &sketch{Drawing: d, gap: minLeafGap, right: treeMargin}
	leaves := 0
	for _, root := range d.Roots {
		leaves += countLeaves(root)
		if d.Weights {
			s.gap = max(s.gap, 2*pillRadius(root.Weight)+4)
		}
	}
	s.gap = max(s.gap, min(maxLeafGap, treeWidth/max(leaves, 1)))
	for _, root := range d.Roots {
		s.node(root, 0)
	}
	width, height := s.right+treeMargin, s.bottom+4
	w.Markup(`<div class="scroll" tabindex="0" role="group" aria-label="%s"><svg class="tree" viewBox="0 0 %d %d" style="width:%[2]dpx;min-width:%[4]dpx" role="img" aria-label="%[1]s">`,
		d.Label, width, height, width*3/4)
	w.trusted(`<path d="` + s.edges.String() + `"/><path class="stub" d="` + s.stubs.String() + `"/><path class="taken" d="` + s.path.String() + `"/>`)
	w.trusted(`<text class="bits" x="` + s.bitXs.String() + `" y="` + s.bitYs.String() + `">` + s.bits.String() + "</text>" + s.nodes.String() + "</svg></div>\n")
}

func countLeaves(n *huffman.Node) int {
	switch {
	case n == nil:
		return 0
	case n.IsLeaf():
		return 1
	}
	return countLeaves(n.Child[0]) + countLeaves(n.Child[1])
}

// pillRadius is half the width of a node that shows its weight.
func pillRadius(weight uint64) int {
	return max(9, (len(strconv.FormatUint(weight, 10))*digitWidth+6)/2)
}

// put writes a template with numbers in place of its '#'s. A page draws
// thousands of them at each key, and fmt would take most of the time.
func put(b *strings.Builder, template string, numbers ...int) {
	for _, n := range numbers {
		before, after, _ := strings.Cut(template, "#")
		b.WriteString(before)
		b.WriteString(strconv.Itoa(n))
		template = after
	}
	b.WriteString(template)
}

// node draws n and all below it, and returns where it stands. A missing child
// takes some room too, so that its sibling's edge leans the way of its bit.
func (s *sketch) node(n *huffman.Node, depth int) (x int) {
	y := treeMargin + depth*levelGap
	if n == nil || n.IsLeaf() {
		room := s.gap
		if n == nil {
			room = minLeafGap * 2 / 3
		}
		if x, s.right = s.right+room/2, s.right+room; n != nil {
			s.leaf(n, x, y, depth)
		}
		return x
	}
	below := [2]int{s.node(n.Child[0], depth+1), s.node(n.Child[1], depth+1)}
	x = (below[0] + below[1]) / 2
	for bit, child := range n.Child {
		edges := &s.edges
		if child == nil {
			put(&s.stubs, "M# #l# #", x, y, 12*(2*bit-1), levelGap/3)
			continue
		} else if slices.Contains(s.Path, child) && slices.Contains(s.Path, n) {
			edges = &s.path
		}
		put(edges, "M# #L# #", x, y, below[bit], y+levelGap)
		lift := min(5, (below[1]-below[0])/levelGap) // clear of an edge that is nearly level
		put(&s.bits, "#", bit)
		put(&s.bitXs, "# ", (x+below[bit])/2+6*(2*bit-1))
		put(&s.bitYs, "# ", y+levelGap/2-lift)
	}
	if s.Weights || slices.Contains(s.Path, n) {
		s.nodes.WriteString(`<g class="fork` + s.state(n) + `">`)
		s.shape(n, x, y)
		s.nodes.WriteString("</g>")
	}
	return x
}

// state returns the classes that pick a node out, or play it down.
func (s *sketch) state(n *huffman.Node) string {
	switch at := slices.Index(s.Path, n); {
	case at >= 0 && at == len(s.Path)-1:
		return " lit now"
	case at >= 0:
		return " lit"
	case s.Faint != nil && n.IsLeaf() && s.Faint(n.Symbol):
		return " faint"
	}
	return ""
}

func (s *sketch) shape(n *huffman.Node, x, y int) {
	if !s.Weights {
		put(&s.nodes, `<circle cx="#" cy="#" r="7"/>`, x, y)
		return
	}
	r := pillRadius(n.Weight)
	put(&s.nodes, `<rect x="#" y="#" width="#" height="18" rx="9"/><text class="weight" x="#" y="#">`, x-r, y-9, 2*r, x, y+4)
	s.nodes.WriteString(strconv.FormatUint(n.Weight, 10) + "</text>")
}

func (s *sketch) leaf(n *huffman.Node, x, y, depth int) {
	heat := ledger.HeatOf(float64(depth))
	if s.Weights {
		heat = ledger.Heats / 2 // its depth is not settled
	}
	put(&s.nodes, `<g class="leaf h#`+s.state(n)+`">`, int(heat))
	s.shape(n, x, y)
	label := Label(s.Name(n.Symbol))
	switch letters := utf8.RuneCountInString(label); {
	case letters == 1:
		put(&s.nodes, `<text class="letter" x="#" y="#">`, x, y+26)
		s.bottom = max(s.bottom, y+32)
	case letters*(digitWidth+1) <= s.gap:
		put(&s.nodes, `<text class="word" x="#" y="#">`, x, y+25)
		s.bottom = max(s.bottom, y+32)
	default:
		put(&s.nodes, `<text transform="translate(# #) rotate(90)">`, x-4, y+13)
		s.bottom = max(s.bottom, y+13+letters*(digitWidth+1))
	}
	s.nodes.WriteString(html.EscapeString(label) + "</text></g>")
}

// Label shortens a symbol's name for a tight place: a character loses its quotes.
func Label(name string) string {
	switch {
	case name == "' '":
		return "␣"
	case name == `'\''`, name == `'\\'`:
		return name[2:3]
	case len(name) > 2 && name[0] == '\'' && name[len(name)-1] == '\'':
		return name[1 : len(name)-1]
	}
	return name
}
