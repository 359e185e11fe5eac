package steps

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
)

// maxFields is how many of a block's fields can be stepped through.
const maxFields = 20_000

// A reading is a decoder's way through one block and the fields around it.
type reading struct {
	trace  *ledger.Trace
	block  *ledger.Block
	file   []byte
	codes  [2]ledger.Alphabet
	fields []field
	ending string // a last sentence, if the fields stop before the block does
}

// A field is one that has been kept, with what the decoder knew by then.
type field struct {
	source.Field
	offset int            // in the data, before it
	pieces []source.Field // after the first, where a PNG's chunks cut it up
}

// place returns where the field's i-th bit lies in the file.
func (f *field) place(i int) int64 {
	piece := &f.Field
	for next := 0; next < len(f.pieces) && i >= piece.Piece; next++ {
		i, piece = i-piece.Piece, &f.pieces[next]
	}
	return piece.Bit + int64(i)
}

// readingOf reads the file again, and keeps the fields from the end of the block
// before b to the start of the next.
func readingOf(t *ledger.Trace, b *ledger.Block, file []byte, format source.Format) *reading {
	r := &reading{trace: t, block: b, file: file, codes: b.TokenAlphabets()}
	var a ledger.Account
	ended, cut := int64(0), -1 // blocks so far, and the latest field that is in pieces
	for e := range a.Follow(source.Read(bytes.NewReader(file), format)) {
		switch f := e.Field; {
		case a.Blocks > b.Number:
			return r
		case len(r.fields) == maxFields:
			r.ending = fmt.Sprintf("The block goes on in the same way, but the steps end after %s fields.", words.Number(maxFields))
			return r
		case f == nil || ended < b.Number-1:
		case f.Part != source.Continued:
			kept := field{Field: *f, offset: int(a.Offset) - len(f.Output())}
			if kept.Data = bytes.Clone(f.Data); f.Piece > 0 {
				cut = len(r.fields)
			}
			r.fields = append(r.fields, kept)
		case cut >= 0:
			r.fields[cut].pieces = append(r.fields[cut].pieces, *f)
		}
		if e.Ended != nil {
			ended++
		}
	}
	if a.Fault != nil {
		r.ending = fmt.Sprintf("Here the decoder has to stop: %v.", a.Fault)
	}
	return r
}

// A move is one step of a reading: bits from and up to to of a field.
type move struct{ field, from, to int }

// stages takes the header a field at a time, and the tokens' codewords a bit at a time.
func (r *reading) stages() (header, data Stage) {
	var moves [2][]move
	stage := 0
	for i, f := range r.fields {
		from := 0
		if f.Kind == inspect.StoredBytes {
			stage = 1
		} else if f.CodeWidth > 0 && f.Kind != inspect.CodeLengths {
			for stage = 1; from < f.CodeWidth; from++ {
				moves[stage] = append(moves[stage], move{i, from, from + 1})
			}
		}
		if from < f.Width {
			moves[stage] = append(moves[stage], move{i, from, f.Width})
		}
	}
	header = Stage{"header", "Read the header", len(moves[0]), func(w page.Writer, step int) string { return r.showHeader(w, moves[0][step]) }}
	data = Stage{"decode", "Decode", len(moves[1]), func(w page.Writer, step int) string { return r.showData(w, moves[1][step]) }}
	if r.ending != "" && len(r.fields) > 0 {
		data.add(1, func(w page.Writer, _ int) string {
			last := &r.fields[len(r.fields)-1]
			end := last.place(last.Width-1) + 1
			strip{r.file, end, end, end + 1, false}.draw(w)
			r.output(w, last.offset+len(last.Output()), 0, 0)
			return r.ending
		})
	}
	return header, data
}

func (r *reading) bytes(w page.Writer, m move) *field {
	f := &r.fields[m.field]
	strip{r.file, f.Bit, f.place(m.from), f.place(m.to-1) + 1, false}.draw(w)
	return f
}

func (r *reading) output(w page.Writer, at, size, distance int) {
	tape{r.trace.Data[:at+size], min(at, int(r.block.Floor)), at, size, distance, len(r.trace.Data)}.draw(w, "The output")
}

