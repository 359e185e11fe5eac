// Package safefile writes a file that gets its name only once it is complete.
//
// On Linux the file has no name at all until then, so that even kill -9 leaves
// nothing behind. Where that cannot be had it has a hidden temporary name in the
// same directory, which is removed on failure and on any signal that can be caught.
package safefile

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/gzx/gzx/cmd/gzx/internal/interrupt"
	"github.com/gzx/gzx/cmd/gzx/internal/names"
)

// cannotLink is set once the system has refused to name an unnamed file.
var cannotLink atomic.Bool

// setTimesByDescriptor is a variable so that a test can play an older kernel.
var setTimesByDescriptor = setTimesUnnamed

// A File is an output in the making. Its life is Create, Write, Finish, Publish,
// and in any case Discard.
type File struct {
	dir     string
	model   fs.FileInfo // whose mode and owner it gets, unless it is nil
	modTime time.Time
	durable bool

	file    *os.File // nil once closed
	temp    string   // its name for now, if it has one
	cleanup *interrupt.Cleanup
}

// Create starts a file in dir that will get the mode, owner and access time of
// model, and modTime. Until Finish only its owner can read it. If durable, it
// and its name are synced to disk before Publish returns.
//
// Without a model it is like any new file from the start, and modTime may be zero.
func Create(dir string, model fs.FileInfo, modTime time.Time, durable bool) (*File, error) {
	f := &File{dir: dir, model: model, modTime: modTime, durable: durable}
	if !cannotLink.Load() {
		// Whatever stops this either stops the other way too, or does not matter.
		if f.file, _ = openUnnamed(dir, f.firstMode()); f.file != nil {
			return f, nil
		}
	}
	if err := f.openNamed(); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *File) firstMode() fs.FileMode {
	if f.model == nil {
		return 0o666
	}
	return f.model.Mode() & 0o600
}

func (f *File) openNamed() error {
	return f.takeTempName(func(path string) (err error) {
		f.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, f.firstMode())
		return err
	})
}

// takeTempName has create make the file under a new name. That name is short
// and does not hold the final one, which may be as long as a name can be.
func (f *File) takeTempName(create func(path string) error) error {
	path := names.Join(f.dir, ".gzx-"+strconv.FormatUint(rand.Uint64(), 36)+".tmp")
	return interrupt.Atomically(func() error {
		if err := create(path); err != nil {
			return err
		}
		file := f.file
		f.temp, f.cleanup = path, interrupt.Add(func() {
			file.Close() // Windows removes no open file
			os.Remove(path)
		})
		return nil
	})
}

// Write implements io.Writer.
func (f *File) Write(p []byte) (int, error) { return f.file.Write(p) }

// Finish ends the writing. An error means that the contents cannot be trusted. A
// warning means that the file did not take its mode or times.
func (f *File) Finish() (warning, err error) {
	if !f.modTime.IsZero() {
		if warning, err = f.setTimes(); err != nil {
			return nil, err
		}
	}
	if f.model != nil {
		warning = cmp.Or(f.setModeAndOwner(), warning)
	}
	if f.durable {
		if err := Sync(f.file); err != nil {
			return warning, err
		}
	}
	if f.temp == "" {
		return warning, closeCopy(f.file) // closing the file itself would end it
	}
	return warning, f.close()
}

func (f *File) setTimes() (warning, err error) {
	accessed := time.Now()
	if f.model != nil {
		accessed = accessTime(f.model)
	}
	if f.temp == "" {
		if setTimesByDescriptor(f.file, accessed, f.modTime) == nil {
			return nil, nil
		}
		// Without /proc, an older kernel sets times only by name.
		if err = f.linkToTemp(); refusesLinks(err) {
			err = f.copyToNamed()
		}
		if err != nil {
			return nil, err
		}
	}
	return os.Chtimes(f.temp, accessed, f.modTime), nil
}

// setModeAndOwner sets the group first, so that the mode never opens the file to
// the wrong one, and the owner last, since that may take away the right to set the rest.
func (f *File) setModeAndOwner() error {
	user, group, hasOwner := owner(f.model)
	if hasOwner {
		_ = f.file.Chown(-1, group) // only where allowed
	}
	err := f.file.Chmod(f.model.Mode().Perm())
	if hasOwner && user != self() {
		_ = f.file.Chown(user, -1)
	}
	return err
}

// Publish gives the finished file its name, in one step and never through a
// symbolic link. If that name is taken and replace is false, the error is
// fs.ErrExist and Publish may be called again.
func (f *File) Publish(path string, replace bool) error {
	if err := f.name(path, replace); err != nil {
		return err
	}
	if err := f.close(); err != nil || !f.durable {
		return err
	}
	return syncDir(f.dir)
}

func (f *File) name(path string, replace bool) error {
	if f.temp == "" {
		err := link(f.file, path)
		switch {
		case errors.Is(err, fs.ErrExist) && replace:
			// A link replaces nothing; only a rename does.
			err = f.linkToTemp()
		case refusesLinks(err):
			if err = f.copyToNamed(); err == nil {
				_, err = f.Finish() // the first Finish gave any warning
			}
		}
		if err != nil || f.temp == "" {
			return err
		}
	}
	rename := renameIfFree
	if replace {
		rename = os.Rename
	}
	return interrupt.Atomically(func() error {
		if err := rename(f.temp, path); err != nil {
			return err
		}
		f.forgetTempName()
		return nil
	})
}

func (f *File) linkToTemp() error {
	return f.takeTempName(func(temp string) error { return link(f.file, temp) })
}

// copyToNamed moves the contents of an unnamed file to one with a temporary name.
func (f *File) copyToNamed() error {
	cannotLink.Store(true)
	unnamed := f.file
	defer unnamed.Close()
	if err := f.openNamed(); err != nil {
		return err
	}
	_, err := io.Copy(f.file, io.NewSectionReader(unnamed, 0, math.MaxInt64))
	return err
}

// linkIfFree is renameIfFree for systems that have no call for it.
func linkIfFree(from, to string) error {
	switch err := os.Link(from, to); {
	case err == nil:
		return os.Remove(from)
	case errors.Is(err, fs.ErrExist):
		return err
	}
	// Without hard links either, all that is left is to look and then leap.
	if _, err := os.Lstat(to); err == nil {
		return fs.ErrExist
	}
	return os.Rename(from, to)
}

// Discard removes the file, unless it has been published.
func (f *File) Discard() {
	_ = f.close()
	if f.temp != "" {
		os.Remove(f.temp)
		f.forgetTempName()
	}
}

func (f *File) forgetTempName() {
	f.cleanup.Cancel()
	f.temp = ""
}

func (f *File) close() error {
	file := f.file
	if file == nil {
		return nil
	}
	f.file = nil
	return file.Close()
}
