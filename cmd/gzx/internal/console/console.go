// Package console is the command's standard error: messages, the exit status
// that they add up to, the question before an overwrite, and the progress bar.
package console

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"syscall"

	"github.com/gzx/gzx/cmd/gzx/internal/interrupt"
)

// The exit statuses. An error outranks a warning.
const (
	StatusOK      = 0
	StatusError   = 1
	StatusWarning = 2
)

// A Kind says how a message is shown and what it does to the exit status.
type Kind uint8

const (
	Verbose Kind = iota // a line of -v: shown as it is
	Notice              // hidden by -q
	Warning             // hidden by -q, and the status is 2 all the same
	Error               // the status is 1
)

// A Message is one line for the user.
type Message struct {
	Kind Kind
	Text string
}

// A Console writes messages. Its methods may be called from any goroutine.
type Console struct {
	program string
	quiet   bool
	out     io.Writer

	mutex    sync.Mutex
	status   int
	barWidth int // of the progress bar now on the screen, or 0
}

// New returns a Console whose messages start with the program's name.
func New(out io.Writer, program string, quiet bool) *Console {
	return &Console{out: out, program: program, quiet: quiet}
}

// Program returns the name that messages start with.
func (c *Console) Program() string { return c.program }

// Status returns the exit status that the messages so far call for.
func (c *Console) Status() int {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.status
}

// Show prints a message. Whatever it quotes, no control character gets through,
// except in a Verbose one, whose maker escapes the names.
func (c *Console) Show(m Message) {
	interrupt.Wait() // a signal's cleanups cause errors that are not worth telling
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if m.Kind == Error {
		c.status = StatusError
	} else if m.Kind == Warning && c.status == StatusOK {
		c.status = StatusWarning
	}
	switch {
	case m.Kind == Verbose:
		c.print(m.Text + "\n")
	case m.Kind == Error || !c.quiet:
		c.print(Escape(c.program+": "+m.Text) + "\n")
	}
}

// Confirm asks a question and reads one line of answer. Only a y means yes.
func (c *Console) Confirm(question string, answers io.Reader) bool {
	c.mutex.Lock() // which keeps the bar away meanwhile
	defer c.mutex.Unlock()
	c.print(Escape(c.program+": "+question) + " (y or n)? ")
	var line []byte
	for b := make([]byte, 1); ; line = append(line, b[0]) { // no further: the rest answers the next question
		if _, err := io.ReadFull(answers, b); err != nil {
			c.print("\n")
			break
		}
		if b[0] == '\n' {
			break
		}
	}
	return len(line) > 0 && (line[0] == 'y' || line[0] == 'Y')
}

// Aside runs print, which writes to the same screen, with the bar out of its way.
func (c *Console) Aside(print func()) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.print("")
	print()
}

// print writes text where the bar was. The caller holds the mutex.
func (c *Console) print(text string) {
	if c.barWidth > 0 {
		text = "\r" + strings.Repeat(" ", c.barWidth) + "\r" + text
		c.barWidth = 0
	}
	if text != "" {
		_, _ = io.WriteString(c.out, text) // there is nowhere to report a failure
	}
}

// Cause words an error as C programs do: without the call and path that Go adds,
// and with a capital on the system's own text, which scripts may look for.
func Cause(err error) string {
	var pathErr *fs.PathError
	var linkErr *os.LinkError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	} else if errors.As(err, &linkErr) {
		err = linkErr.Err
	}
	text := err.Error()
	if _, isSystem := err.(syscall.Errno); isSystem && text != "" && 'a' <= text[0] && text[0] <= 'z' {
		return fmt.Sprintf("%c%s", text[0]-'a'+'A', text[1:])
	}
	return text
}
