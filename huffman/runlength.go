package huffman

import (
	"encoding/binary"
	"fmt"
)

// The symbols of the code-length alphabet that stand for more than one length
// (RFC 1951 §3.2.7). Symbols 0 to 15 are lengths themselves.
const (
	RepeatPrevious  = 16 // the previous length, 3 to 6 more times
	RepeatZeros     = 17 // 3 to 10 zeros
	RepeatManyZeros = 18 // 11 to 138 zeros
)

// A Run is one entry in the run-length form of a table of code lengths: a
// symbol of the code-length alphabet and the value of its extra bits.
type Run struct {
	Symbol uint8
	Extra  uint8
}

// Count returns how many lengths the run stands for.
func (r Run) Count() int {
	switch r.Symbol {
	case RepeatPrevious, RepeatZeros:
		return 3 + int(r.Extra)
	case RepeatManyZeros:
		return 11 + int(r.Extra)
	}
	return 1
}

// ExtraBits returns the width of the field that holds Extra.
func (r Run) ExtraBits() int {
	switch r.Symbol {
	case RepeatPrevious:
		return 2
	case RepeatZeros:
		return 3
	case RepeatManyZeros:
		return 7
	}
	return 0
}

// AppendRuns appends the run-length form of lengths to dst, always taking the
// longest repeat that fits. The form has no room for a length above 15.
func AppendRuns(dst []Run, lengths []uint8) ([]Run, error) {
	runs := dst
	for start := 0; start < len(lengths); {
		length := lengths[start]
		if length >= RepeatPrevious {
			return dst, fmt.Errorf("huffman: symbol %d has length %d, and the run-length form ends at 15", start, length)
		}
		// Fewer than three alike are never a repeat, and that is most lengths.
		if start+2 >= len(lengths) || (length^lengths[start+1])|(length^lengths[start+2]) != 0 {
			runs = append(runs, Run{Symbol: length})
			start++
			continue
		}
		left := 3
		for eight := uint64(length) * 0x0101010101010101; start+left+8 <= len(lengths) && binary.LittleEndian.Uint64(lengths[start+left:]) == eight; {
			left += 8
		}
		for start+left < len(lengths) && lengths[start+left] == length {
			left++
		}
		start += left

		if length != 0 {
			runs = append(runs, Run{Symbol: length})
			left--
		}
		for left > 0 {
			run := Run{Symbol: length}
			switch {
			case left < 3:
			case length != 0:
				run = Run{RepeatPrevious, uint8(min(left, 6) - 3)}
			case left < 11:
				run = Run{RepeatZeros, uint8(left - 3)}
			default:
				run = Run{RepeatManyZeros, uint8(min(left, 138) - 11)}
			}
			runs = append(runs, run)
			left -= run.Count()
		}
	}
	return runs, nil
}

// ExpandRuns appends the lengths that runs stand for to dst.
func ExpandRuns(dst []uint8, runs []Run) ([]uint8, error) {
	lengths := dst
	for i, run := range runs {
		length := run.Symbol
		switch {
		case run.Symbol > RepeatManyZeros:
			return dst, fmt.Errorf("huffman: run %d has symbol %d, and the code-length alphabet ends at 18", i, run.Symbol)
		case run.Extra>>run.ExtraBits() != 0:
			return dst, fmt.Errorf("huffman: run %d has extra value %d, too large for %d bits", i, run.Extra, run.ExtraBits())
		case run.Symbol > RepeatPrevious:
			length = 0
		case run.Symbol == RepeatPrevious:
			if i == 0 {
				return dst, fmt.Errorf("huffman: run 0 repeats the previous length, and there is none")
			}
			length = lengths[len(lengths)-1]
		}
		for range run.Count() {
			lengths = append(lengths, length)
		}
	}
	return lengths, nil
}
