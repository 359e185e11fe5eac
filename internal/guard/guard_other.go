//go:build !unix

package guard

import "testing"

// Copy skips the test: it needs mmap.
func Copy[T any](t testing.TB, _ Side, _ []T) []T {
	t.Skip("needs mmap")
	return nil
}
