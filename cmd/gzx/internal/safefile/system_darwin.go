package safefile

import (
	"io/fs"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// renameIfFree renames a file, or fails with fs.ErrExist if the name is taken.
func renameIfFree(from, to string) error {
	if err := unix.RenamexNp(from, to, unix.RENAME_EXCL); err == nil || err == unix.EEXIST {
		return err
	}
	return linkIfFree(from, to) // not every file system has the flag
}

func accessTime(info fs.FileInfo) time.Time {
	return time.Unix(info.Sys().(*syscall.Stat_t).Atimespec.Unix())
}
