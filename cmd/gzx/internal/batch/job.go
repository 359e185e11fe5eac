package batch

import (
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/gzx/gzx/cmd/gzx/internal/codec"
	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/cmd/gzx/internal/safefile"
	"github.com/gzx/gzx/internal/explain/source"
)

// A job is the work on one input.
type job struct {
	*batch
	request
	ticket *ticket // nil once it is the job's turn

	input   *os.File
	info    fs.FileInfo // of the input, when it was opened
	counted atomic.Int64

	target    string    // the output's name
	modTime   time.Time // the output's time
	output    *safefile.File
	shortened bool // target is not the name that the user expects
	consent   bool // the user has agreed to replace target
	published bool

	result   codec.Result
	damaged  bool // and recovered as far as it can be
	messages []console.Message
	err      error
}

// toFile reports whether j's output is a file of its own.
func (j *job) toFile() bool { return j.cfg.Output != "" || j.besideInput() }

// besideInput reports whether j's output is a file named after its input.
func (j *job) besideInput() bool {
	return j.cfg.WritesFiles() && j.cfg.Output == "" && j.path != options.Stdin
}

// label returns what messages call the input.
func (j *job) label() string {
	if j.path == options.Stdin {
		return stdinName
	}
	return j.path
}

// note keeps a message for when the job is over.
func (j *job) note(p *problem) { j.messages = append(j.messages, console.Message(*p)) }

// prepare does all the work that leaves the file system as it is.
func (j *job) prepare(coder *codec.Coder) error {
	if err := j.openInput(); err != nil {
		return err
	}
	if j.info.Mode().IsRegular() {
		j.modTime = j.info.ModTime()
	}
	in := codec.Input{File: j.input, Info: j.info, Progress: j.count}
	if j.path != options.Stdin {
		in.Path = j.path
	}
	switch j.cfg.Action {
	case options.Compress:
		return j.compress(coder, in)
	case options.Explain:
		return j.explainTo(in)
	}
	if j.cfg.Recover {
		return j.recover(in)
	}
	return j.decode(coder, in)
}

// tooLargeForOneWorker reports whether j, if its work can be split, should wait
// for its turn and all the cores.
func (j *job) tooLargeForOneWorker() bool { return j.ticket != nil && !j.small(j.info.Size()) }

func (j *job) compress(coder *codec.Coder, in codec.Input) error {
	if j.tooLargeForOneWorker() {
		return errNotYet
	}
	j.target = j.path + j.cfg.Suffix
	return j.withOutput(func(dst io.Writer) (err error) {
		if j.result, err = coder.Compress(dst, in, j.header()); err == nil && j.sizeChanged() {
			j.note(notice("%s: file size changed while zipping", j.label()))
		}
		return err
	})
}

// sizeChanged reports whether the input ended elsewhere than its size had promised.
func (j *job) sizeChanged() bool {
	if !j.info.Mode().IsRegular() || j.result.Plain == j.info.Size() {
		return false
	}
	end, err := j.input.Seek(0, io.SeekCurrent) // standard input may have been partly read before
	return err == nil && end != j.info.Size()
}

// explainTo sends the explanation to its place. One that ends at a fault is worth keeping.
func (j *job) explainTo(in codec.Input) error {
	if !j.toFile() {
		return j.explain(in)
	}
	j.modTime = time.Now()
	return j.withOutput(func(io.Writer) error {
		err := j.explain(in)
		if source.IsCorrupt(err) {
			j.note(failure("%s: %v", j.label(), err))
			return nil
		}
		return err
	})
}

// header returns what to store about the input.
func (j *job) header() (header codec.Header) {
	cfg := j.cfg
	if !cfg.Format.IsGzip() || cfg.Format == options.BGZF {
		return header
	}
	if j.path != options.Stdin && (cfg.UseName || j.shortened) {
		header.Name = filepath.Base(j.path)
	}
	if cfg.UseTime && j.info.Mode().IsRegular() {
		// RFC 1952 §2.3.1: 32 bits without a sign, and 0 for no time.
		if seconds := j.modTime.Unix(); 0 < seconds && seconds <= math.MaxUint32 {
			header.ModTime = j.modTime
		} else {
			j.note(j.gnuWarning("%s: warning: file timestamp out of range for gzip format; use -n to store none", j.label()))
		}
	}
	return header
}

// decode decompresses, tests, lists or indexes.
func (j *job) decode(coder *codec.Coder, in codec.Input) error {
	stream, err := coder.Open(in)
	if err != nil {
		return err
	}
	defer stream.Close()
	work := stream.Decode
	if j.cfg.Action == options.Index {
		j.target, work = stream.IndexPath(), stream.WriteIndex
		if now := time.Now(); now.After(j.modTime) { // an index is never older than its file
			j.modTime = now
		}
	} else if j.tooLargeForOneWorker() && (stream.SplitsWell() || j.cfg.Action == options.Decompress && !j.toFile()) {
		// Other inputs go faster side by side, unless their outputs must take turns.
		return errNotYet
	} else {
		j.restoreFrom(stream.Header)
	}
	err = j.withOutput(func(dst io.Writer) (err error) {
		if j.result, err = work(dst); j.result.Trailing == codec.MoreEntries && j.toFile() {
			return failure("%s has more than one entry -- unchanged; use unzip", j.label())
		}
		return err
	})
	j.noteFindings(stream.IndexPath())
	return err
}

func (j *job) removesInput() bool { return j.besideInput() && j.cfg.InPlace() && !j.cfg.Keep }

// commit makes a prepared job's result known.
func (j *job) commit() error {
	removed := false
	if j.toFile() {
		if err := j.publish(); err != nil {
			return err
		}
		removed = j.besideInput() && j.disposeOfInput()
	}
	if j.cfg.Action == options.List {
		return j.list()
	}
	if j.cfg.Verbose && !j.damaged {
		j.report(removed)
	}
	return nil
}

// disposeOfInput removes the input if that is wanted and loses nothing.
func (j *job) disposeOfInput() (removed bool) {
	if !safefile.Unchanged(j.path, j.info) {
		remark := notice // as in GNU gzip, where the input was to stay anyway
		if j.removesInput() {
			remark = warning
		}
		j.note(remark("%s changed while it was read -- kept; %s may not match it", j.path, j.target))
		return false
	}
	if !j.removesInput() || j.result.Trailing == codec.Garbage {
		return false
	}
	j.closeInput() // Windows removes no open file
	if err := os.Remove(j.path); err != nil {
		j.note(warning("%s: not removed: %s", j.path, console.Cause(err)))
		return false
	}
	return true
}

func (j *job) closeInput() {
	if j.input != nil && j.input != os.Stdin {
		j.input.Close()
	}
	j.input = nil
}

// release lets go of j's files, and of its output unless that is published.
func (j *job) release() {
	j.closeInput()
	if j.output != nil {
		j.output.Discard()
	}
}
