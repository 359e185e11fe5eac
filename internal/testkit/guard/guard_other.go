//go:build !unix

package guard

import (
	"slices"
	"testing"
)

// Copy makes a plain copy, with no spare capacity: there is no mmap here.
func Copy[T any](_ testing.TB, _ Side, items []T) []T { return slices.Clip(slices.Clone(items)) }
