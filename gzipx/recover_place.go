package gzipx

import (
	"cmp"
	"math"
)

// maxRatio is the most data that a byte of DEFLATE holds: four of the longest match.
const maxRatio = 4 * 258

// place writes runs that are known to stand for total bytes, and for the input up
// to the bit end. Those before the first break go at the start, and those after
// the last at the end. What was decoded on the way into the damage gives way.
func (r *recovery) place(runs []run, total, end int64) {
	runs = splitAtBlank(runs, total)
	tail, room, sum := len(runs), total, int64(0)
	for i := range runs {
		if sum += runs[i].size; runs[i].ending < checked {
			tail = i + 1
		}
	}
	if last := runs[len(runs)-1]; last.ending == broken || last.end != end {
		tail = len(runs)
	}
	for _, run := range runs[tail:] {
		room -= run.size
	}
	if room < 0 {
		tail, room = len(runs), total
	}
	shifted := false
	for i, run := range runs[:tail] {
		size := min(run.size, room)
		room -= size
		// A run that ends well but is of the wrong length is off from some place on.
		r.writeRun(&run, size, shifted || sum != total && run.ending != broken && run.ending != checked)
		if shifted = shifted || run.ending == broken || run.ending == mismatched && sum != total; run.ending == broken && i+1 < tail {
			r.writeLost(0, runs[i+1].start())
		}
	}
	if tail < len(runs) {
		end = runs[tail].start()
	}
	if room > 0 || runs[tail-1].ending == broken {
		r.writeLost(room, end)
	}
	for _, run := range runs[tail:] {
		r.writeRun(&run, run.size, false)
	}
}

// splitAtBlank is for a lone run of the wrong length. If that went through a blank
// and found its way back into the same block, the blank is to blame.
func splitAtBlank(runs []run, total int64) []run {
	before, blank := runs[0], runs[0].blank
	if len(runs) > 1 || before.size == total || before.ending == broken || blank.start.bit == 0 || blank.end.bit == 0 {
		return runs
	}
	after := run{from: checkpoint{at: blank.resume}, blind: true, size: before.size - blank.end.size, end: before.end, ending: arrived}
	before.cutAt(blank.start)
	return []run{before, after}
}

// placeMembers recovers the file from offset on, with only trailers to go by.
func (r *recovery) placeMembers(offset int64) {
	const limit = math.MaxInt64
	if r.failed() || offset > 0 && r.endsFile(offset) {
		return
	}
	runs := []run{r.measure(headerCheckpoint(0, offset), false, limit)}
	for len(runs) > 0 && !r.failed() {
		if len(runs) == 1 {
			runs = append(runs, r.following(&runs[0], limit)...)
		}
		if len(runs) == 2 { // placeFirst may take both
			runs = append(runs, r.following(&runs[1], limit)...)
		}
		last := len(runs) == 1
		runs = runs[r.placeFirst(runs):]
		if last && r.bgzf && !r.ended {
			r.writeLost(0, limit) // whole blocks may be missing
		}
	}
}

// placeFirst writes the first of runs, or the first two, and returns how many.
func (r *recovery) placeFirst(runs []run) int {
	first := &runs[0]
	switch {
	case first.ending == checked:
		r.writeRun(first, first.size, false)
	case first.ending == mismatched && first.rightCRC:
		first.ending = checked
		r.writeRun(first, first.size, false)
		r.writeLost(0, first.end)
	case first.ending == mismatched:
		r.damaged = true
		r.placeMismatched(first, len(runs) > 1)
	default:
		if len(runs) > 1 && first.startsMember() {
			if taken := r.placeByTrailer(first, &runs[1]); taken > 0 {
				return taken
			}
		}
		end := int64(math.MaxInt64)
		if len(runs) > 1 {
			end = runs[1].start()
		}
		r.writeRun(first, first.size, false)
		r.writeLost(0, end)
		r.shifted = true
	}
	return 1
}

// placeMismatched writes a run that decodes well, but not to what its trailer says.
func (r *recovery) placeMismatched(member *run, moreFollows bool) {
	total := member.size + int64(int32(member.trailer.size-uint32(member.size)))
	settles, blank := member.startsMember() && total != member.size, member.blank
	inBlank := total - blank.start.size - (member.size - blank.end.size)
	switch {
	case settles && blank.start.bit > 0 && r.fits(blank.start, blank.end.bit, inBlank):
		r.place([]run{*member}, total, member.end)
	case settles && r.placeByAudit(member, total):
	case settles && moreFollows && total > member.size/2 && total < 2*member.size:
		r.place([]run{*member}, total, member.end) // for the sake of the members after it
	default:
		r.shifted = r.shifted || total != member.size
		r.writeRun(member, member.size, false)
	}
}

