// Package explain shows where the bits of a compressed file go, in several views.
//
// Package source reads a file as fields, ledger adds them up, words spells the
// results, and page lays them out in HTML, here and in the playground. The views
// in this package are the ones for a terminal or a program.
//
// Nothing from the input reaches the output unescaped, and no view's memory
// follows the size of the input.
package explain

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
)

// A Config says what to explain and how.
type Config struct {
	View string // one of Views
	// Format is that of the input. If it is Plain or Gzip, an input that is not
	// gzip is first compressed with the Settings.
	Format source.Format
	source.Settings

	From, Length int64 // the part of the data that the view "why" is about

	Color bool
	Width int // of the terminal, or 0
	// Hint, if not nil, is told of a flag that would suit an input better, or does nothing.
	Hint func(name, text string)
}

// An Input is a file to explain.
type Input struct {
	Name string
	io.Reader
}

// A subject is an input, ready to be read as fields.
type subject struct {
	name, what string
	fields     source.Fields
}

// A report is the writing of one view. A write error sticks, and Run reports it.
type report struct {
	*bufio.Writer
	Config
	ledger.Account // of the first subject, as far as it has been read
	subjects       []subject
}

// events reads the first subject.
func (r *report) events() iter.Seq[ledger.Event] { return r.Follow(r.subjects[0].fields) }

type view struct {
	name   string
	inputs int
	write  func(*report)
}

var views = [...]view{
	{"summary", 1, summary}, {"tokens", 1, listing}, {"codes", 1, codes}, {"heat", 1, heat},
	{"json", 1, jsonLines}, {"html", 1, html}, {"why", 1, why}, {"compare", 2, compare},
}

// Views lists the views' names. The first is the default.
func Views() (names []string) {
	for _, v := range views {
		names = append(names, v.name)
	}
	return names
}

// Run writes a view of one input, or for "compare" of two. If an input is
// corrupt, it writes all that it could read and returns the fault.
func Run(out io.Writer, cfg Config, inputs ...Input) error {
	i := slices.Index(Views(), cmp.Or(cfg.View, views[0].name))
	if i < 0 || len(inputs) != views[i].inputs {
		return fmt.Errorf("there is no view %q of %s", cfg.View, words.Count(len(inputs), "file"))
	}
	r := &report{Writer: bufio.NewWriterSize(out, 32<<10), Config: cfg}
	for _, in := range inputs {
		stream, format, what, err := cfg.open(in)
		if err != nil {
			return err
		}
		defer stream.Close()
		r.subjects = append(r.subjects, subject{words.Printable(in.Name), what, source.Read(whileWritable{stream, r.Writer}, format)})
	}
	views[i].write(r)
	return cmp.Or(r.Flush(), r.Fault)
}

// open returns the compressed form of in, and says in words what that is.
func (c *Config) open(in Input) (stream io.ReadCloser, format source.Format, what string, err error) {
	input := bufio.NewReaderSize(in, source.PeekSize)
	if format = c.Format; format == source.Plain || format == source.Gzip {
		start, err := input.Peek(2) // no more, for a gzip file that is still being written
		if err == nil && source.Recognise(start) != source.Gzip {
			start, err = input.Peek(source.PeekSize)
		}
		if err != nil && err != io.EOF {
			return nil, "", "", err
		}
		if format = source.Recognise(start); format != source.Gzip {
			if format != source.Plain {
				c.hint(in, "this is %s, which was compressed again; --format=%s explains the DEFLATE inside it", format.Noun(), format)
			}
			return source.Compressed(input, c.Settings), source.Gzip, c.Settings.String(), nil
		}
	}
	if c.Block != "" && c.View != "compare" {
		c.hint(in, "--block has no effect on %s, which is explained as it is", format.Noun())
	}
	return io.NopCloser(input), format, format.Noun(), nil
}

func (c *Config) hint(in Input, format string, args ...any) {
	if c.Hint != nil {
		c.Hint(in.Name, fmt.Sprintf(format, args...))
	}
}

// whileWritable ends an input once the output has failed, as it does when a pager is closed.
type whileWritable struct {
	in  io.Reader
	out *bufio.Writer
}

func (w whileWritable) Read(p []byte) (int, error) {
	if _, err := w.out.Write(nil); err != nil {
		return 0, err
	}
	return w.in.Read(p)
}

// What the view "html" shows at most. Its totals are of the whole file.
const (
	maxPageBytes  = 32 << 10
	maxPageBlocks = 100
)

func html(r *report) {
	s := r.subjects[0]
	trace := ledger.Record(s.fields, maxPageBytes, maxPageBlocks)
	page.New(r).Document(s.name, s.what, trace)
	r.Fault = trace.Fault
}
