package gzipx

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/inflate"
)

// Recovery reads a file in runs: stretches that decode without a break.
// recover_scan.go finds where one may start, recover_run.go measures it, and
// recover_place.go and recover_audit.go work out where it belongs. Only then is it
// decoded again, and written here.

// Fill stands for each byte that [Recover] cannot know. It is not zero, since tar
// takes zeros for the end of an archive.
const Fill = '?'

// ErrDamaged means that [Recover] has written all that it could of a damaged file.
var ErrDamaged = errors.New("gzip: the file is damaged")

// A Condition says how far a [Stretch] can be trusted.
type Condition uint8

const (
	// Lost data could not be decoded. Its bytes are [Fill], or are left out if
	// their number is not known.
	Lost Condition = iota
	// Unchecked data was decoded, but no CRC-32 vouches for it. Next to damage it
	// may be wrong, and after damage each byte copied from lost data is Fill.
	Unchecked
	// Checked data has the CRC-32 that its member's trailer or the index gives.
	Checked
)

func (c Condition) String() string {
	switch c {
	case Checked:
		return "checked"
	case Unchecked:
		return "decoded but not checkable"
	}
	return "lost"
}

// A Stretch is a part of what [Recover] wrote, and of the file that it came from.
type Stretch struct {
	Condition              Condition
	Offset, Size           int64 // in what was written
	InputOffset, InputSize int64
	// Shifted means that the bytes may not be at their true offsets, because data
	// of an unknown length was lost before them or among them.
	Shifted bool
}

// Recover writes to dst all the data that can be had from a gzip file: past damage
// it finds the next block or member and goes on. It passes each [Stretch] in turn
// to report, unless that is nil, and returns [ErrDamaged] if the file is not sound.
// Time is linear in the sizes of the file and the data. docs/recovery.md has more.
//
// index is nil, or the file's index from before the damage, of either kind. With
// one, the harm ends at the next checkpoint. If it is of no use the error wraps
// [ErrIndex], and nothing has been written. Of the options, MaxSize applies.
func Recover(dst io.Writer, file, index SizedReaderAt, opts Options, report func(Stretch)) error {
	if err := checkArguments(dst, file, opts); err != nil {
		return err
	}
	r := &recovery{
		file:    newFile(file, nil, nil),
		unknown: bytes.Repeat([]byte{Fill}, format.WindowSize),
		dst:     bufio.NewWriterSize(dst, format.WindowSize),
		room:    math.MaxInt64,
		report:  report,
	}
	if r.scanner.file = r.file.file; opts.MaxSize > 0 {
		r.room = opts.MaxSize
	}
	var rest int64
	if index != nil {
		rest = r.placeSpans(index)
	}
	r.placeMembers(rest)
	r.flushReport()
	switch err := r.dst.Flush(); {
	case r.failed():
		return r.err
	case err != nil:
		return err
	case r.damaged:
		return ErrDamaged
	}
	return nil
}

// A recovery is the state of one call of Recover.
type recovery struct {
	file    *File
	decoder spanDecoder
	scanner scanner
	auditor inflate.Tokenizer
	unknown []byte // a window of Fill
	err     error  // of the file or the destination; it ends all work

	tried int64 // the furthest bit that decoding with no eye on the scanner reached
	bgzf  bool  // a BGZF header has been seen
	ended bool  // the last sound member was BGZF's end marker

	dst     *bufio.Writer
	room    int64 // for output, under MaxSize
	report  func(Stretch)
	last    Stretch
	pending bool // last is yet to be reported, since the next may extend it
	shifted bool // from here on
	damaged bool
}

// note keeps err if it is a failure to read, and not a fault in what was read.
func (r *recovery) note(err error) {
	if failed, ok := errors.AsType[readError](err); ok && r.err == nil {
		r.err = failed.error
	}
}

func (r *recovery) failed() bool {
	r.note(r.scanner.err)
	return r.err != nil
}

func (r *recovery) write(data []byte) {
	if r.failed() {
		return
	}
	n, err := r.dst.Write(data[:min(int64(len(data)), r.room)])
	if r.room, r.err = r.room-int64(n), err; err == nil && n < len(data) {
		r.err = ErrTooLarge
	}
}

// writeRun writes the first size bytes of a run.
func (r *recovery) writeRun(run *run, size int64, shifted bool) {
	m := &r.decoder.members
	if size > 0 {
		err := r.begin(run)
		m.stream.StopAt(math.MaxInt64)
		for skip, left := run.skip, size; left > 0 && !r.failed(); {
			if r.note(err); err != nil {
				r.err = cmp.Or(r.err, errors.New("gzip: the file changed while it was being recovered"))
				break
			}
			var piece []byte
			piece, err = m.step(0)
			skipped := min(skip, int64(len(piece)))
			piece, skip = piece[skipped:], skip-skipped
			r.write(piece[:min(int64(len(piece)), left)])
			left -= int64(len(piece))
		}
	}
	condition := Unchecked
	if run.ending == checked && size == run.size && !run.doubtful {
		condition = Checked
	}
	if size > 0 || condition == Checked {
		r.add(condition, size, run.end, shifted)
	}
}

// writeLost writes size bytes of Fill, for the input up to a bit.
func (r *recovery) writeLost(size, end int64) {
	for left := size; left > 0 && !r.failed(); left -= format.WindowSize {
		r.write(r.unknown[:min(left, format.WindowSize)])
	}
	r.add(Lost, size, end, false)
}

// add accounts for size bytes just written, from the input up to a bit.
func (r *recovery) add(condition Condition, size, end int64, shifted bool) {
	if r.failed() {
		return
	}
	r.damaged = r.damaged || condition != Checked
	if shifted = shifted || r.shifted; condition != r.last.Condition || shifted != r.last.Shifted {
		r.flushReport()
		r.last.Condition, r.last.Shifted = condition, shifted
	}
	r.last.Size += size
	r.last.InputSize = max(r.last.InputSize, min(end/8, r.file.file.Size())-r.last.InputOffset)
	r.pending = true
}

func (r *recovery) flushReport() {
	if r.pending && r.report != nil {
		r.report(r.last)
	}
	r.last, r.pending = Stretch{Offset: r.last.Offset + r.last.Size, InputOffset: r.last.InputOffset + r.last.InputSize}, false
}
