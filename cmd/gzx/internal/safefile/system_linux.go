package safefile

import (
	"io/fs"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// renameIfFree renames a file, or fails with fs.ErrExist if the name is taken.
func renameIfFree(from, to string) error {
	err := unix.Renameat2(unix.AT_FDCWD, from, unix.AT_FDCWD, to, unix.RENAME_NOREPLACE)
	if err == nil || err == unix.EEXIST {
		return err
	}
	return linkIfFree(from, to) // NFS, for one, lacks the flag
}

func accessTime(info fs.FileInfo) time.Time {
	return time.Unix(info.Sys().(*syscall.Stat_t).Atim.Unix())
}
