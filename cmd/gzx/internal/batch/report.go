package batch

import (
	"cmp"
	"fmt"
	"os"
	"time"

	"github.com/gzx/gzx/cmd/gzx/internal/codec"
	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
)

// Scripts cut up the lines of -v and -l, so these are GNU gzip's to the column.

// ratio returns the space saved, leaving the header and trailer out of account.
func ratio(r *codec.Result) string {
	saved := 0.0
	if r.Plain > 0 {
		saved = 100 * float64(r.Plain-(r.Packed-r.Wrapping)) / float64(r.Plain)
	}
	return fmt.Sprintf("%5.1f%%", saved)
}

// report adds the line of -v.
func (j *job) report(removed bool) {
	cfg := j.cfg
	var line string
	switch {
	case cfg.Action == options.Explain || cfg.Range != nil:
		return
	case cfg.Action == options.Test:
		line = " OK"
	case cfg.Action == options.Index:
		line = " created " + console.Escape(j.target)
	case j.path == options.Stdin && cfg.Decodes():
		return
	case j.path == options.Stdin:
		line = ratio(&j.result)
	case removed || cfg.Stdout && !cfg.Keep:
		line = ratio(&j.result) + " -- replaced with " + console.Escape(j.target)
	default:
		line = ratio(&j.result) + " -- created " + console.Escape(j.target)
	}
	if j.path != options.Stdin {
		line = console.Escape(j.path) + ":\t" + line
	}
	j.note(&problem{Kind: console.Verbose, Text: line})
}

// A listing is the table of -l so far.
type listing struct {
	started bool
	total   codec.Result
}

const (
	listColumns    = "%19v %19v %6s %s\n"
	verboseHeading = "method  crc     date  time  "
)

// list prints j's row of -l.
func (j *job) list() error {
	cfg, table, result := j.cfg, &j.listing, &j.result
	var text string
	if !table.started && !cfg.Quiet {
		if cfg.Verbose {
			text = verboseHeading
		}
		text += fmt.Sprintf(listColumns, "compressed", "uncompressed", "ratio", "uncompressed_name")
	}
	if cfg.Verbose {
		text += fmt.Sprintf("%s %08x %s ", cmp.Or(result.Method, "defla"), result.CRC, cmp.Or(j.modTime, time.Unix(0, 0)).Format("Jan _2 15:04"))
	}
	name := j.target
	if name != j.unsuffixed() || console.IsTerminal(os.Stdout) { // a script needs a file's own name as it is
		name = console.Escape(name)
	}
	table.started = true
	table.total.Packed += result.Packed
	table.total.Plain += result.Plain
	table.total.Wrapping = result.Wrapping // GNU gzip allows for the last file's alone
	return blame(stdoutName, j.print(text+fmt.Sprintf(listColumns, result.Packed, result.Plain, ratio(result), name)))
}

func (b *batch) listTotals() error {
	total := &b.listing.total
	if len(b.cfg.Operands) < 2 || b.cfg.Quiet || total.Plain == 0 {
		return nil
	}
	indent := 0
	if b.cfg.Verbose {
		indent = len(verboseHeading)
	}
	return b.print(fmt.Sprintf("%*s"+listColumns, indent, "", total.Packed, total.Plain, ratio(total), "(totals)"))
}

func (b *batch) print(text string) (err error) {
	b.console.Aside(func() { _, err = os.Stdout.WriteString(text) })
	return err
}
