package ahead

import "github.com/gzx/gzx/internal/inflate"

// current returns the job whose chunk the decoder is in, if any.
func (r *Reader) current() *job {
	if len(r.started) == 0 || r.started[0].taken == 0 {
		return nil
	}
	return r.started[0]
}

// Block implements inflate.Guide.
func (r *Reader) Block(held uint, afterDynamic bool) (inflate.Block, bool) {
	r.plan.noteBlock(r.offset, afterDynamic)
	j := r.current()
	if j == nil {
		return inflate.Block{}, false
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	at := int(r.offset - j.offset)
	bit := 8*at - int(held)
	for j.passed < len(j.blocks) && j.blocks[j.passed].Start < bit {
		j.passed++
	}
	if j.passed >= len(j.blocks) || j.blocks[j.passed].Start != bit || j.blocks[j.passed].End/8 >= at+len(r.view) {
		return inflate.Block{}, false
	}
	b := j.blocks[j.passed]
	r.plan.noteSaving(j, (b.End-b.Start)/8)
	return b, true
}

// Member is to be called at the start of each gzip member's body. It returns the
// body if that is ready. All its bytes and its trailer's are then at hand, and it
// stays valid until the next Await.
func (r *Reader) Member() (Member, bool) {
	r.plan.noteMember(r.offset)
	j := r.current()
	if j == nil {
		return Member{}, false
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	at := int(r.offset - j.offset)
	for j.passed < len(j.members) && j.members[j.passed].start < at {
		j.passed++
	}
	if j.passed >= len(j.members) || j.members[j.passed].start != at || at+len(r.view) < j.filled {
		return Member{}, false
	}
	m := j.members[j.passed]
	r.plan.noteSaving(j, m.Size())
	return m, true
}
