//go:build !linux && !darwin && !windows

package safefile

import (
	"io/fs"
	"time"
)

// renameIfFree renames a file, or fails with fs.ErrExist if the name is taken.
func renameIfFree(from, to string) error { return linkIfFree(from, to) }

// accessTime makes do with the time that every system reports alike.
func accessTime(info fs.FileInfo) time.Time { return info.ModTime() }