func (r *reading) showHeader(w page.Writer, m move) string {
	f := r.bytes(w, m)
	codeword, extra, _ := strings.Cut(f.Spelling().String(), " ")
	switch f.Kind {
	case inspect.CodeLengthLength:
		return fmt.Sprintf("The runs have a code of their own, and the bits %s, lowest first, give its symbol %d (%s) the length %d.", codeword, f.Symbol, words.Run(f.Symbol), f.Value)
	case inspect.CodeLengths:
		tree(w, r.block.RunAlphabet(), codeword, nil)
		earlier := 0
		for i := m.field - 1; r.fields[i].Kind != inspect.CodeLengthLength; i-- {
			if r.fields[i].Kind == inspect.CodeLengths {
				earlier++
			}
		}
		covers := r.block.Covers(r.block.Runs[earlier])
		if extra == "" {
			return fmt.Sprintf("The codeword %s gives %s the length %d.", codeword, covers, f.Symbol)
		}
		return fmt.Sprintf("The codeword %s means %s, and the extra bits %s make that %d: %s get the length %d.", codeword, words.Run(f.Symbol), extra, len(f.Data), covers, f.Data[0])
	}
	return f.describe()
}

// describe is the sentence for a field that has no codeword.
func (f *field) describe() string {
	if f.Kind == 0 || f.Bytes() != nil {
		return fmt.Sprintf("The field %s takes %s: %s.", f.Name(), words.Count(f.Width/8, "whole byte"), f.Meaning())
	}
	if f.Width == 1 {
		return fmt.Sprintf("The field %s is the bit %v: %s.", f.Name(), f.Spelling(), f.Meaning())
	}
	return fmt.Sprintf("The field %s is the bits %v, lowest first: %s.", f.Name(), f.Spelling(), f.Meaning())
}

func (r *reading) showData(w page.Writer, m move) string {
	f := r.bytes(w, m)
	codeword, extra, _ := strings.Cut(f.Spelling().String(), " ")
	size, distance, code := 0, 0, r.codes[0]
	if f.Kind == inspect.Distance {
		code = r.codes[1]
	}
	if m.to == f.Width {
		if size = len(f.Output()); f.Kind == inspect.Distance {
			distance = int(f.Value)
		}
	}
	if f.CodeWidth > 0 {
		tree(w, code, codeword[:min(m.to, f.CodeWidth)], nil)
	}
	r.output(w, f.offset, size, distance)

	var outcome string
	switch f.Kind {
	case inspect.Literal:
		outcome = "a literal, which is added to the output"
	case inspect.EndOfBlock:
		outcome = "the block is over"
	case inspect.Length:
		outcome = fmt.Sprintf("a match of %d bytes, whose distance comes next", f.Value)
	case inspect.Distance:
		outcome = fmt.Sprintf("go back %s in the window, and copy %d bytes", words.Number(f.Value), len(f.Data))
	case inspect.StoredBytes:
		return fmt.Sprintf("In a stored block the next %s go to the output as they are.", words.Count(size, "byte"))
	default:
		return f.describe()
	}
	switch name := code.Name(f.Symbol); {
	case m.to < f.CodeWidth:
		return descent(codeword[:m.to])
	case m.to > f.CodeWidth:
		return fmt.Sprintf("The extra %s, lowest first, picks %s from %s: %s.", bitsNamed(extra), words.Number(f.Value), name, outcome)
	case extra != "":
		return fmt.Sprintf("%s, a range, so %s must follow.", arrival(codeword, name), words.Count(len(extra), "extra bit"))
	default:
		return fmt.Sprintf("%s: %s.", arrival(codeword, name), outcome)
	}
}

func bitsNamed(bits string) string {
	if len(bits) == 1 {
		return "bit " + bits
	}
	return "number " + bits
}

// descent is the sentence for a bit that does not yet end a codeword.
func descent(bits string) string {
	side := [2]string{"left", "right"}[bits[len(bits)-1]-'0']
	if len(bits) == 1 {
		return fmt.Sprintf("A new codeword starts at the root, and its first bit is %s, so go %s.", bits, side)
	}
	return fmt.Sprintf("The next bit is %s, so go %s; %s is not a leaf yet.", bits[len(bits)-1:], side, bits)
}

// arrival starts the sentence for the last bit of a codeword.
func arrival(codeword, name string) string {
	return fmt.Sprintf("The bit %s completes the codeword %s and reaches the leaf %s", codeword[len(codeword)-1:], codeword, name)
}
