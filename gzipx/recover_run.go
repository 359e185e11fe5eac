package gzipx

import (
	"io"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/inflate"
)

// A run is a stretch of a file that decodes without a break: some sound members,
// or all or part of one other.
type run struct {
	from        checkpoint
	blind       bool  // it starts at a block with the window unknown
	afterStored bool  // it was found at a block that could follow a stored one
	skip        int64 // bytes of output that are not part of it
	size        int64
	body        int64 // the bit of its first block
	end         int64 // the bit

	ending   ending
	trailer  digest // if it has one that does not match
	rightCRC bool   // and yet has the data's CRC-32
	bgzfEnd  int64  // the bit at which its BGZF header says that the member ends
	doubtful bool   // it may be a gzip file that was stored inside this one

	anchor mark // the last place that was surely the start of a block
	blank  struct {
		start, end mark // of the last one in it; zero until they are reached
		resume     inflate.Checkpoint
	}
}

// A mark is a bit of the input, and how much a run has decoded up to there.
type mark struct{ bit, size int64 }

type ending uint8

const (
	broken     ending = iota
	mismatched        // at a trailer that does not match
	checked           // at one that does
	arrived           // at the checkpoint that was its limit
)

func (run *run) start() int64 { return run.from.at.Bit }

// startsMember reports whether the run starts at a member's header.
func (run *run) startsMember() bool { return run.from.atHeader() && !run.blind }

// begin readies the decoder for a run.
func (r *recovery) begin(run *run) error {
	m := &r.decoder.members
	m.src.Reset(nil)
	m.src.Rest() // so that its reads start small: the run may be
	if !run.blind {
		return r.decoder.resume(r.file, &run.from)
	}
	m.place, m.digest = inBody, digest{}
	return m.stream.Resume(&m.src, r.file.file, run.from.at, r.unknown)
}

// measure returns the run from c, which ends by the bit limit.
func (r *recovery) measure(c checkpoint, blind bool, limit int64) run {
	if run := (run{from: c}); !blind && c.atHeader() && c.at.Bit >= r.tried {
		if r.passSoundMembers(&run, limit); run.ending == checked {
			return run
		}
	}
	run := run{from: c, blind: blind, anchor: mark{c.at.Bit, 0}}
	r.scanner.skipTo(c.at.Bit + 1)
	r.followSigns(&run, limit)
	if blank := run.blank; run.ending == broken && blank.start.bit > 0 && (blank.end.bit == 0 || blank.end.bit > run.anchor.bit) {
		run.cutAt(blank.start)
	}
	return run
}

// cutAt ends the run where a blank starts: what that decodes to is not data.
func (run *run) cutAt(blank mark) {
	run.size, run.end, run.ending = blank.size, blank.bit, broken
	if run.anchor.bit > blank.bit {
		run.anchor = blank
	}
}

// passSoundMembers extends run over all the members that pass their checks.
func (r *recovery) passSoundMembers(run *run, limit int64) {
	m := &r.decoder.members
	err, size := r.begin(run), int64(0)
	for m.stream.StopAt(limit); err == nil && m.bit() < limit; {
		var piece []byte
		piece, err = m.step(0)
		if size += int64(len(piece)); err == nil && m.place == atHeader && 8*m.end <= limit {
			run.size, run.end, run.ending = size, 8*m.end, checked
			r.bgzf, r.ended = r.bgzf || isBGZF(m.headers.extra), m.bgzf.marked
		}
	}
	r.note(err)
	r.tried = max(r.tried, m.bit())
}

