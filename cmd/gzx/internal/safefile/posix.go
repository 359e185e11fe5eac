//go:build unix || wasm

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// Links returns how many names an open file has.
func Links(_ *os.File, info fs.FileInfo) uint64 { return uint64(info.Sys().(*syscall.Stat_t).Nlink) }

// OutOfRoom reports whether err is for lack of something that other outputs in
// the making may be holding.
func OutOfRoom(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) ||
		errors.Is(err, syscall.EMFILE) || errors.Is(err, syscall.ENFILE)
}

// NameTooLong reports whether err refuses a name for its length.
func NameTooLong(err error) bool { return errors.Is(err, syscall.ENAMETOOLONG) }
