package batch

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/names"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
)

// wantsBar reports whether a progress bar would have the terminal to itself. It
// would not if data is typed or shown there, or piped to a program such as less.
func (b *batch) wantsBar() bool {
	switch {
	case b.cfg.Quiet || !console.IsTerminal(os.Stderr) || b.readsStdin() && b.stdinIsTerminal():
		return false
	case b.stdout == nil:
		return true
	case b.stdout.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0:
		return false
	}
	return b.cfg.Action == options.List || !console.IsTerminal(os.Stdout)
}

// estimateTotal adds up the sizes of the inputs while the work goes on. The
// total stays unknown if one is a stream.
func (b *batch) estimateTotal() {
	if b.cfg.Range != nil {
		return
	}
	var total int64
	for _, path := range b.cfg.Operands {
		info, err := os.Stat(path)
		if path == options.Stdin {
			info, err = os.Stdin.Stat()
		}
		switch {
		case err != nil:
		case info.Mode().IsRegular():
			if path == options.Stdin || !b.skipsName(path) {
				total += info.Size()
			}
		case !info.IsDir():
			return
		case b.cfg.Recursive:
			total += b.treeSize(path)
		}
	}
	b.progress.Total.Store(total)
}

func (b *batch) treeSize(root string) (total int64) {
	_ = filepath.WalkDir(names.Join(root, "."), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() && !b.skipsName(path) {
			if info, err := entry.Info(); err == nil {
				total += info.Size()
			}
		}
		return nil // the jobs report what cannot be read
	})
	return total
}

// count notes that n more bytes of j's input have been read.
func (j *job) count(n int) {
	// A long input outgrows the encoder's first buffers. For a short one a
	// collection would only cost time.
	const long = 512 << 10
	if total := j.counted.Add(int64(n)); total >= long && total-int64(n) < long && !j.cfg.Decodes() {
		collectEagerly()
	}
	j.progress.Done.Add(int64(n))
}

// uncount takes back the progress of a job that will be done again.
func (j *job) uncount() { j.progress.Done.Add(-j.counted.Swap(0)) }
