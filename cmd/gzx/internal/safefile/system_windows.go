package safefile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

// renameIfFree renames a file, or fails with fs.ErrExist if the name is taken.
func renameIfFree(from, to string) error {
	wideFrom, fromErr := windows.UTF16PtrFromString(from)
	wideTo, toErr := windows.UTF16PtrFromString(to)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return err
	}
	err := windows.MoveFileEx(wideFrom, wideTo, windows.MOVEFILE_WRITE_THROUGH)
	if err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	return linkIfFree(from, to) // package os copes with longer paths
}

func accessTime(info fs.FileInfo) time.Time {
	if data, ok := info.Sys().(*syscall.Win32FileAttributeData); ok {
		return time.Unix(0, data.LastAccessTime.Nanoseconds())
	}
	return info.ModTime()
}

// Links returns how many names an open file has.
func Links(file *os.File, _ fs.FileInfo) uint64 {
	var data windows.ByHandleFileInformation
	if windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &data) != nil {
		return 1
	}
	return uint64(data.NumberOfLinks)
}

// OutOfRoom reports whether err is for lack of something that other outputs in
// the making may be holding.
func OutOfRoom(err error) bool {
	return errors.Is(err, windows.ERROR_DISK_FULL) || errors.Is(err, windows.ERROR_HANDLE_DISK_FULL)
}

// NameTooLong reports whether err refuses a name for its length.
func NameTooLong(err error) bool { return errors.Is(err, windows.ERROR_FILENAME_EXCED_RANGE) }
