package safefile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"strconv"
	"time"

	"golang.org/x/sys/unix"
)

func openUnnamed(dir string, mode fs.FileMode) (*os.File, error) {
	fd, err := unix.Open(dir, unix.O_TMPFILE|unix.O_RDWR|unix.O_CLOEXEC, uint32(mode))
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), dir), nil
}

// procPath is how older kernels let an ordinary user refer to an unnamed file.
func procPath(fd int) string { return "/proc/self/fd/" + strconv.Itoa(fd) }

// link gives an unnamed file a name that is not yet taken.
func link(file *os.File, path string) error {
	fd := int(file.Fd())
	err := unix.Linkat(fd, "", unix.AT_FDCWD, path, unix.AT_EMPTY_PATH)
	if refusesLinks(err) {
		err = unix.Linkat(unix.AT_FDCWD, procPath(fd), unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW)
	}
	return err
}

// refusesLinks reports whether link failed for want of /proc, of hard links, or
// of permission to make them.
func refusesLinks(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) ||
		errors.Is(err, errors.ErrUnsupported) || err == unix.EXDEV || err == unix.EINVAL
}

func setTimesUnnamed(file *os.File, accessed, modified time.Time) error {
	atime, accessErr := unix.TimeToTimespec(accessed)
	mtime, modifyErr := unix.TimeToTimespec(modified)
	if err := cmp.Or(accessErr, modifyErr); err != nil {
		return err
	}
	fd, times := int(file.Fd()), []unix.Timespec{atime, mtime}
	if unix.UtimesNanoAt(fd, "", times, unix.AT_EMPTY_PATH) == nil {
		return nil
	}
	return unix.UtimesNanoAt(unix.AT_FDCWD, procPath(fd), times, 0)
}

// closeCopy draws out the errors that a file system holds back until a close.
func closeCopy(file *os.File) error {
	fd, err := unix.Dup(int(file.Fd()))
	if err != nil {
		return err
	}
	return unix.Close(fd)
}
