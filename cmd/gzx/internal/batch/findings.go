package batch

import (
	"os"

	"github.com/gzx/gzx/cmd/gzx/internal/codec"
	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
)

// noteFindings passes on what the decoder saw besides the data.
func (j *job) noteFindings(index string) {
	name, result := j.label(), &j.result
	if result.IndexErr != nil {
		j.note(notice("%s: warning: %v; decoded without it; to rebuild it: %s", name, result.IndexErr, j.command("-f --index")))
	}
	if result.OldIndex {
		j.note(notice("%s: warning: the index %s is older than the file, and may not fit it; to rebuild it: %s", name, index, j.command("-f --index")))
	}
	if result.StillGzip && j.cfg.Action == options.Decompress && console.IsTerminal(os.Stderr) {
		j.note(notice("%s: the data looks like gzip again, so it may have been compressed twice", name))
	}
	if result.NoEndMarker {
		j.note(notice("%s: warning: the BGZF end marker is missing, so the file may have been cut short", name))
	}
	switch {
	case result.Trailing == codec.MoreEntries && !j.toFile():
		j.note(warning("%s has more than one entry--rest ignored", name))
	case result.Trailing == codec.Garbage && j.removesInput():
		j.note(j.gnuWarning("%s: decompression OK, trailing garbage ignored; input kept so as not to lose it", name))
	case result.Trailing == codec.Garbage:
		j.note(j.gnuWarning("%s: decompression OK, trailing garbage ignored", name))
	case result.Trailing == codec.Zeros && j.cfg.Verbose:
		j.note(notice("%s: decompression OK, trailing zero bytes ignored", name))
	}
}
