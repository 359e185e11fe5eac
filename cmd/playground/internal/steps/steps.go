// Package steps takes an encoding apart into steps, each with a sentence and a
// picture. Nothing is simulated: a block's steps retell what its file holds.
package steps

import (
	"slices"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/lz77"
)

// A Stage is a run of steps of one kind.
type Stage struct {
	ID, Title string // the ID stands in links, and so is kept for good
	Steps     int
	// Show draws a step, counted from 0, and returns its sentence. Steps may
	// come in any order.
	Show func(w page.Writer, step int) string
}

// OfBlock returns the stages of one block, in the order in which an encoder and
// then a decoder go through them. The trace has all of the data of file.
func OfBlock(t *ledger.Trace, b *ledger.Block, file []byte, format source.Format) []Stage {
	var tokens []lz77.Token
	for _, token := range t.Between(b.Offset, b.Offset+b.Bytes) {
		tokens = token.AppendTo(tokens, t.Data[token.Start:token.End()])
	}
	// A block without codes of its own is shown with those that it passed over.
	counted := b.TokenAlphabets()
	codes := counted
	if b.Type != deflate.Dynamic {
		for i := range codes {
			codes[i] = codes[i].Best()
			codes[i].Title += ", if the block were dynamic"
		}
	}
	header, data := readingOf(t, b, file, format).stages()
	return withSteps(matching(t.Data, b, tokens), counting(counted[:], tokenItems(tokens, b.Cut)), merging(codes[:]),
		numbering(codes[:]), runLengths(b, codes), choosing(b), header, data)
}

// OfCode returns the stages of a plain Huffman code. The message is nil if only
// its counts are known.
func OfCode(code ledger.Alphabet, message []int) []Stage {
	codes := []ledger.Alphabet{code}
	return withSteps(counting(codes, messageItems(code, message)), merging(codes), numbering(codes), encoding(code, message), decoding(code, message))
}

func withSteps(stages ...Stage) []Stage {
	return slices.DeleteFunc(stages, func(s Stage) bool { return s.Steps == 0 })
}

// add makes the steps of more follow those that s has.
func (s *Stage) add(steps int, show func(w page.Writer, step int) string) {
	before, earlier := s.Steps, s.Show
	s.Steps += steps
	s.Show = func(w page.Writer, step int) string {
		if step < before {
			return earlier(w, step)
		}
		return show(w, step-before)
	}
}
