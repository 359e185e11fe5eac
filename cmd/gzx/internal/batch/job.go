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
	messages []console.Message
	err      error
}

// toFile reports whether j's output is a file of its own.
func (j *job) toFile() bool { return j.cfg.WritesFiles() && j.path != options.Stdin }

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
		return j.explain(in)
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
		j.result, err = coder.Compress(dst, in, j.header())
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
			j.note(warning("%s: warning: file timestamp out of range for gzip format; use -n to store none", j.label()))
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
		j.target, j.modTime, work = stream.IndexPath(), time.Now(), stream.WriteIndex
	} else if j.tooLargeForOneWorker() && stream.Splits() {
		return errNotYet
	} else {
		j.restoreFrom(stream.Header)
	}
	err = j.withOutput(func(dst io.Writer) (err error) {
		j.result, err = work(dst)
		return err
	})
	j.noteFindings()
	return err
}

// noteFindings passes on what the decoder saw besides the data.
func (j *job) noteFindings() {
	name, result := j.label(), &j.result
	if result.IndexErr != nil {
		j.note(notice("%s: warning: %v; decoded without it; to rebuild it: %s", name, result.IndexErr, j.command("-f --index")))
	}
	if result.NoEndMarker {
		j.note(notice("%s: warning: the BGZF end marker is missing, so the file may have been cut short", name))
	}
	switch {
	case result.Trailing == codec.Garbage && j.removesInput():
		j.note(warning("%s: decompression OK, trailing garbage ignored; input kept so as not to lose it", name))
	case result.Trailing == codec.Garbage:
		j.note(warning("%s: decompression OK, trailing garbage ignored", name))
	case result.Trailing == codec.Zeros && j.cfg.Verbose:
		j.note(notice("%s: decompression OK, trailing zero bytes ignored", name))
	}
}

func (j *job) removesInput() bool { return j.toFile() && j.cfg.InPlace() && !j.cfg.Keep }

// commit makes a prepared job's result known.
func (j *job) commit() error {
	removed := false
	if j.toFile() {
		if err := j.publish(); err != nil {
			return err
		}
		removed = j.disposeOfInput()
	}
	if j.cfg.Action == options.List {
		return j.list()
	}
	if j.cfg.Verbose {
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
