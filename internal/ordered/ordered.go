// Package ordered runs jobs on other goroutines and hands them back in the order
// in which they were started. Each goroutine lives for one job, so a Queue that
// is dropped leaves none behind.
package ordered

import (
	"runtime"
	"slices"
)

// MaxWorkers bounds what a careless number of workers can cost.
const MaxWorkers = 1024

// A Queue holds reusable jobs, no more of them than were ever needed at once.
// One goroutine drives it.
type Queue[Job any] struct {
	run     func(*Job)
	permits chan struct{}
	size    int // the most jobs that may be started and not collected

	next    *slot[Job]
	started []*slot[Job] // oldest first
	spare   []*slot[Job] // reused in the order in which they were collected
}

type slot[Job any] struct {
	job  Job
	run  func() // made once, so that starting a goroutine allocates nothing
	done chan outcome
}

// An outcome is how a job ended. With neither field set, it called runtime.Goexit.
type outcome struct {
	returned bool
	panicked any
}

// New returns a Queue that calls run on each job. It holds two jobs per worker,
// so that a slow one does not leave the others idle. With fewer than two
// workers, Start itself runs the job.
func New[Job any](workers int, run func(*Job)) *Queue[Job] {
	workers = min(max(workers, 1), MaxWorkers)
	size := 2 * workers
	if workers == 1 {
		size = 1
	}
	return &Queue[Job]{run: run, permits: make(chan struct{}, workers), size: size}
}

// BeginWork waits until fewer jobs are computing than there are workers. A job
// calls it after any waiting of its own, and defers EndWork.
func (q *Queue[Job]) BeginWork() { q.permits <- struct{}{} }

// EndWork undoes BeginWork.
func (q *Queue[Job]) EndWork() { <-q.permits }

// Len returns how many jobs are started and not collected.
func (q *Queue[Job]) Len() int { return len(q.started) }

// Full reports whether a job has to be collected before Next is called.
func (q *Queue[Job]) Full() bool { return len(q.started) == q.size }

// Ready reports whether Collect has a job to return without waiting.
func (q *Queue[Job]) Ready() bool { return len(q.started) > 0 && len(q.started[0].done) > 0 }

// Next returns the job that Start will start, as its last use left it.
func (q *Queue[Job]) Next() *Job {
	if q.next == nil && len(q.spare) > 0 {
		q.next = q.spare[0]
		q.spare = slices.Delete(q.spare, 0, 1)
	} else if q.next == nil {
		q.next = q.newSlot()
	}
	return &q.next.job
}

func (q *Queue[Job]) newSlot() *slot[Job] {
	s := &slot[Job]{done: make(chan outcome, 1)}
	s.run = func() {
		returned := false
		defer func() { s.done <- outcome{returned, recover()} }()
		q.run(&s.job)
		returned = true
	}
	return s
}

// Start starts the job that Next returns.
func (q *Queue[Job]) Start() {
	if job := q.Next(); q.size == 1 {
		q.run(job)
		q.next.done <- outcome{returned: true}
	} else {
		go q.next.run()
	}
	q.started, q.next = append(q.started, q.next), nil
}

// Collect waits for the oldest job and returns it. Next may return it again.
// If the job panicked or called runtime.Goexit, Collect does the same, as if the
// job had run in the caller's goroutine.
func (q *Queue[Job]) Collect() *Job {
	job, end := q.wait()
	if end.panicked != nil {
		panic(end.panicked)
	}
	if !end.returned {
		runtime.Goexit()
	}
	return job
}

// Drain waits for all the jobs and drops their results, panics included: one
// worker would not have begun them.
func (q *Queue[Job]) Drain() {
	for len(q.started) > 0 {
		q.wait()
	}
}

func (q *Queue[Job]) wait() (*Job, outcome) {
	s := q.started[0]
	end := <-s.done
	q.started, q.spare = slices.Delete(q.started, 0, 1), append(q.spare, s)
	return &s.job, end
}
