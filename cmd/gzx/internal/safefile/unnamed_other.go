//go:build !linux

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"time"
)

// Only Linux can name a file that was made without a name.

func openUnnamed(string, fs.FileMode) (*os.File, error)    { return nil, errors.ErrUnsupported }
func link(*os.File, string) error                          { return errors.ErrUnsupported }
func refusesLinks(error) bool                              { return false }
func setTimesUnnamed(*os.File, time.Time, time.Time) error { return errors.ErrUnsupported }
func closeCopy(*os.File) error                             { return errors.ErrUnsupported }
