package batch

import (
	"errors"
	"io/fs"
	"os"
	"runtime"

	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/cmd/gzx/internal/safefile"
	"github.com/gzx/gzx/cmd/gzx/internal/wildcard"
)

// openInput opens j's input and sees that it is fit for the job.
func (j *job) openInput() (err error) {
	if j.path == options.Stdin {
		j.input, j.info = os.Stdin, describe(os.Stdin)
	} else if err := j.openFile(); err != nil {
		return err
	} else if j.info, err = j.input.Stat(); err != nil {
		return err
	}
	if !j.toFile() && j.info.Mode().IsRegular() && os.SameFile(j.info, j.stdout) {
		return failure("%s: input and output are the same file", j.label())
	}
	if j.path == options.Stdin {
		return nil
	}
	if err := j.checkKind(); err != nil {
		return err
	}
	return j.checkName()
}

func (j *job) openFile() (err error) {
	if runtime.GOOS == "windows" && wildcard.In(j.path) {
		return failure("%s: no file matches", j.path)
	}
	// Only a pipe that the user asked to have read is worth waiting for.
	wait := !j.besideInput() && !j.found
	j.input, err = safefile.Open(j.path, j.followsLinks(), wait)
	if err != nil && j.ticket != nil {
		return errNotYet
	}
	if !errors.Is(err, fs.ErrNotExist) || !j.cfg.Decodes() || j.found || j.path == "" {
		return err
	}
	guesses := j.suffixes.Guesses(j.path)
	for _, j.path = range guesses {
		if j.input, err = safefile.Open(j.path, j.followsLinks(), wait); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if guesses != nil {
		j.path = guesses[0]
	}
	return err
}

// checkKind refuses a file of which replacing it would lose something.
func (j *job) checkKind() error {
	switch mode := j.info.Mode(); {
	case mode.IsDir():
		return warning("%s is a directory -- ignored; use -r for the files in it", j.path)
	case !j.besideInput():
		return nil
	case !mode.IsRegular():
		return warning("%s is not a directory or a regular file - ignored", j.path)
	case !j.cfg.InPlace():
		return nil
	case mode&fs.ModeSetuid != 0:
		return warning("%s is set-user-ID on execution - ignored", j.path)
	case mode&fs.ModeSetgid != 0:
		return warning("%s is set-group-ID on execution - ignored", j.path)
	case j.cfg.Force:
		return nil
	case mode&fs.ModeSticky != 0:
		return warning("%s has the sticky bit set - file ignored; use -f to go ahead", j.path)
	}
	if others := int64(safefile.Links(j.input, j.info)) - 1; others == 1 {
		return warning("%s has 1 other link -- file ignored; use -f to go ahead", j.path)
	} else if others > 1 {
		return warning("%s has %d other links -- file ignored; use -f to go ahead", j.path, others)
	}
	return nil
}

// skipsName reports whether the suffix of path, or its lack of one, rules it out.
func (b *batch) skipsName(path string) bool {
	cfg := b.cfg
	switch hasSuffix := b.suffixes.Of(path) != ""; cfg.Action {
	case options.Compress:
		return hasSuffix && cfg.InPlace() && !cfg.Force
	case options.Decompress:
		return !hasSuffix && cfg.InPlace()
	case options.Explain:
		return false
	default:
		return !hasSuffix && cfg.Recursive
	}
}

func (j *job) checkName() error {
	cfg := j.cfg
	switch {
	case !j.skipsName(j.path):
		return nil
	case !cfg.Verbose && (cfg.Recursive || cfg.Quiet):
		return errSkipped
	case cfg.Decodes():
		return warning("%s: unknown suffix -- ignored", j.path)
	}
	return notice("%s already has %s suffix -- unchanged", j.path, j.suffixes.Of(j.path))
}