// placeByTrailer writes a member that has one break, if the next trailer can be
// its own and so gives the length of what is lost. It returns how many runs it took.
func (r *recovery) placeByTrailer(first, next *run) int {
	runs, end, rest := []run{*first, *next}, next.end, next.size
	switch {
	case next.startsMember():
		runs, end, rest = runs[:1], next.start(), 0
	case next.ending == broken:
		return 0
	case next.ending == mismatched:
		runs[1].ending = arrived
	}
	// The trailer has the length modulo 2^32.
	gap := int64(r.trailerBefore(end/8).size - uint32(first.anchor.size+rest))
	headerOnly := gap == 0 && first.size == 0 && rest > 0
	if !r.fits(first.anchor, next.start(), gap) || !headerOnly && (gap == 0 || r.bgzf && first.bgzfEnd != end) {
		return 0
	}
	r.place(runs, first.anchor.size+gap+rest, end)
	return len(runs)
}

// fits reports whether the input from a mark up to a bit can hold size bytes.
func (r *recovery) fits(from mark, to, size int64) bool {
	const header = 300 // bytes that a block's may take
	packed := (to-from.bit)/8 + 1
	return size >= max(0, packed/2-header) && size <= maxRatio*packed
}

// maxSpanRuns bounds the memory for a span that is damaged all over.
const maxSpanRuns = 1 << 14

// placeSpans recovers what an index covers, and returns the offset where that ends.
func (r *recovery) placeSpans(index SizedReaderAt) int64 {
	// A sound file needs no index, and this one may be damaged or out of date.
	whole := run{from: headerCheckpoint(0, 0)}
	if r.passSoundMembers(&whole, math.MaxInt64); whole.ending == checked && r.endsFile(whole.end/8) {
		r.tried = 0
		return 0
	}
	if r.tried = 0; r.failed() {
		return 0
	}
	if r.err = r.useIndex(index); r.err != nil {
		return 0
	}
	f := r.file
	for i := 0; i < len(f.points)-1 && !r.failed(); i++ {
		from, end, total := f.points[i], f.points[i+1].at.Bit, f.spanSize(i)
		if r.spanChecks(i) {
			r.writeRun(&run{from: from, size: total, end: end, ending: checked}, total, false)
			continue
		}
		r.damaged = true
		runs := []run{r.measure(from, false, end)}
		for more := runs; len(more) > 0 && len(runs) < maxSpanRuns; runs = append(runs, more...) {
			more = r.following(&runs[len(runs)-1], end)
		}
		if end > 8*f.file.Size() { // the file is cut short, so nothing later needs its place
			total = 0
			for _, run := range runs {
				total += run.size
			}
			r.place(runs, min(total, f.spanSize(i)), end)
			r.writeLost(0, end)
			break
		}
		r.place(runs, total, end)
	}
	return f.InputSize()
}

func (r *recovery) spanChecks(number int) bool {
	from, to := &r.file.points[number], &r.file.points[number+1]
	err := r.decoder.checkSpan(r.file, from, to, nil, func([]byte) {})
	r.note(err)
	return err == nil
}

// useIndex reads an index of either kind. The damage may have spoilt the file's
// fingerprint, so it is enough that the file agrees with half of the spans.
func (r *recovery) useIndex(index SizedReaderAt) (err error) {
	f, start := r.file, make([]byte, len(indexMagic))
	matches := false
	if readFullAt(index, start, 0) == nil && string(start) == indexMagic {
		f.index = markedReader{index}
		f.points, matches, err = readIndex(f.file, index)
	} else {
		f.points, err = readGZI(f.file, index)
	}
	if err != nil {
		r.note(err)
		return cmp.Or(r.err, err)
	}
	inFile, agreeing := 0, 0
	for i, to := range f.points[1:] {
		if f.spanSize(i) > maxRatio*((to.at.Bit-f.points[i].at.Bit)/8+1) {
			return indexError("span %d is too large for its part of the file", i)
		}
		if !matches && to.at.Bit/8 <= f.file.Size() {
			if inFile++; r.spanChecks(i) {
				agreeing++
			}
		}
	}
	if !r.failed() && !matches && (agreeing == 0 || 2*agreeing < inFile) {
		return otherFileError()
	}
	return r.err
}
