package ledger

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/lz77"
)

// A Comparison sets two encodings of the same data, A and B, side by side. The
// lines of ByUse add up to the size of each file, and so do those of ByCause.
type Comparison struct {
	Bytes          int64 // of data
	ByUse, ByCause []Line
	Total          Line
	Largest        []Stretch // where the tokens differ, the greatest difference first
}

// A Line is the bits that A and B spend on one thing.
type Line struct {
	Name string
	Bits [2]int64
}

// Saved returns how many bits fewer B spends than A.
func (l Line) Saved() int64 { return l.Bits[0] - l.Bits[1] }

// Cells returns the line's name, the bits of A and of B, and what B saves.
func (l Line) Cells() [4]string {
	return [4]string{l.Name, words.Number(l.Bits[0]), words.Number(l.Bits[1]), words.Number(l.Saved())}
}

// A Stretch is the data between two places at which a token starts in both files.
type Stretch struct {
	Line
	Start, End int64
	Data       []byte          // its first bytes
	Tokens     [2][]lz77.Token // the first of each file
	More       [2]bool         // there are others
}

// How many stretches a Comparison lists, and how much of each.
const (
	maxStretches     = 10
	maxStretchTokens = 16
	maxStretchData   = 64
)

// Spelled returns the tokens of one file in a line, with its spaces visible.
func (s *Stretch) Spelled(file int) string {
	line := strings.ReplaceAll(lz77.Format(s.Tokens[file]), " ", "␣")
	if s.More[file] {
		line += "..."
	}
	return line
}

// Compare reads two files in step, in bounded memory. It is an error if either
// is corrupt, or if their data differs.
func Compare(a, b source.Fields) (*Comparison, error) {
	var sides [2]side
	for i, fields := range [2]source.Fields{a, b} {
		var stop func()
		sides[i].next, stop = iter.Pull(sides[i].batches(fields))
		defer stop()
	}
	c := &Comparison{ByCause: []Line{{Name: "the same tokens"}, {Name: "other tokens, B no dearer"}, {Name: "other tokens, B dearer"}}}
	var stretch Stretch
	var unmatched []byte // that the file ahead has given, and the other has not yet
	for {
		behind := 0
		if sides[1].taken < sides[0].taken {
			behind = 1
		}
		token, data := sides[behind].token()
		if token == nil {
			break
		}
		for i := range min(len(data), len(unmatched)) {
			if data[i] != unmatched[i] {
				return nil, differAt(token.Start + int64(i))
			}
		}
		if len(data) <= len(unmatched) {
			unmatched = unmatched[len(data):]
		} else {
			unmatched = data[len(unmatched):]
		}
		if stretch.extend(behind, token, data); len(unmatched) == 0 {
			stretch.End = token.End()
			c.enter(&stretch)
			stretch = Stretch{Start: stretch.End, Data: stretch.Data[:0], Tokens: [2][]lz77.Token{stretch.Tokens[0][:0], stretch.Tokens[1][:0]}}
		}
	}

	c.Bytes = min(sides[0].taken, sides[1].taken)
	for i := range sides {
		if sides[i].token(); sides[i].Fault != nil {
			return nil, fmt.Errorf("in %c: %w", 'A'+i, sides[i].Fault)
		}
	}
	if sides[0].taken != sides[1].taken {
		return nil, differAt(c.Bytes)
	}
	c.addUp(&sides[0].Account, &sides[1].Account)
	return c, nil
}

func differAt(offset int64) error {
	return fmt.Errorf("the two files hold different data from byte %d on, so they cannot be compared", offset)
}

// A side is one of the two files. It is read a batch of tokens ahead, since
// turning from one file to the other is slow, above all in a browser.
type side struct {
	Account
	next   func() (struct{}, bool) // reads a batch
	tokens []Token
	data   []byte
	taken  int64 // of the data
}

func (s *side) batches(fields source.Fields) iter.Seq[struct{}] {
	const batchSize = 256
	return func(yield func(struct{}) bool) {
		for e := range s.Follow(fields) {
			if e.Token == nil {
				continue
			}
			s.tokens, s.data = append(s.tokens, *e.Token), append(s.data, e.Field.Output()...)
			if len(s.tokens) == batchSize && !yield(struct{}{}) {
				return
			}
		}
	}
}

