//go:build unix

package guard

import (
	"os"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Copy returns a copy of items, with no spare capacity, that lasts until the end
// of the test. T must hold no pointers.
func Copy[T any](t testing.TB, side Side, items []T) []T {
	t.Helper()
	if len(items) == 0 {
		return nil
	}
	page, size := os.Getpagesize(), len(items)*int(unsafe.Sizeof(items[0]))
	inner := (size + page - 1) / page * page
	region, err := unix.Mmap(-1, 0, inner+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := unix.Munmap(region); err != nil {
			t.Error(err)
		}
	})
	if err := unix.Mprotect(region[page:][:inner], unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	start := page
	if side == Back {
		start += inner - size
	}
	guarded := unsafe.Slice((*T)(unsafe.Pointer(&region[start])), len(items))
	copy(guarded, items)
	return guarded
}