// followSigns extends run to the end of its member, or to a fault.
//
// Damage seldom shows where it lies: the decoder goes on through it, and past
// the blocks that follow. But no block starts inside the codewords of another. So
// the run is stopped at each sign, and is broken if that is a start and it is not there.
func (r *recovery) followSigns(run *run, limit int64) {
	m := &r.decoder.members
	err := r.begin(run)
	if err == nil && m.place == atHeader {
		if err = m.headers.readNext(&m.src); err == nil {
			m.beginBody()
			if size := bgzfSize(m.headers.extra); size > 0 {
				r.bgzf, run.bgzfEnd = true, run.start()+8*int64(size)
			}
		}
	}
	run.end = run.start()
	for run.body = m.bit(); err == nil; r.scanner.pass() {
		next := r.scanner.peek(limit)
		m.stream.StopAt(next.bit)
		for err == nil && m.place != atHeader && (m.place == atTrailer || m.bit() < next.bit) {
			var piece []byte
			piece, err = m.step(0)
			run.size += int64(len(piece))
		}
		if run.end = m.bit(); err != nil || m.place == atHeader {
			break
		}
		here := mark{run.end, run.size}
		at, _ := m.stream.Checkpoint()
		stored := m.stream.AfterStored() && here.bit > run.body
		switch {
		case next.kind == noSign:
			if here.bit == limit {
				run.ending = arrived
			}
			return
		case next.kind == blankStart && (run.blank.start.bit == 0 || run.blank.end.bit > 0):
			run.blank.start, run.blank.end = here, mark{}
		case next.kind == blankEnd && stored:
			run.blank.start = mark{} // stored bytes can be anything
		case next.kind == blankEnd:
			run.blank.end, run.blank.resume = here, at
		case next.kind == blankStart:
		case stored || at.BlockBit == next.bit:
			run.anchor = here
		case r.scanner.starts(next):
			return
		}
	}
	r.note(err)
	inBlank := run.blank.start.bit > 0 && run.blank.end.bit == 0
	switch {
	case err == nil:
		run.ending, r.ended = checked, m.bgzf.marked
	case err == ErrChecksum && !inBlank && r.endsMember(run.end/8):
		run.ending, run.trailer = mismatched, r.trailerBefore(run.end/8)
		run.rightCRC = run.trailer.crc == m.digest.crc && run.size > 0
	}
}

func (r *recovery) trailerBefore(offset int64) digest {
	trailer := make([]byte, trailerSize)
	r.note(readFullAt(r.file.file, trailer, max(0, offset-trailerSize)))
	return parseTrailer(trailer)
}

// endsMember reports whether what is at offset may follow a member.
func (r *recovery) endsMember(offset int64) bool {
	next := make([]byte, len(magic))
	r.note(readFullAt(r.file.file, next, offset))
	return string(next) == magic || r.endsFile(offset)
}

// endsFile reports whether there is nothing but zeros from offset on.
func (r *recovery) endsFile(offset int64) bool {
	src := &r.decoder.members.src
	src.Reset(nil)
	src.Rest()
	src.ResetAt(r.file.file, offset)
	err := skipZeros(src)
	r.note(err)
	return err == io.EOF
}

// search returns the run from the next start before limit, if there is one.
func (r *recovery) search(limit int64) (run, bool) {
	for ; ; r.scanner.pass() {
		next := r.scanner.peek(limit)
		if next.kind == noSign {
			return run{}, false
		}
		if r.scanner.starts(next) {
			found := r.measure(checkpoint{at: inflate.Checkpoint{BlockBit: next.bit, Bit: next.bit}}, next.kind != memberSign, limit)
			found.afterStored = next.kind == storedSign || next.kind == dynamicSign && next.bit%8 == 0
			return found, true
		}
	}
}

// after returns the run that follows last and ends by limit, if there is one.
func (r *recovery) after(last *run, limit int64) (run, bool) {
	switch {
	case r.failed() || last.ending == arrived:
		return run{}, false
	case last.ending == broken:
		return r.search(limit)
	case last.end >= limit || r.endsFile(last.end/8):
		return run{}, false
	}
	return r.measure(headerCheckpoint(0, last.end/8), false, limit), true
}

// following returns the next few runs after last, or none at the end.
//
// After damage the search may begin among the bytes of a stored block. If those
// are a gzip file, its blocks and members look as real as any. But they break off
// within the length of a stored block, where a block that can follow one goes on.
func (r *recovery) following(last *run, limit int64) (runs []run) {
	for next, ok := r.after(last, limit); ok; next, ok = r.after(&next, limit) {
		runs = append(runs, next)
		if last.ending != broken || next.end > runs[0].start()+8*(format.MaxStored+5) {
			break
		}
	}
	for i := len(runs) - 1; i > 0; i-- {
		if runs[i-1].ending == broken && runs[i].afterStored && runs[i].ending != checked {
			return runs[i:]
		}
		runs[i-1].doubtful = !r.bgzf && (runs[i].doubtful || runs[i].ending == broken)
	}
	return runs
}
