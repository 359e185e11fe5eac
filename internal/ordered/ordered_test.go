package ordered

import (
	"runtime"
	"testing"
)

func TestJobsComeBackInOrder(t *testing.T) {
	for _, workers := range []int{0, 1, 3} {
		q := New(workers, func(n *int) {
			for range *n % 5 {
				runtime.Gosched()
			}
			*n *= 2
		})
		for started, collected := 0, 0; collected < 100; collected++ {
			for ; started < 100 && !q.Full(); started++ {
				*q.Next() = started
				q.Start()
			}
			if got := *q.Collect(); got != 2*collected {
				t.Fatalf("%d workers: job %d gave %d", workers, collected, got)
			}
		}
	}
}

func TestCallerEndsAsItsJobDid(t *testing.T) {
	for _, workers := range []int{1, 3} {
		for want, job := range map[any]func(){"broken": func() { panic("broken") }, nil: runtime.Goexit} {
			ended := make(chan any)
			go func() {
				defer func() { ended <- recover() }()
				q := New(workers, func(*int) { job() })
				defer q.Drain()
				for !q.Full() {
					q.Start()
				}
				q.Collect()
				panic("Collect returned")
			}()
			if got := <-ended; got != want {
				t.Errorf("%d workers: recovered %v, want %v", workers, got, want)
			}
		}
	}
}
