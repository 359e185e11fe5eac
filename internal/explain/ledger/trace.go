package ledger

import (
	"sort"

	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
)

// A Trace is a file's account, with as much of its start as a page can show.
type Trace struct {
	Account
	Data    []byte
	Tokens  []Token // that make up Data
	Kept    []Block
	Outside []Remark // on the first fields outside the blocks
}

// A Remark describes a field in words.
type Remark struct{ Name, Bits, Meaning string }

// MaxOutside is the most fields outside the blocks that a Trace describes.
const MaxOutside = 40

// Record reads a file, and keeps at most so many bytes of its data and so many blocks.
func Record(fields source.Fields, maxBytes int64, maxBlocks int) *Trace {
	t := new(Trace)
	for e := range t.Follow(fields) {
		switch f := e.Field; {
		case e.Token != nil && t.Offset <= maxBytes:
			t.Tokens, t.Data = append(t.Tokens, *e.Token), append(t.Data, f.Output()...)
		case e.Ended == nil && !t.InBlock && f.Width > 0 && len(t.Outside) < MaxOutside:
			t.Outside = append(t.Outside, Remark{f.Name(), words.Number(f.Width), f.Meaning()})
		}
		if e.Ended != nil && len(t.Kept) < maxBlocks {
			t.Kept = append(t.Kept, *e.Ended)
		}
	}
	return t
}

// Between returns the tokens that start from one offset in the data up to another.
func (t *Trace) Between(from, to int64) []Token {
	first := func(offset int64) int {
		return sort.Search(len(t.Tokens), func(i int) bool { return t.Tokens[i].Start >= offset })
	}
	return t.Tokens[first(from):first(to)]
}

// Choices returns what else could have stood in a token's place.
func (t *Trace) Choices(token *Token) Choices {
	end := token.End()
	for _, later := range t.Between(end, token.Start+Lookahead) {
		if later.Coding.Floor == token.Coding.Floor {
			end = later.End()
		}
	}
	return ChoicesAt(token, t.Data[token.Coding.Floor:end], int(token.Start-token.Coding.Floor))
}
