// Package explain shows where the bits of a compressed file go, in several views.
//
// Nothing from the input reaches the output unescaped, and no view's memory
// follows the size of the input.
package explain

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/gzipx"
)

// A Config says what to explain and how.
type Config struct {
	View string // one of Views
	// Format is "zlib" or "raw" for such an input. Otherwise an input that is not
	// gzip is first compressed, as BGZF if it is "bgzf".
	Format   string
	Level    int
	Strategy deflate.Strategy

	Name  string // of the input
	Color bool
	Width int // of the terminal, or 0
}

// A view is told of each field and block in turn, and then of the whole.
type view interface {
	field(f *inspect.Field, a *account)
	block(b *block)
	// finish is told of the fault that ended the input, if one did.
	finish(a *account, fault error)
}

// An output is where a view writes. A write error sticks, and Run reports it.
type output struct {
	*bufio.Writer
	Config
	subject string // what is being explained, in words
}

func (o output) printf(format string, args ...any) { fmt.Fprintf(o, format, args...) }

type namedView struct {
	name  string
	start func(output) view
}

var views = []namedView{
	{"summary", newSummary}, {"tokens", newListing}, {"codes", newCodes},
	{"heat", newHeat}, {"json", newJSON}, {"html", newPage},
}

// Views lists the views' names. The first is the default.
func Views() (names []string) {
	for _, v := range views {
		names = append(names, v.name)
	}
	return names
}

// Run writes a view of in. If in is corrupt, it writes all that it could read and
// returns an *inspect.Error.
func Run(out io.Writer, in io.Reader, cfg Config) error {
	i := slices.Index(Views(), cmp.Or(cfg.View, views[0].name))
	if i < 0 {
		return fmt.Errorf("unknown view %q", cfg.View)
	}
	stream, format, subject, err := open(in, cfg)
	if err != nil {
		return err
	}
	defer stream.Close()

	o := output{bufio.NewWriterSize(out, 32<<10), cfg, subject}
	v := views[i].start(o)
	var a account
	var fault error
	var f inspect.Field // one for all, or each would be allocated
	for f, fault = range inspect.Fields(stream, format, nil) {
		if fault != nil {
			break
		}
		ended := a.add(&f)
		if v.field(&f, &a); ended {
			v.block(a.closeBlock())
		}
		// Stop soon after the output fails, as it does when a pager is closed.
		if a.fields%1024 == 0 {
			if _, err := o.Write(nil); err != nil {
				return err
			}
		}
	}
	if a.inBlock {
		a.current.Cut = true
		v.block(a.closeBlock())
	}
	v.finish(&a, fault)
	return cmp.Or(o.Flush(), fault)
}

// open returns the compressed form of in, and says in words what that is.
func open(in io.Reader, cfg Config) (stream io.ReadCloser, format inspect.Format, subject string, err error) {
	input := bufio.NewReader(in)
	switch cfg.Format {
	case "zlib":
		return io.NopCloser(input), inspect.Zlib, "a zlib stream", nil
	case "raw":
		return io.NopCloser(input), inspect.Raw, "a raw DEFLATE stream", nil
	}
	start, err := input.Peek(2)
	if string(start) == "\x1f\x8b" {
		return io.NopCloser(input), inspect.Gzip, "a gzip file", nil
	}
	if err != nil && err != io.EOF {
		return nil, 0, "", err
	}

	r, pipe := io.Pipe()
	var w io.WriteCloser
	if opts := (gzipx.Options{Strategy: cfg.Strategy}); cfg.Format == "bgzf" {
		w, err = gzipx.NewBGZFWriter(pipe, cfg.Level, opts)
	} else {
		w, err = gzipx.NewWriterOptions(pipe, cfg.Level, opts)
	}
	if err != nil {
		return nil, 0, "", err
	}
	go func() {
		_, err := io.Copy(w, input)
		if err == nil {
			err = w.Close()
		}
		pipe.CloseWithError(err)
	}()
	subject = fmt.Sprintf("as gzx -n -%d would compress it", cfg.Level)
	if cfg.Level == deflate.DefaultCompression {
		subject = "as gzx -n would compress it"
	}
	return r, inspect.Gzip, subject, nil
}
