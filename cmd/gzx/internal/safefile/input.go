package safefile

import (
	"errors"
	"io/fs"
	"os"
)

// ErrSymlink is Open's refusal to follow a symbolic link.
var ErrSymlink = errors.New("is a symbolic link")

func isSymlink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}

// Unchanged reports whether path still leads to the file that before describes,
// with no sign that it has been written to since.
func Unchanged(path string, before fs.FileInfo) bool {
	now, err := os.Stat(path)
	return err == nil && os.SameFile(before, now) && now.Size() == before.Size() && now.ModTime().Equal(before.ModTime())
}
