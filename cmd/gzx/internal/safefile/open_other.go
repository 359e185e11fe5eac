//go:build !unix

package safefile

import (
	"io/fs"
	"os"
)

// Open opens an input. Unless follow is set, a symbolic link gives ErrSymlink.
func Open(path string, follow, _ bool) (*os.File, error) {
	if !follow && isSymlink(path) {
		return nil, ErrSymlink
	}
	return os.Open(path)
}

func owner(fs.FileInfo) (user, group int, ok bool) { return 0, 0, false }

func self() int { return 0 }

// Sync is file.Sync, content with a file that cannot be synced, such as a pipe.
func Sync(file *os.File) error {
	if info, err := file.Stat(); err == nil && !info.Mode().IsRegular() {
		return nil
	}
	return file.Sync()
}

// syncDir does nothing: these systems cannot sync a directory.
func syncDir(string) error { return nil }
