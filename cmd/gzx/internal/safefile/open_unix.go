//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// Open opens an input. Unless follow is set, a symbolic link gives ErrSymlink.
// Unless wait is set, it does not wait for a named pipe to get a writer.
func Open(path string, follow, wait bool) (*os.File, error) {
	flags := os.O_RDONLY | syscall.O_NOCTTY
	if !follow {
		flags |= syscall.O_NOFOLLOW
	}
	if !wait {
		flags |= syscall.O_NONBLOCK
	}
	file, err := os.OpenFile(path, flags, 0)
	if err != nil && !follow && isSymlink(path) { // systems differ in the error
		return nil, ErrSymlink
	}
	return file, err
}

func owner(info fs.FileInfo) (user, group int, ok bool) {
	stat := info.Sys().(*syscall.Stat_t)
	return int(stat.Uid), int(stat.Gid), true
}

// self returns the user who owns new files.
func self() int { return os.Geteuid() }

// Sync is file.Sync, content with a file that cannot be synced, such as a pipe.
func Sync(file *os.File) error {
	if err := file.Sync(); !errors.Is(err, syscall.EINVAL) && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}

func syncDir(path string) error {
	dir, err := os.Open(path)
	if errors.Is(err, fs.ErrPermission) {
		unix.Sync() // a directory that may be written but not read is reached only this way
		return nil
	}
	if err != nil {
		return err
	}
	defer dir.Close()
	return Sync(dir)
}
