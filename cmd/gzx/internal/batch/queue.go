package batch

import (
	"io"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/gzx/gzx/cmd/gzx/internal/codec"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/cmd/gzx/internal/safefile"
)

const (
	// How far workers may get ahead, so that one slow file does not idle them.
	// Each waiting job holds two open files, or else a spool.
	filesPerWorker  = 8
	spoolsPerWorker = 2
	maxQueue        = 256

	// spoolSize is how much a job may gather for standard output before its turn.
	spoolSize = 1 << 20

	// A file with this much for each core, or maxSmallFile in all, is not small:
	// where its work can be split, that is better than giving it to one worker.
	bytesPerWorker = 256 << 10
	maxSmallFile   = 8 << 20
)

// A queue holds the jobs that wait for their turn, oldest first.
type queue struct {
	jobs      []*job
	work      chan *job // to the workers; nil until they are started
	abandoned bool      // nothing more is prepared ahead
	spare     [][]byte  // buffers for spools
}

// A ticket is a job's place in the queue.
type ticket struct {
	turn     chan struct{} // closed when all earlier jobs are over
	prepared chan struct{} // closed when no worker has the job
	spool    []byte
}

// add takes the next request, and finishes as many earlier ones as it must.
func (b *batch) add(r request) {
	cfg, q := b.cfg, &b.queue
	alone := len(cfg.Operands) == 1 && !r.found
	if alone || cfg.Workers == 1 || cfg.Action == options.Explain || q.abandoned {
		if b.finishAll(); !b.stopped {
			b.runNow(r)
		}
		return
	}
	if q.work == nil {
		b.startWorkers()
	}
	for len(q.jobs) == cap(q.work) && !b.stopped {
		b.finishOldest()
	}
	if b.stopped {
		return
	}
	j := &job{batch: b, request: r, ticket: &ticket{turn: make(chan struct{}), prepared: make(chan struct{})}}
	if last := len(q.spare) - 1; last >= 0 {
		j.ticket.spool, q.spare = q.spare[last], q.spare[:last]
	}
	q.jobs = append(q.jobs, j)
	if r.regular && !q.abandoned {
		q.work <- j
	} else { // merely opening a pipe or a device can have effects
		j.err = errNotYet
		close(j.ticket.prepared)
	}
}

// collectEagerly is for work that leaves much garbage. Most of the heap is buffers
// that live as long as the process, and by default garbage may double it. The change
// waits for the first collection, since any sooner would find next to nothing.
var collectEagerly = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		garbage := new(*byte) // whose cleanup that collection sets off
		runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, 30)
	}
})

func (b *batch) startWorkers() {
	collectEagerly()
	depth := filesPerWorker
	if b.cfg.Stdout {
		depth = spoolsPerWorker
	}
	work := make(chan *job, min(depth*b.cfg.Workers, maxQueue))
	b.queue.work = work
	for range min(b.cfg.Workers, maxQueue) {
		go func() {
			coder := codec.New(b.cfg, 1)
			for j := range work {
				if j.err = j.prepare(coder); !j.toFile() {
					j.closeInput() // otherwise it stays open, so that no new file can pass for it
				}
				close(j.ticket.prepared)
			}
		}()
	}
}

// small reports whether one worker should have all of a file of this size.
func (b *batch) small(size int64) bool {
	return size <= min(int64(b.cfg.Workers)*bytesPerWorker, maxSmallFile)
}

func (b *batch) finishAll() {
	for len(b.queue.jobs) > 0 && !b.stopped {
		b.finishOldest()
	}
}

// finishIn finishes jobs until none is left that could change the directory dir.
func (b *batch) finishIn(dir fs.FileInfo) {
	for b.cfg.WritesFiles() && slices.ContainsFunc(b.queue.jobs, func(j *job) bool { return os.SameFile(j.dir, dir) }) {
		b.finishOldest()
	}
}

func (b *batch) finishOldest() {
	q := &b.queue
	j := q.jobs[0]
	q.jobs = slices.Delete(q.jobs, 0, 1)
	close(j.ticket.turn)
	<-j.ticket.prepared
	if j.holds() {
		if err := j.ticket.flush(); err != nil {
			j.err = blame(stdoutName, err)
		}
		j.ticket.spool, q.spare = nil, append(q.spare, j.ticket.spool[:0])
		j.ticket = nil
		b.conclude(j)
		return
	}
	q.spare = append(q.spare, j.ticket.spool[:0])
	j.release()
	j.uncount()
	b.runNow(j.request)
}

// holds reports whether preparing j now would give what preparing it ahead did.
// Whether its output's name is free is found out by the commit itself.
func (j *job) holds() bool {
	if !j.toFile() {
		return j.err != errNotYet // a run that writes no files changes no input
	}
	// A refusal or a failure may be down to an earlier job's not being done yet.
	return j.err == nil && safefile.Unchanged(j.path, j.info)
}

// abandon throws away what was prepared ahead, to free its space and open files,
// and reports whether there was any.
func (q *queue) abandon() bool {
	if q.abandoned || len(q.jobs) == 0 {
		return false
	}
	q.abandoned = true
	for _, j := range q.jobs {
		<-j.ticket.prepared
		j.release()
		j.err = errNotYet
	}
	return true
}

// Write gathers output, and once the spool is full waits for the turn to write.
func (t *ticket) Write(p []byte) (int, error) {
	select {
	case <-t.turn:
	default:
		if need := len(t.spool) + len(p); need <= spoolSize {
			if need > cap(t.spool) { // two sizes, so that growing leaves little garbage
				size := spoolSize / 16
				if need > size {
					size = spoolSize
				}
				t.spool = append(make([]byte, 0, size), t.spool...)
			}
			t.spool = append(t.spool, p...)
			return len(p), nil
		}
		<-t.turn
	}
	if err := t.flush(); err != nil {
		return 0, err
	}
	return os.Stdout.Write(p)
}

func (t *ticket) flush() (err error) {
	if len(t.spool) > 0 {
		_, err = os.Stdout.Write(t.spool)
		t.spool = t.spool[:0]
	}
	return err
}

// stdoutWriter returns j's way to standard output, or to the file that -o puts in its place.
func (j *job) stdoutWriter() io.Writer {
	if j.output != nil {
		return blamingWriter{j.output, j.target}
	}
	if j.ticket != nil {
		return blamingWriter{j.ticket, stdoutName}
	}
	return blamingWriter{os.Stdout, stdoutName}
}
