// Package adler computes Adler-32 (RFC 1950 §8.2), fast enough that zlib streams
// cost little more than raw ones.
//
// The checksum is two sums modulo 65521. The first adds up the bytes. The second
// adds up the first after every byte, so it counts the last byte once, the one
// before it twice, and so on. Neither needs the bytes in order, so many are
// taken at once.
package adler

import (
	"encoding/binary"

	"github.com/gzx/gzx/internal/kernel"
)

// Initial is the checksum of no data.
const Initial uint32 = 1

const (
	modulus = 65521
	// maxPiece keeps the kernels' 32-bit lanes from overflowing, and bounds the
	// work of one call.
	maxPiece = 64 << 10
)

// Checksum returns the checksum of data.
func Checksum(data []byte) uint32 { return Update(Initial, data) }

// Update returns the checksum of some bytes followed by data, given that of
// those bytes.
func Update(checksum uint32, data []byte) uint32 { return update(checksum, nil, data) }

// Copy is Update that also copies data to dst, in the same pass. dst must be at
// least as long, and must not overlap data.
func Copy(checksum uint32, dst, data []byte) uint32 {
	return update(checksum, dst[:len(data):len(dst)], data)
}

// Repeat is Update for n copies of b.
func Repeat(checksum uint32, b byte, n int) uint32 {
	count := uint64(n % modulus) // that many more leave both sums as they were
	return extend(checksum, int(count), count*uint64(b), count*(count+1)/2*uint64(b))
}

// update copies data to dst, unless that is empty.
func update(checksum uint32, dst, data []byte) uint32 {
	for len(data) > 0 {
		n := min(len(data), maxPiece)
		var plain, weighted uint64
		if hasKernel && kernel.Enabled && n >= kernelRow {
			n, plain, weighted = sumsKernel(dst, data[:n])
		} else {
			copy(dst, data[:n])
			plain, weighted = sums(data[:n])
		}
		checksum, dst, data = extend(checksum, n, plain, weighted), dst[min(n, len(dst)):], data[n:]
	}
	return checksum
}

// extend adds to a checksum the sums of n more bytes.
func extend(checksum uint32, n int, plain, weighted uint64) uint32 {
	first, second := uint64(checksum&0xffff), uint64(checksum>>16)
	return uint32((second+uint64(n)*first+weighted)%modulus<<16 | (first+plain)%modulus)
}

// sums returns the sum of the bytes, and the sum of each times its place from
// the end. It is the twin of sumsKernel, and uses a word as four 16-bit lanes.
func sums(data []byte) (plain, weighted uint64) {
	const (
		group     = 128 // bytes; with more, a lane of earlier would overflow
		lowBytes  = 0x00ff_00ff_00ff_00ff
		lowHalves = 0x0000_ffff_0000_ffff
	)
	for ; len(data) >= group; data = data[group:] {
		var pairs, odds, earlier uint64
		add := func(word []byte) {
			w := binary.LittleEndian.Uint64(word)
			odd := w >> 8 & lowBytes
			earlier, pairs, odds = earlier+pairs, pairs+w&lowBytes+odd, odds+odd
		}
		for words := data[:group]; len(words) >= 32; words = words[32:] {
			add(words)
			add(words[8:])
			add(words[16:])
			add(words[24:])
		}
		earlier = earlier&lowHalves + earlier>>16&lowHalves
		total, withinWords := addLanes(pairs, odds)
		weighted += group*plain + 8*uint64(uint32(earlier+earlier>>32)) + withinWords
		plain += total
	}
	for ; len(data) >= 8; data = data[8:] {
		w := binary.LittleEndian.Uint64(data)
		odds := w >> 8 & lowBytes
		total, withinWord := addLanes(w&lowBytes+odds, odds)
		plain, weighted = plain+total, weighted+8*plain+withinWord
	}
	for _, b := range data {
		plain += uint64(b)
		weighted += plain
	}
	return plain, weighted
}

// addLanes returns the two sums of a word, given its bytes added up in pairs,
// and the second of each pair.
func addLanes(pairs, odds uint64) (plain, weighted uint64) {
	const (
		// Multiplying by one of these leaves a sum of the lanes in the top one.
		evenly  = 0x0001_0001_0001_0001
		byPlace = 0x0003_0002_0001_0000 // the first lane three times, the last not at all
	)
	plain = pairs * evenly >> 48
	return plain, 2*(pairs*byPlace>>48+plain) - odds*evenly>>48
}
