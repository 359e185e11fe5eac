// Package spare shares memory between streams. A stream takes what a call needs
// and gives it back, and the garbage collector frees what nobody has asked for
// in a while.
package spare

import "sync"

// A Pool holds values that are not in use. The zero value is an empty one.
type Pool[T any] struct{ pool sync.Pool }

// Get returns a value as its last user left it, or a new one.
func (p *Pool[T]) Get() *T {
	for {
		if value, found := p.pool.Get().(*T); !found {
			return new(T)
		} else if value != nil {
			return value
		}
	}
}

// Put gives back a value of about so many bytes, which the caller must not use
// again.
//
// A sync.Pool keeps its first item for one processor alone. That is quickest, and
// short messages notice. But a goroutine that moves to another processor would
// make a second encoder, of many MiB, while the first lay idle. So a nil goes ahead
// of a large value, and takes that place.
func (p *Pool[T]) Put(value *T, bytes int) {
	if bytes > large {
		p.pool.Put((*T)(nil))
	}
	p.pool.Put(value)
}

const large = 64 << 10
