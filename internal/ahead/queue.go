package ahead

import (
	"slices"

	"github.com/gzx/gzx/internal/ordered"
)

// startJobs brings the number of jobs up to what the plan wants.
func (r *Reader) startJobs() {
	wanted := r.plan.jobsWanted()
	if wanted == 0 || r.failed.Load() || r.stopped.Load() || r.Needless != nil && r.Needless() {
		return
	}
	if len(r.started) == 0 && !r.warmUp(wanted) {
		return
	}
	for len(r.started) < wanted {
		j := r.jobs.Next()
		if j.prepare(&r.plan); len(r.started) > 0 {
			j.myTurn = r.started[len(r.started)-1].nextTurn
		}
		r.started = append(r.started, j)
		r.jobs.Start()
	}
}

// warmUp has n jobs get their memory, and reports whether they all have. That can
// take milliseconds, which the decoder spends better than in waiting for a read.
func (r *Reader) warmUp(n int) bool {
	if r.jobs == nil {
		r.jobs = ordered.New(r.plan.workers, r.run)
		r.jobs.BeginWork() // for the decoder
	}
	if r.warm < n {
		for r.warm = n; r.jobs.Len() < n; r.jobs.Start() {
			j := r.jobs.Next()
			j.prepare(&r.plan)
			j.warming = true
		}
	}
	for r.jobs.Ready() || r.plan.Patient && r.jobs.Len() > 0 {
		r.jobs.Collect()
	}
	return r.jobs.Len() == 0
}

func (r *Reader) run(j *job) {
	defer close(j.done)
	if j.equip(); j.warming {
		clear(j.raw)
		return
	}
	j.read(&r.source)
	r.jobs.BeginWork()
	defer r.jobs.EndWork()
	j.guess()
}

// retireJob ends the oldest job, whose bytes are all consumed.
func (r *Reader) retireJob() {
	r.started = slices.Delete(r.started, 0, 1)
	j := r.jobs.Collect()
	if r.plan.learnFrom(j); j.err != nil {
		r.err = j.err
	}
}
