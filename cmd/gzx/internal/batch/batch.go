// Package batch carries out a command line: it finds the files, checks them,
// has package codec convert them, and puts the results in place.
//
// Files are worked on in parallel, yet the outcome is that of taking them one by
// one. To that end a job has two steps. Prepare does the work and changes nothing
// that anyone can see, so workers may do it ahead of the job's turn. Commit names
// the output, removes the input and reports, strictly in order. If what was
// prepared ahead no longer holds by then, say because an earlier job has replaced
// its input, it is thrown away and done again.
package batch

import (
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/gzx/gzx/cmd/gzx/internal/codec"
	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/interrupt"
	"github.com/gzx/gzx/cmd/gzx/internal/names"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/cmd/gzx/internal/safefile"
)

// A batch is one run of the command.
type batch struct {
	cfg      *options.Config
	console  *console.Console
	suffixes names.Suffixes
	stdout   fs.FileInfo // nil if the run does not write there
	progress console.Progress
	listing  listing

	coder   *codec.Coder // for jobs whose turn it is; it uses all the cores
	queue   queue
	stopped bool // standard output has failed, so there is no point in going on
}

// Run does what cfg asks, and reports to screen, which keeps the exit status.
func Run(cfg *options.Config, screen *console.Console) {
	b := &batch{cfg: cfg, console: screen, suffixes: suffixesFor(cfg), coder: codec.New(cfg, cfg.Workers)}
	for _, text := range cfg.Notices {
		screen.Show(console.Message{Kind: console.Notice, Text: text})
	}
	if err := b.checkStreams(); err != nil {
		b.show(err)
		return
	}
	if b.wantsBar() {
		go b.estimateTotal()
		defer screen.ShowProgress(&b.progress, os.Stderr)()
	}
	for _, operand := range cfg.Operands {
		b.addOperand(operand)
	}
	b.finishAll()
	if b.stdout != nil && !b.stopped {
		b.show(b.endStdout())
	}
}

func suffixesFor(cfg *options.Config) names.Suffixes {
	switch {
	case !cfg.Pigz:
		return names.GNU(cfg.Suffix)
	case cfg.Decodes():
		return append(names.GNU(cfg.Suffix), ".zz", ".zip")
	}
	return names.Suffixes{cfg.Suffix} // pigz compresses a file with any other
}

func (b *batch) readsStdin() bool { return slices.Contains(b.cfg.Operands, options.Stdin) }

func (b *batch) stdinIsTerminal() bool { return b.cfg.PresumeTerminal || console.IsTerminal(os.Stdin) }

// checkStreams looks at standard input and output before any file is touched.
func (b *batch) checkStreams() error {
	cfg := b.cfg
	if cfg.Action != options.Test && cfg.Output == "" && (!cfg.WritesFiles() || b.readsStdin()) {
		b.stdout = describe(os.Stdout)
	}
	switch {
	case cfg.Force:
	case cfg.Action == options.Compress && b.stdout != nil && (cfg.PresumeTerminal || console.IsTerminal(os.Stdout)):
		return failure("compressed data not written to a terminal. Use -f to force compression, or -h for help.")
	case (cfg.Action == options.Decompress || cfg.Action == options.Test) && b.readsStdin() && b.stdinIsTerminal():
		return failure("compressed data not read from a terminal. Use -f to force decompression, or -h for help.")
	}
	return nil
}

// endStdout draws out any error that the system has held back.
func (b *batch) endStdout() (err error) {
	if b.cfg.Action == options.List {
		err = b.listTotals()
	}
	if err == nil && b.cfg.Synchronous {
		err = safefile.Sync(os.Stdout)
	}
	if err == nil {
		err = os.Stdout.Close()
	}
	return blame(stdoutName, err)
}

// runNow does a job whose turn it is.
func (b *batch) runNow(r request) {
	j := &job{batch: b, request: r}
	j.err = j.prepare(b.coder)
	b.conclude(j)
}

// conclude commits a prepared job and reports on it.
func (b *batch) conclude(j *job) {
	if j.err == nil {
		j.err = j.commit()
	}
	j.release()
	if j.toFile() && !j.published && safefile.OutOfRoom(j.err) && b.queue.abandon() {
		// Compressing files to clear a full disk has to work as it does one by one.
		j.uncount()
		b.runNow(j.request)
		return
	}
	for _, message := range j.messages {
		b.console.Show(message)
	}
	b.show(j.describe(j.err))
}

// show reports an error that is ready for the user, if there is one.
func (b *batch) show(err error) {
	var output *outputError
	var known *problem
	switch {
	case errors.As(err, &output):
		interrupt.ExitIfClosedPipe(err)
		b.stopped = !b.cfg.WritesFiles()
		b.console.Show(console.Message{Kind: console.Error, Text: output.Error()})
	case errors.As(err, &known):
		b.console.Show(console.Message(*known))
	}
}
