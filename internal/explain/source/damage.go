package source

import (
	"errors"
	"fmt"
	"io"

	"github.com/gzx/gzx/deflate/inspect"
)

// A Damage is a fault in the PNG or zip archive around a stream.
type Damage struct {
	Part string // that is at fault
	At   int64  // the byte where that starts
	Rule string // what is wrong
}

func (d *Damage) Error() string { return fmt.Sprintf("%s at byte %d: %s", d.Part, d.At, d.Rule) }

func damaged(part string, at int64, rule string, args ...any) error {
	return &Damage{part, at, fmt.Sprintf(rule, args...)}
}

// endsInside words the end of the input, and passes on any other error.
func endsInside(err error, part string, at int64) error {
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		return damaged(part, at, "the input ends inside it")
	}
	return err
}

// IsCorrupt reports whether err lies with what a file holds, and not with reading it.
func IsCorrupt(err error) bool {
	return errors.As(err, new(*Damage)) || errors.As(err, new(*inspect.Error))
}
