package gzipx

import "github.com/gzx/gzx/internal/inflate"

// Damage inside one block often breaks nothing. The decoder reads wrong tokens and
// falls back into step, and only the trailer shows that the length is off. But the
// block may show it too, by codes that no longer suit its tokens.

// placeByAudit writes a member that is too long or too short by some bytes, if just
// one of its blocks looks guilty, and makes up the difference at the end of that.
func (r *recovery) placeByAudit(member *run, total int64) bool {
	start, end, ok := r.oddBlock(member)
	size := end.size - start.size
	wanted := size + total - member.size
	if !ok || !r.fits(start, end.bit, wanted) {
		return false
	}
	part := *member
	part.end = start.bit
	r.writeRun(&part, start.size, false)
	part.skip, part.end = start.size, end.bit
	r.writeRun(&part, min(size, wanted), true)
	if wanted > size {
		r.writeLost(wanted-size, end.bit)
	}
	part.skip, part.end = end.size, member.end
	r.writeRun(&part, member.size-end.size, false)
	return true
}

// oddBlock returns the ends of a member's only block that fails its audit.
func (r *recovery) oddBlock(member *run) (start, end mark, ok bool) {
	const longestBlock = 1 << 20
	var window []byte
	var windowStart int64
	t, memberEnd := &r.auditor, member.end/8
	for at, final := (mark{bit: member.body}), false; !final; {
		if offset := at.bit / 8; windowStart+int64(len(window)) < min(offset+longestBlock, memberEnd) {
			size := int(min(2*longestBlock, memberEnd-offset))
			if window == nil {
				window = make([]byte, size+windowPadding)
			}
			window, windowStart = window[:size], offset
			r.note(readFullAt(r.file.file, window, offset))
		}
		t.Reset(window[:len(window)+windowPadding], int(min(2*longestBlock, 8*memberEnd-member.body+pageSize)))
		b, finding := t.BlockAt(int(at.bit - 8*windowStart))
		if finding > inflate.Stored || b.End > 8*len(window) || r.failed() {
			return start, end, false
		}
		size, suits := t.Audit(&b)
		next := mark{8*windowStart + int64(b.End), at.size + int64(size)}
		if !suits {
			if ok {
				return start, end, false
			}
			start, end, ok = at, next, true
		}
		at, final = next, b.Final
	}
	return start, end, ok
}
