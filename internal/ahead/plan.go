package ahead

import "sync/atomic"

// A Tuning is what tests change so that short inputs meet every case.
type Tuning struct {
	// ChunkSize is the most input that a job reads. All other sizes follow it.
	ChunkSize int
	// Lead is how much input that jobs could help with goes by before they start.
	Lead int
	// Patient has the decoder wait for each job to finish.
	Patient bool
	// Saved, if set, counts the bytes of input that decoders did not have to decode.
	Saved *atomic.Int64
}

// A job loses about one block to its search and to the end of its chunk, and a
// block is seldom over 100 KB. But the first touch of the jobs' memory can cost
// as much as they save on ten megabytes, so they wait for signs of a long input.
var tuning = Tuning{ChunkSize: 1 << 20, Lead: 12 << 20}

// With runs f with another Tuning. It is for tests, and nothing else may be
// decompressing meanwhile.
func With(t Tuning, f func()) {
	defer func(was Tuning) { tuning = was }(tuning)
	tuning = t
	f()
}

const (
	// The decoder replays tokens about four times as fast as a job makes them, so
	// more jobs than this would only wait for it.
	maxTokenizers = 4
	// dataPerChunk is the room for whole members' data, in chunks.
	dataPerChunk = 2

	// Jobs that decode whole members need less memory and save more, so they repay an
	// input that is this many times shorter.
	memberWeight = 16

	// Guessing stops after maxMisses chunks in a row that spared the decoder less
	// than one part in missShare.
	maxMisses = 6
	missShare = 8
	// It then takes twice the evidence to start again, up to this many chunks.
	maxEvidence = 128
)

// A plan decides how many jobs there are, and of what kind. It goes by the input
// that the decoder has just been through: only dynamic blocks can be found, only
// members need no window, and either has to be well short of a chunk. So on stored,
// fixed or endless blocks, as on a short input, no job ever starts.
type plan struct {
	Tuning
	workers int

	onlyMembers      bool // the input is too short for other jobs
	running          bool
	evidence, needed int64 // bytes of input that jobs could have helped with
	misses           int

	scouted, scoutedTo int64 // see Scout

	lastBlock, lastMember int64 // where they started
	shortMembers          bool
	memberChunk           int // how much input fills a job's room for members
}

func (p *plan) reset() {
	*p = plan{Tuning: tuning, workers: p.workers, memberChunk: tuning.ChunkSize / 4}
	p.needed = max(p.leastEvidence(), int64(p.Lead))
}

func (p *plan) leastEvidence() int64 { return int64(max(p.ChunkSize/2, p.Lead/8)) }

// credit adds size bytes of input to the evidence for jobs, or against them. Input
// of which they could help with under a third never gains any, however long it is.
func credit(evidence, size int64, helpful bool) int64 {
	if helpful {
		return evidence + size
	}
	return max(0, evidence-size/2)
}

func (p *plan) weigh(size int64, helpful bool) {
	if !p.running {
		p.evidence = credit(p.evidence, size, helpful)
		p.running = p.evidence >= p.needed
	}
}

func (p *plan) noteBlock(offset int64, afterDynamic bool) {
	if size := offset - p.lastBlock; !p.shortMembers {
		p.weigh(size, afterDynamic && !p.onlyMembers && size <= int64(p.ChunkSize/3))
	}
	p.lastBlock = offset
	p.shortMembers = p.shortMembers && p.isShortMember(offset)
}

func (p *plan) noteMember(offset int64) {
	if p.shortMembers = p.lastMember > 0 && p.isShortMember(offset); p.shortMembers {
		p.weigh(memberWeight*(offset-p.lastMember), true)
		p.lastBlock = offset
	}
	p.lastMember = offset
}

func (p *plan) isShortMember(end int64) bool { return end-p.lastMember <= int64(p.ChunkSize/8) }

func (p *plan) noteSaving(j *job, bytes int) {
	if j.saved += bytes; p.Saved != nil {
		p.Saved.Add(int64(bytes))
	}
}

func (p *plan) wholeMembers() bool { return p.shortMembers }

// jobsWanted counts one job for each other worker, one whose chunk the decoder is
// in, and one that is ready for whichever worker is free first.
func (p *plan) jobsWanted() int {
	switch {
	case p.workers < 2 || !p.running || p.onlyMembers && !p.wholeMembers():
		return 0
	case p.wholeMembers():
		return p.workers + 1
	}
	return min(p.workers-1, maxTokenizers) + 2
}

// nextChunkSize is half of the most until the input has proved long, and less if it is
// known to be short.
func (p *plan) nextChunkSize() int {
	size := p.ChunkSize
	if max(p.lastBlock, p.lastMember) < 2*int64(p.Lead) {
		size /= 2
	}
	if p.onlyMembers {
		size /= 4
	}
	if p.wholeMembers() {
		return min(size, p.memberChunk)
	}
	return size
}

// learnFrom takes in how a finished job has done.
func (p *plan) learnFrom(j *job) {
	var packed, plain int64
	for _, m := range j.members {
		packed, plain = packed+int64(m.Size()), plain+int64(len(m.Data))
	}
	if size := int64(p.ChunkSize); plain > 0 {
		fits := min(size*dataPerChunk*packed/plain*7/8, maxGuesses*packed/int64(len(j.members)))
		p.memberChunk = int(min(max(fits, size/64), size))
	}
	switch {
	case !p.running:
	case j.filled < len(j.raw): // the input has ended or failed
		p.running, p.evidence = false, 0
	case j.saved >= j.filled/missShare:
		p.misses, p.needed = 0, p.leastEvidence()
	default:
		if p.misses++; p.misses == maxMisses {
			p.running, p.evidence, p.misses = false, 0, 0
			p.needed = min(2*p.needed, maxEvidence*int64(p.ChunkSize))
		}
	}
}
