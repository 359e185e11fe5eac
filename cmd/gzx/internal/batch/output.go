package batch

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/gzx/gzx/cmd/gzx/internal/codec"
	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/names"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/cmd/gzx/internal/safefile"
)

// restoreFrom settles the name and time of decompressed data.
func (j *job) restoreFrom(header codec.Header) {
	j.target = j.unsuffixed()
	if j.cfg.UseName {
		if path, ok := names.Restored(j.path, header.Name); ok {
			j.target = path
		}
	}
	if j.cfg.UseTime && !header.ModTime.IsZero() {
		j.modTime = header.ModTime
	}
}

func (j *job) unsuffixed() string {
	if j.path == options.Stdin {
		return stdoutName
	}
	path, _ := names.Decompressed(j.path, j.cfg.Suffix)
	return path
}

// withOutput calls write with the place that j's data goes to.
func (j *job) withOutput(write func(dst io.Writer) error) (err error) {
	switch {
	case j.cfg.Action == options.Test || j.cfg.Action == options.List:
		return write(io.Discard)
	case !j.toFile():
		j.target = stdoutName
		return write(j.stdoutWriter())
	}
	if err := j.checkTarget(); err != nil {
		return err
	}
	if j.output, err = safefile.Create(names.Dir(j.target), j.info, j.modTime, j.cfg.Synchronous); err != nil {
		return blame(j.target, err)
	}
	if err := write(blamingWriter{j.output, j.target}); err != nil {
		return err
	}
	trouble, err := j.output.Finish()
	if trouble != nil {
		j.note(warning("%s: mode or times not set: %s", j.target, console.Cause(trouble)))
	}
	return blame(j.target, err)
}

// checkTarget sees that the output's name is possible, and free or fit to take.
func (j *job) checkTarget() error {
	existing, err := os.Lstat(j.target)
	for safefile.NameTooLong(err) && j.shortenTarget() {
		existing, err = os.Lstat(j.target)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return blame(j.target, err)
	}
	return j.checkReplace(existing)
}

func (j *job) shortenTarget() bool {
	switch j.cfg.Action {
	case options.Compress:
		if shorter, ok := names.Shorter(j.target, j.cfg.Suffix); ok {
			j.target, j.shortened = shorter, true
			return true
		}
	case options.Decompress:
		if j.target != j.unsuffixed() {
			j.target, j.shortened = j.unsuffixed(), true
			return true
		}
	}
	return false
}

// checkReplace decides whether the existing file called j.target may go.
func (j *job) checkReplace(existing fs.FileInfo) error {
	// The name must be neither the input's nor, if that is a link, the link's.
	inputEntry, _ := os.Lstat(j.path)
	if os.SameFile(existing, j.info) || os.SameFile(existing, inputEntry) {
		refusal := warning("%s: input and output %s are the same file -- unchanged", j.path, j.target)
		if j.cfg.Force {
			refusal.Kind = console.Error
		}
		return refusal
	}
	switch {
	case j.shortened: // -f was not given with this file in mind
		return warning("%s: the output's name is too long, and the shorter %s already exists; not overwritten", j.path, j.target)
	case j.cfg.Force || j.consent:
	case j.ticket != nil:
		return errNotYet
	case !j.stdinIsTerminal() || !console.InForeground(os.Stdin):
		return warning("%s already exists; not overwritten; use -f to replace it", j.target)
	case !j.console.Confirm(j.target+" already exists; do you wish to overwrite", os.Stdin):
		return warning("%s not overwritten", j.target)
	}
	j.consent = true
	if existing.IsDir() {
		return failure("%s: Is a directory", j.target)
	}
	return nil
}

// publish gives the output its name, which may have been taken since checkTarget.
func (j *job) publish() error {
	err := j.output.Publish(j.target, false)
	if errors.Is(err, fs.ErrExist) {
		if err := j.checkTarget(); err != nil {
			return err
		}
		err = j.output.Publish(j.target, j.consent)
	}
	if j.published = err == nil; !j.published {
		return blame(j.target, err)
	}
	if j.shortened && j.cfg.Decodes() {
		j.note(warning("%s: the stored name is too long; decompressed to %s", j.path, j.target))
	} else if j.shortened && !j.cfg.Verbose {
		j.note(notice("%s compressed to %s", j.path, j.target))
	}
	return nil
}
