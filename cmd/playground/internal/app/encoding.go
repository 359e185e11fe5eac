package app

import (
	"bytes"
	"fmt"

	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
)

const (
	// maxBlocks keeps a file of empty blocks, each of which is priced, from taking minutes.
	maxBlocks = 4000
	// partSize is how much data a map shows at once.
	partSize = 8 << 10
)

var (
	errUnpacksTooLarge = fmt.Errorf("this file unpacks to more than %d MiB, which is the most that the playground takes"+advice, MaxBytes>>20)
	errTooManyBlocks   = fmt.Errorf("this file has more than %d blocks, which is the most that the playground takes"+advice, maxBlocks)
)

// An encoding is a compressed file, all read.
type encoding struct {
	*ledger.Trace
	bytes  []byte
	format source.Format
	what   string
	ours   bool // it was compressed here
}

// open reads data, which it first compresses if it is plain. A corrupt file is
// no error: it is shown up to its fault.
func open(data []byte, format source.Format, settings source.Settings) (*encoding, error) {
	e := &encoding{bytes: data, format: format, what: format.Noun()}
	if format == source.Plain {
		var file bytes.Buffer
		if err := source.Compress(&file, bytes.NewReader(data), settings); err != nil {
			return nil, err
		}
		e = &encoding{bytes: file.Bytes(), format: source.Gzip, what: settings.String(), ours: true}
	}
	e.Trace = ledger.Record(limited(e.fields()), MaxBytes, maxBlocks)
	if e.Fault == errUnpacksTooLarge || e.Fault == errTooManyBlocks {
		return nil, e.Fault
	}
	return e, nil
}

// limited ends fields with an error as soon as they pass a limit.
func limited(fields source.Fields) source.Fields {
	return func(yield func(*source.Field, error) bool) {
		size, blocks := 0, 0
		for f, err := range fields {
			if err == nil && f.Kind == inspect.BlockFinal {
				if blocks++; blocks > maxBlocks {
					err = errTooManyBlocks
				}
			} else if err == nil {
				if size += len(f.Output()); size > MaxBytes {
					err = errUnpacksTooLarge
				}
			}
			if !yield(f, err) || err != nil {
				return
			}
		}
	}
}

func (e *encoding) fields() source.Fields { return source.Read(bytes.NewReader(e.bytes), e.format) }

func (e *encoding) headline() Reply {
	reply := Reply{"ready": true, "ours": e.ours, "figuresHTML": render(func(w page.Writer) {
		w.Totals(&e.Account)
		if e.ours {
			w.Note("A gzip file, %s.", e.what)
		} else {
			w.Note("This is %s, shown as its own encoder wrote it.", e.what)
		}
	})}
	if e.Fault != nil {
		reply["message"] = page.Stopped(e.Fault)
	}
	return reply
}

// part returns the tokens of the part of the data that has the byte named "at".
func (e *encoding) part(s Settings) (from int64, tokens []ledger.Token) {
	from = int64(s.number("at", 0, len(e.Data)-1, 0) / partSize * partSize)
	// The token that crosses into the part is shown with it, as well as with the one before.
	tokens = e.Between(from-ledger.Lookahead, from+partSize)
	for len(tokens) > 0 && tokens[0].End() <= from {
		tokens = tokens[1:]
	}
	return from, tokens
}

// pager writes buttons that lead to the other parts, if there are any.
func (e *encoding) pager(w page.Writer, from int64) {
	size := int64(len(e.Data))
	if size <= partSize {
		return
	}
	button := func(label string, at int64) {
		w.Markup(` <button data-at="%d">%s</button>`, max(0, min(at, size-1)), label)
	}
	w.Markup(`<p class="pager">Bytes %s to %s of %s`, words.Number(from), words.Number(min(from+partSize, size)-1), words.Number(size))
	button("First", 0)
	button("Earlier", from-partSize)
	button("Later", from+partSize)
	button("Last", size)
	w.Markup("</p>")
}

// overview shows the map, the codes, the blocks and the bytes. It names the
// start of the longest match as a good place to begin.
func (e *encoding) overview(s Settings) Reply {
	from, tokens := e.part(s)
	longest := ledger.Token{Start: from}
	for _, t := range tokens {
		if t.Size > longest.Size {
			longest = t
		}
	}
	return Reply{"begin": int(longest.Start), "overviewHTML": render(func(w page.Writer) {
		w.Markup(`<h2 class="unseen">What each byte costs</h2>`)
		e.pager(w, from)
		w.Legend()
		w.Map("The data", e.Data, tokens)
		w.Details(e.Trace)
		const shown = 512
		w.Markup(`<section><h2>The file</h2><p class="hex">% x</p>`, e.bytes[:min(len(e.bytes), shown)])
		if len(e.bytes) > shown {
			w.Note("These are the first %d of its %s bytes.", shown, words.Number(len(e.bytes)))
		}
		w.Markup("</section>")
	})}
}

// why shows what else could have stood in the place of the tokens from "start" to "end".
func (e *encoding) why(s Settings) Reply {
	const most = 4 // the tokens of one character
	tokens := e.Between(int64(s.number("start", 0, MaxBytes, 0)), int64(s.number("end", 0, MaxBytes, 0)))
	return Reply{"whyHTML": render(func(w page.Writer) { w.Choices(e.Trace, tokens[:min(len(tokens), most)]) })}
}

// compare sets e beside a second file or, if there is none, another encoding of its data.
func (e *encoding) compare(s Settings, other []byte) Reply {
	data, format := e.Data, source.Plain
	if other != nil {
		data, format = other, source.Recognise(other)
	}
	if len(data) > MaxBytes {
		return Reply{"message": sentence(errTooLarge)}
	}
	b, err := open(data, format, settingsOf(s, "2"))
	var c *ledger.Comparison
	if err == nil {
		c, err = ledger.Compare(e.fields(), b.fields())
	}
	if err != nil {
		return Reply{"message": sentence(err)}
	}
	from, _ := e.part(s)
	begin := from
	if len(c.Largest) > 0 {
		begin = c.Largest[0].Start
	}
	return Reply{"begin": int(begin), "compareHTML": render(func(w page.Writer) {
		w.Savings(c)
		e.pager(w, from)
		w.Legend()
		w.Markup(`<div class="pair">`)
		for i, side := range [2]*encoding{e, b} {
			name := "AB"[i : i+1]
			_, tokens := side.part(s)
			w.Markup(`<section><h2>%s <small>%s</small></h2>`, name, side.what)
			w.Map("The data in "+name, side.Data, tokens)
			w.Markup("</section>")
		}
		w.Markup("</div>")
		w.Stretches(c)
	})}
}
