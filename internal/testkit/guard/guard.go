// Package guard gives tests buffers that lie against unreadable pages, so that
// a kernel which strays by one byte crashes instead of passing.
package guard

// A Side says which end of a buffer touches an unreadable page.
type Side bool

const (
	Front Side = false
	Back  Side = true
)

// Sides lists both.
var Sides = []Side{Front, Back}
