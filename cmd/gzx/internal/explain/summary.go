package explain

import (
	"math"

	"github.com/gzx/gzx/deflate/inspect"
)

// A summary is a line for each block, and the totals.
type summary struct{ output }

const summaryRow = "%5s %-7s %9s |%7s %9s %9s %9s %9s |%9s |%9s %9s %9s\n"

func newSummary(o output) view {
	o.title()
	o.printf("%-23s |%-47s |%9s |%s\n", "", " bits spent on", "", " the same tokens, if it were")
	o.printf(summaryRow, "block", "type", "bytes", "header", "literals", "lengths", "distances", "all", "entropy", "stored", "fixed", "dynamic")
	return summary{o}
}

func (summary) field(*inspect.Field, *account) {}

func (v summary) block(b *block) {
	cells := b.cells()
	args := make([]any, len(cells))
	for i, cell := range cells {
		args[i] = cell
	}
	v.printf(summaryRow, args...)
}

// cells returns a block's row, for the summary and the page.
func (b *block) cells() []string {
	kind := b.Type.String()
	if b.Cut {
		kind = "(cut)"
	}
	return b.spending.cells(grouped(b.Number), kind)
}

func (s *spending) cells(name, kind string) []string {
	cells := []string{name, kind}
	for _, n := range []int64{s.Bytes, s.Header, s.Literals, s.Lengths, s.Distances, s.bits(), int64(math.Round(s.Entropy)), s.Stored, s.Fixed, s.Dynamic} {
		cells = append(cells, grouped(n))
	}
	return cells
}

func (v summary) finish(a *account, fault error) {
	v.printf("\nIn total, %s bytes of data in %s bytes", grouped(a.total.Bytes), grouped((a.fileBits()+7)/8))
	if a.total.Bytes > 0 {
		v.printf(": %s, or %.3f bits per byte", percent(a.fileBits(), 8*a.total.Bytes), float64(a.fileBits())/float64(a.total.Bytes))
	}
	v.printf("\n")
	for _, part := range a.parts() {
		v.printf("  %-14s %15s bits %8s\n", part.Name, grouped(part.Bits), percent(part.Bits, a.fileBits()))
	}
	entropy := int64(math.Round(a.total.Entropy))
	v.printf("\nLiterals, lengths and distances have an entropy of %s bits, and take %s more.\n",
		grouped(entropy), percent(a.total.tokenBits()-entropy, entropy))
	v.printf("The blocks take %s bits. With the same tokens they would take, if all were\n", grouped(a.total.bits()))
	for _, price := range []part{{"stored", a.total.Stored}, {"fixed", a.total.Fixed}, {"dynamic", a.total.Dynamic}} {
		v.printf("  %-14s %15s bits\n", price.Name, grouped(price.Bits))
	}
	v.fault(fault)
}

// A part is one use of a file's bits.
type part struct {
	Name string
	Bits int64
}

// parts divides all of a file's bits by their use.
func (a *account) parts() []part {
	parts := []part{
		{"literals", a.total.Literals}, {"lengths", a.total.Lengths}, {"distances", a.total.Distances},
		{"block headers", a.total.Header}, {"wrapping", a.wrapping - a.trailing},
	}
	if a.trailing > 0 {
		parts = append(parts, part{"after the end", a.trailing})
	}
	return parts
}
