package batch

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/gzx/gzx/cmd/gzx/internal/codec"
	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/cmd/gzx/internal/safefile"
)

// What messages call the standard streams.
const (
	stdinName  = "stdin"
	stdoutName = "stdout"
)

var (
	errSkipped = errors.New("skipped without a word")
	errNotYet  = errors.New("has to wait for its turn")
)

// A problem ends a job with a message.
type problem console.Message

func (p *problem) Error() string { return p.Text }

func notice(format string, args ...any) *problem {
	return &problem{Kind: console.Notice, Text: fmt.Sprintf(format, args...)}
}

func warning(format string, args ...any) *problem {
	return &problem{Kind: console.Warning, Text: fmt.Sprintf(format, args...)}
}

// gnuWarning is for what GNU gzip's status counts against a run, and pigz's does not.
func (b *batch) gnuWarning(format string, args ...any) *problem {
	if b.cfg.Pigz {
		return notice(format, args...)
	}
	return warning(format, args...)
}

func failure(format string, args ...any) *problem {
	return &problem{Kind: console.Error, Text: fmt.Sprintf(format, args...)}
}

// An outputError lies with the output. Any other is reported against the input.
type outputError struct {
	name string
	err  error
}

func (e *outputError) Error() string { return e.name + ": " + console.Cause(e.err) }
func (e *outputError) Unwrap() error { return e.err }

// blame lays err, if it is not nil, on the output called name.
func blame(name string, err error) error {
	if err == nil {
		return nil
	}
	return &outputError{name, err}
}

// describe words the error that ended j: the file, the cause and the way out.
func (j *job) describe(err error) error {
	var data *codec.DataError
	switch {
	case err == nil || err == errSkipped:
		return nil
	case errors.As(err, new(*problem)) || errors.As(err, new(*outputError)):
		return err
	case errors.Is(err, safefile.ErrSymlink):
		return failure("%s is a symbolic link -- unchanged; use -f to follow it", j.label())
	case errors.As(err, &data) && data.ExplainAs == options.Gzip:
		return failure("%s: %v; to save what is left: %s; for details: %s", j.label(), data, j.command("-d --recover"), j.command("--explain"))
	case data != nil && data.ExplainAs != "":
		return failure("%s: %v; for details: %s", j.label(), data, j.command("--explain --format="+string(data.ExplainAs)))
	case errors.As(err, new(*codec.IndexError)):
		return failure("%s: %v; to rebuild it: %s", j.label(), err, j.command("-f --index"))
	}
	return failure("%s: %s", j.label(), console.Cause(err))
}

// command returns a command line that applies flags to j's input.
func (j *job) command(flags string) string {
	line := j.console.Program() + " " + flags
	path := j.path
	if path == options.Stdin {
		return line
	}
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	if strings.ContainsAny(path, " !\"#$&'()*;<>?[\\]^`{|}~") {
		path = "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	return line + " " + path
}

// A blamingWriter marks its errors as those of the output called name.
type blamingWriter struct {
	io.Writer
	name string
}

func (w blamingWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	return n, blame(w.name, err)
}
