package page

import (
	"slices"
	"strconv"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/words"
)

// maxCodeBlocks is the most blocks whose codes are shown.
const maxCodeBlocks = 6

// codes writes each code of the first few blocks as a tree and a table.
func (w Writer) codes(t *ledger.Trace) {
	w.trusted(`<section id="codes"><h2>Huffman codes</h2>`)
	shown := 0
	for i := 0; i < len(t.Kept) && shown < maxCodeBlocks; i++ {
		if b := &t.Kept[i]; b.Bytes > 0 || t.Total.Bytes == 0 {
			w.blockCodes(b, t.Blocks > 1, shown == 0)
			shown++
		}
	}
	if shown == 0 {
		w.trusted("<p>No block shown has any.</p>")
	} else if shown == maxCodeBlocks && t.Blocks > maxCodeBlocks {
		w.Note("The codes of the first %d blocks with data are shown; gzx --explain=codes has them all.", maxCodeBlocks)
	}
	w.trusted("</section>\n")
}

func (w Writer) blockCodes(b *ledger.Block, numbered, open bool) {
	if numbered {
		w.Markup("<h3>Block %d</h3>", b.Number)
	}
	w.Markup("<p>%s</p>\n", b.Reason())
	fold := func(title string, a ledger.Alphabet, remark string) {
		attribute := ""
		if open {
			attribute, open = " open", false
		}
		w.Markup("<details%s><summary>%s</summary><p>%s</p>\n", attribute, title, remark)
		w.Code(a)
		w.trusted("</details>\n")
	}
	const paths = "A codeword is the path from the root. Common symbols sit high, and so cost few bits."
	for _, a := range b.Alphabets() {
		switch {
		case b.Type == deflate.Fixed:
			fold(a.Title+": the code that the counts would give", a.Best(), "A dynamic block would use this. "+paths)
			fold(a.Title+": the fixed code, as used", a, "It takes no notice of the counts, so it is nearly flat. The dotted branches lead to symbols that this block does not use.")
		case a.FollowsMerges():
			fold(a.Title, a, paths)
		default:
			fold(a.Title, a, paths+" "+a.Verdict())
		}
	}
}

// Code writes a code as a tree and a table.
func (w Writer) Code(a ledger.Alphabet) {
	if root := a.Tree().Root(); root != nil {
		w.Trees(Drawing{Label: a.Title + ", as a tree", Roots: []*huffman.Node{root}, Name: a.Name})
	}
	const rowsPerTable = 24 // the tables stand side by side
	rows := a.RowsInOrder()
	w.trusted(`<div class="tables">`)
	for rows := range slices.Chunk(rows, min(rowsPerTable, max(8, (len(rows)+1)/2))) {
		w.trusted("<table>")
		w.row("th", "symbol", "count", "ideal", "bits", "codeword")
		for _, row := range rows {
			w.row("td", row.Name, words.Number(row.Count), row.Ideal, strconv.Itoa(int(row.Code.Len)), row.Code.String())
		}
		w.trusted("</table>")
	}
	w.trusted("</div>\n")
	w.Note("Ideal is the length that a count deserves, log₂(total / count), if bits could be split.")
}
