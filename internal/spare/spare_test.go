package spare

import (
	"bytes"
	"testing"
)

func TestHoldKeepsItsDataThroughEverySize(t *testing.T) {
	var b Buffer
	b.Hold([]byte("dropped, kept"), 0)
	b.Hold(b.Bytes[9:], 0)
	for _, size := range sizes {
		for _, need := range []int{size, size + 1, 5} {
			b.Hold(b.Bytes, need-4)
			if !bytes.Equal(b.Bytes, []byte("kept")) || cap(b.Bytes) < need || need == size && cap(b.Bytes) != size {
				t.Fatalf("for %d bytes: %q in room for %d", need, b.Bytes, cap(b.Bytes))
			}
		}
	}
	if b.Hold(nil, 0); cap(b.Bytes) > 0 {
		t.Errorf("nothing takes %d bytes", cap(b.Bytes))
	}
}

func TestSecondReleaseSharesNothing(t *testing.T) {
	var a, b Buffer
	a.Hold([]byte("x"), 0)
	a.Release()
	a.Release()
	a.Hold([]byte("a"), 0)
	if b.Hold([]byte("b"), 0); a.Bytes[0] != 'a' {
		t.Error("two buffers have the same memory")
	}
}
