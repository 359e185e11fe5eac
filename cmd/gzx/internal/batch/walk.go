package batch

import (
	"io/fs"
	"os"
	"slices"

	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/names"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
)

// A request names a file to work on.
type request struct {
	path    string
	found   bool        // by -r, and not named by the user
	regular bool        // it seemed to be a regular file
	dir     fs.FileInfo // the directory that holds it; known only under -r
}

// followsLinks reports whether a symbolic link stands for what it points to.
func (b *batch) followsLinks() bool { return b.cfg.Force || !b.cfg.InPlace() }

func (b *batch) addOperand(path string) {
	r := request{path: path}
	if path == options.Stdin || len(b.cfg.Operands) == 1 && !b.cfg.Recursive {
		b.add(r)
		return
	}
	if b.cfg.Recursive {
		r.dir, _ = os.Stat(names.Dir(path))
	}
	kind := fs.ModeIrregular // if it is missing, its job will say so
	if info, err := os.Lstat(path); err == nil {
		kind = info.Mode().Type()
	}
	b.visit(r, kind, nil)
}

// visit adds a job for a file, or under -r for all that a directory holds.
func (b *batch) visit(r request, kind fs.FileMode, ancestors []fs.FileInfo) {
	if kind == fs.ModeSymlink && b.followsLinks() {
		if kind = targetKind(r.path); kind.IsDir() && b.cfg.Recursive && b.cfg.WritesFiles() {
			b.finishAll() // an earlier job may replace the link
			kind = targetKind(r.path)
		}
	}
	if r.regular = kind.IsRegular(); !kind.IsDir() || !b.cfg.Recursive {
		b.add(r)
	} else if err := b.walk(r.path, ancestors); err != nil {
		if b.finishAll(); !b.stopped {
			b.show(err)
		}
	}
}

func targetKind(link string) fs.FileMode {
	info, err := os.Stat(link)
	if err != nil {
		return fs.ModeIrregular
	}
	return info.Mode().Type()
}

// walk visits the entries of a directory in the order of their names. It lists
// them all first, so as not to meet its own outputs.
func (b *batch) walk(path string, ancestors []fs.FileInfo) error {
	dir, err := os.Stat(path)
	if err != nil {
		return failure("%s: %s", path, console.Cause(err))
	}
	if slices.ContainsFunc(ancestors, func(ancestor fs.FileInfo) bool { return os.SameFile(ancestor, dir) }) {
		return failure("%s leads back to a directory that holds it -- ignored", path)
	}
	b.finishIn(dir)
	entries, err := os.ReadDir(path)
	if err != nil && len(b.queue.jobs) > 0 { // the waiting jobs may hold all the open files allowed
		b.finishAll()
		entries, err = os.ReadDir(path)
	}
	for _, entry := range entries {
		if b.stopped {
			break
		}
		b.visit(request{path: names.Join(path, entry.Name()), found: true, dir: dir}, entry.Type(), append(ancestors, dir))
	}
	if err != nil {
		return failure("%s: %s", path, console.Cause(err))
	}
	return nil
}
