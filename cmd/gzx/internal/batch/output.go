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
	path, _ := j.suffixes.Decompressed(j.path)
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
	case j.cfg.Output != "":
		j.target = j.cfg.Output
		if err := j.checkChosenTarget(); err != nil {
			return err
		}
	}
	if err := j.checkTarget(); err != nil {
		return err
	}
	model := j.info
	if !model.Mode().IsRegular() {
		model = nil // the mode of a pipe or a device says nothing about its data
	}
	if j.output, err = safefile.Create(names.Dir(j.target), model, j.modTime, j.cfg.Synchronous); err != nil {
		return blame(j.target, err)
	}
	if err := write(blamingWriter{j.output, j.target}); err != nil {
		return err
	}
	trouble, err := j.output.Finish()
	if trouble != nil {
		j.note(j.gnuWarning("%s: mode or times not set: %s", j.target, console.Cause(trouble)))
	}
	return blame(j.target, err)
}

// checkChosenTarget refuses a name from -o, such as /dev/null or /dev/stdout,
// that the user surely meant to write to, and not to replace.
func (j *job) checkChosenTarget() error {
	existing, err := os.Stat(j.target)
	if err != nil {
		return nil // checkTarget will tell
	}
	stdout, _ := os.Stdout.Stat()
	stderr, _ := os.Stderr.Stat()
	switch {
	case existing.IsDir():
		return failure("%s: Is a directory", j.target)
	case !existing.Mode().IsRegular() || os.SameFile(existing, stdout) || os.SameFile(existing, stderr):
		return failure("%s is a device, a pipe or a standard stream, which -o would replace; use -c", j.target)
	}
	return nil
}

// checkTarget sees that the output's name is possible, and free or fit to take.
func (j *job) checkTarget() error {
	existing, err := os.Lstat(j.target)
	for safefile.NameTooLong(err) && j.besideInput() && j.shortenTarget() {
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
	if os.SameFile(existing, j.info) || isOperand(existing, j.path) {
		refusal := warning("%s: input and output %s are the same file -- unchanged", j.label(), j.target)
		if j.cfg.Force {
			refusal.Kind = console.Error
		}
		return refusal
	}
	switch {
	case j.cfg.Against != "" && isOperand(existing, j.cfg.Against):
		return failure("%s is one of the files to compare -- unchanged", j.target)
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

// isOperand reports whether file is the input called path or, if that is a link, the link.
func isOperand(file fs.FileInfo, path string) bool {
	if path == options.Stdin {
		return os.SameFile(file, describe(os.Stdin))
	}
	entry, _ := os.Lstat(path)
	content, _ := os.Stat(path)
	return os.SameFile(file, entry) || os.SameFile(file, content)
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
