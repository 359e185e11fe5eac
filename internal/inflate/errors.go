package inflate

import (
	"compress/flate"
	"fmt"

	"github.com/gzx/gzx/internal/format"
)

// A DataError says where a stream is corrupt and why.
type DataError struct {
	Bit     int64  // where the offending field starts, in bits from the start of the input
	Rule    string // what is wrong with it
	Section string // of RFC 1951
}

func (e *DataError) Error() string {
	return fmt.Sprintf("deflate: corrupt input at byte %d, bit %d: %s (RFC 1951 §%s)", e.Bit/8, e.Bit%8, e.Rule, e.Section)
}

// Unwrap returns the position as a CorruptInputError.
func (e *DataError) Unwrap() error { return CorruptInputError(e.Bit/8 + 1) }

// A CorruptInputError is a byte offset before which the input is corrupt.
type CorruptInputError = flate.CorruptInputError

// fail ends decoding because the field at bit breaks rule.
func (d *decoder) fail(rule format.Rule, bit int64) outcome {
	d.err = &DataError{Bit: bit, Rule: rule.Broken, Section: rule.Section}
	return corrupt
}
