package huffman

import (
	"fmt"
	"math"
	"math/bits"
)

// Adaptive describes a code that is learned from the message as it goes by.
// Writer and reader count the same symbols and rebuild the same code at the
// same moments, so one pass is enough and no table is sent.
//
// A rebuild takes time in proportion to the number of different symbols seen so
// far. With a large alphabet, choose a large Interval.
//
// # Stream format, version 1
//
//	4 bytes  "HUF" and the version, 1
//	4 bytes  Size
//	4 bytes  Interval
//	...      codewords, packed as by Encode, then zeros to fill the last byte
//	4 bytes  the CRC-32 (as in gzip) of all the bytes before
//
// Numbers are stored most significant bit first. The code is over a list of
// slots, each with a count. Slot 0 ends the message and slot 1 is an escape;
// both start with a count of 1. Each symbol is given the next slot when it
// first occurs, which adds 1 to the escape's count, and every occurrence adds 1
// to the symbol's own.
//
// The code is [Canonical] of [Lengths] of the slots' counts, with [NoLimit]:
// slots are ordered by count and then by number, and are merged before a merged
// node of the same weight. It is built at the start and after every Interval
// symbols. A symbol whose slot is in the current code is sent as that codeword.
// Any other is sent as the escape and then its number, in as many bits as
// Size-1 has.
type Adaptive struct {
	Size     int // the symbols are 0 to Size-1
	Interval int // how many symbols pass between rebuilds
}

const (
	adaptiveMagic      = "HUF"
	adaptiveVersion    = 1
	adaptiveHeaderSize = 12

	endSlot, escapeSlot = 0, 1
)

func (a Adaptive) check() error {
	if min(a.Size, a.Interval) < 1 || max(a.Size, a.Interval) > math.MaxInt32 {
		return fmt.Errorf("alphabet size %d and interval %d must be between 1 and %d", a.Size, a.Interval, math.MaxInt32)
	}
	return nil
}

// escapedBits is the width of a symbol's number after an escape.
func (a Adaptive) escapedBits() uint8 { return uint8(bits.Len(uint(a.Size - 1))) }

// A model is what writer and reader both know about the message so far.
type model struct {
	Adaptive
	slots   map[int]int // by symbol
	symbols []int       // by slot
	counts  []uint64    // by slot
	lengths []uint8     // the current code, which lacks the newest slots
	age     int         // symbols since it was built
	builder Builder
}

func newModel(a Adaptive) model {
	return model{
		Adaptive: a,
		slots:    map[int]int{},
		symbols:  []int{endSlot: -1, escapeSlot: -1},
		counts:   []uint64{endSlot: 1, escapeSlot: 1},
		lengths:  []uint8{endSlot: 1, escapeSlot: 1},
	}
}

// slotOf returns the slot whose codeword sends symbol: its own or the escape.
func (m *model) slotOf(symbol int) int {
	if slot, seen := m.slots[symbol]; seen && slot < len(m.lengths) {
		return slot
	}
	return escapeSlot
}

// learn counts symbol, and reports whether that led to a new code.
func (m *model) learn(symbol int) (rebuilt bool, err error) {
	slot, seen := m.slots[symbol]
	if !seen {
		slot = len(m.counts)
		m.slots[symbol] = slot
		m.symbols = append(m.symbols, symbol)
		m.counts = append(m.counts, 0)
		m.counts[escapeSlot]++
	}
	m.counts[slot]++
	if m.age++; m.age < m.Interval {
		return false, nil
	}
	m.age = 0
	return true, m.builder.Lengths(resized(&m.lengths, len(m.counts)), m.counts, NoLimit)
}