// token takes the next token, and returns nil at the end.
func (s *side) token() (t *Token, data []byte) {
	if len(s.tokens) == 0 {
		if s.next(); len(s.tokens) == 0 {
			return nil, nil
		}
	}
	t, data = &s.tokens[0], s.data[:s.tokens[0].Size]
	s.tokens, s.data, s.taken = s.tokens[1:], s.data[t.Size:], t.End()
	return t, data
}

func (s *Stretch) extend(file int, t *Token, data []byte) {
	s.Bits[file] += int64(t.Cost())
	if file == 0 {
		s.Data = append(s.Data, data[:min(len(data), maxStretchData-len(s.Data))]...)
	}
	if s.Tokens[file] = t.AppendTo(s.Tokens[file], data); len(s.Tokens[file]) > maxStretchData {
		s.Tokens[file], s.More[file] = s.Tokens[file][:maxStretchData], true
	}
}

// enter books a finished stretch under its cause.
func (c *Comparison) enter(s *Stretch) {
	same := slices.Equal(s.Tokens[0], s.Tokens[1]) && s.More == [2]bool{}
	cause := &c.ByCause[0]
	if !same && s.Saved() >= 0 {
		cause = &c.ByCause[1]
	} else if !same {
		cause = &c.ByCause[2]
	}
	cause.Bits[0] += s.Bits[0]
	cause.Bits[1] += s.Bits[1]

	size := func(s *Stretch) int64 { return max(s.Saved(), -s.Saved()) }
	if same || len(c.Largest) == maxStretches && size(s) <= size(&c.Largest[maxStretches-1]) {
		return
	}
	kept := *s
	kept.Data = slices.Clone(s.Data)
	for file, tokens := range s.Tokens {
		kept.Tokens[file] = slices.Clone(tokens[:min(len(tokens), maxStretchTokens)])
		kept.More[file] = len(tokens) > maxStretchTokens
	}
	c.Largest = append(c.Largest, kept)
	slices.SortStableFunc(c.Largest, func(a, b Stretch) int { return cmp.Compare(size(&b), size(&a)) })
	c.Largest = c.Largest[:min(len(c.Largest), maxStretches)]
}

func (c *Comparison) addUp(a, b *Account) {
	line := func(name string, bits func(*Account) int64) Line { return Line{name, [2]int64{bits(a), bits(b)}} }
	rest := []Line{
		line("block headers", func(a *Account) int64 { return a.Total.Header }),
		line("wrapping", func(a *Account) int64 { return a.Wrapping }),
	}
	c.ByUse = append([]Line{
		line("literals", func(a *Account) int64 { return a.Total.Literals }),
		line("lengths", func(a *Account) int64 { return a.Total.Lengths }),
		line("distances", func(a *Account) int64 { return a.Total.Distances }),
	}, rest...)
	c.ByCause = append(c.ByCause, rest...)
	c.Total = line("the whole file", (*Account).FileBits)
}

// Outcome says in a sentence which file is smaller.
func (c *Comparison) Outcome() string {
	a, b := c.Total.Bits[0]/8, c.Total.Bits[1]/8
	sizes := fmt.Sprintf("For %s of data, A takes %s and B takes %s: ", words.Count(c.Bytes, "byte"), words.Count(a, "byte"), words.Number(b))
	switch {
	case b < a:
		return sizes + "B saves " + words.Count(c.Total.Saved(), "bit") + "."
	case a < b:
		return sizes + "B loses " + words.Count(-c.Total.Saved(), "bit") + "."
	}
	return sizes + "neither is smaller."
}

// Outcome says where the stretch is, and what each file spends on it.
func (s *Stretch) Outcome() string {
	return fmt.Sprintf("%s at %s: %s in A, %s in B", words.Count(s.End-s.Start, "byte"), words.Number(s.Start),
		words.Count(s.Bits[0], "bit"), words.Number(s.Bits[1]))
}
