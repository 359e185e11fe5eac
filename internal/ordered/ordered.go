// Package ordered runs jobs on other goroutines and hands them back in the order
// in which they were started. Each goroutine lives for one job, so a Queue that
// is dropped leaves none behind.
package ordered

// MaxWorkers bounds what a careless number of workers can cost.
const MaxWorkers = 1024

// A Queue is a ring of reusable jobs. One goroutine drives it.
type Queue[Job any] struct {
	run     func(*Job)
	permits chan struct{}
	slots   []*slot[Job]
	oldest  int
	running int
}

type slot[Job any] struct {
	job  Job
	run  func() // made once, so that starting a goroutine allocates nothing
	done chan struct{}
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
	return &Queue[Job]{run: run, permits: make(chan struct{}, workers), slots: make([]*slot[Job], size)}
}

// BeginWork waits until fewer jobs are computing than there are workers. A job
// calls it after any waiting of its own, and EndWork when it is done.
func (q *Queue[Job]) BeginWork() { q.permits <- struct{}{} }

// EndWork undoes BeginWork.
func (q *Queue[Job]) EndWork() { <-q.permits }

// Len returns how many jobs are started and not collected.
func (q *Queue[Job]) Len() int { return q.running }

// Full reports whether a job has to be collected before Next is called.
func (q *Queue[Job]) Full() bool { return q.running == len(q.slots) }

func (q *Queue[Job]) next() *slot[Job] {
	i := (q.oldest + q.running) % len(q.slots)
	if q.slots[i] == nil {
		s := &slot[Job]{done: make(chan struct{}, 1)}
		s.run = func() {
			q.run(&s.job)
			s.done <- struct{}{}
		}
		q.slots[i] = s
	}
	return q.slots[i]
}

// Next returns the job that Start will start, as its last use left it.
func (q *Queue[Job]) Next() *Job { return &q.next().job }

// Start starts the job that Next returns.
func (q *Queue[Job]) Start() {
	s := q.next()
	q.running++
	if len(q.slots) == 1 {
		s.run()
	} else {
		go s.run()
	}
}

// Collect waits for the oldest job and returns it. Next may return it again.
func (q *Queue[Job]) Collect() *Job {
	s := q.slots[q.oldest]
	<-s.done
	q.oldest, q.running = (q.oldest+1)%len(q.slots), q.running-1
	return &s.job
}

// Drain waits for all the jobs and drops their results.
func (q *Queue[Job]) Drain() {
	for q.running > 0 {
		q.Collect()
	}
}
