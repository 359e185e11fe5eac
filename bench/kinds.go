package main

import (
	"fmt"
	"math"
	"slices"
)

// A total hides a kind of data that loses, so each file is also compared on its own.
const (
	// On one file, "no larger" allows this much.
	sizeTolerance = 1.005
	// A peer that leaves more than gaveUpPercent of a file, where gzx's level 1
	// leaves less than compressiblePercent, has not tried, and does not count.
	gaveUpPercent, compressiblePercent = 97, 93
)

var (
	equalSizePeers = []string{"klauspost 1", "klauspost 6", "libdeflate 1", "libdeflate 6", "libdeflate 9", "ISA-L 1"}
	bestCDecoders  = []string{"libdeflate", "ISA-L"}
)

// onFile returns the results as if the i-th file had been the only one.
func onFile(results []result, i int) (single []result) {
	for _, r := range results {
		s := r.files[i]
		s.name = r.name
		single = append(single, result{score: s})
	}
	return single
}

// named returns the fastest result that has one of the names, if there is any.
func named(results []result, names ...string) (result, bool) {
	if found := where(results, func(r result) bool { return slices.Contains(names, r.name) }); len(found) > 0 {
		return fastest(found), true
	}
	return result{}, false
}

// speedRatio returns how many times as fast as the peers ours is, or 0 if either
// was not measured.
func speedRatio(results []result, ours string, peers ...string) float64 {
	a, okA := named(results, ours)
	b, okB := named(results, peers...)
	if !okA || !okB {
		return 0
	}
	return a.speed() / b.speed()
}

func formatRatio(ratio float64) string {
	if ratio == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f", ratio)
}

// printKinds prints a row for each file, for the sections that have run.
func (b *bench) printKinds() {
	if results := b.results["encode"]; len(results) > 0 {
		b.printEncodingByKind(results)
	}
	if results := b.results["decode"]; len(results) > 0 {
		b.printDecodingByKind(results)
	}
}

func (b *bench) printEncodingByKind(results []result) {
	var rows [][]string
	product, counted := 1.0, 0.0
	for i, f := range b.files {
		single := onFile(results, i)
		row := []string{f.name}
		for _, name := range equalSizePeers {
			row = append(row, equalSizeCell(single, name))
		}
		defaults := speedRatio(single, "gzx 6", "klauspost 6")
		cell := formatRatio(defaults)
		if peer, ok := named(single, "klauspost 6"); ok && gaveUp(single, peer) {
			cell += " (gave up)"
		} else {
			product, counted = product*defaults, counted+1
		}
		rows = append(rows, append(row, cell))
	}
	header := slices.Concat([]string{"file"}, equalSizePeers, []string{"gzx 6 / klauspost 6"})
	mean := make([]string, len(header))
	mean[0], mean[len(mean)-1] = "geometric mean", formatRatio(math.Pow(product, 1/max(counted, 1)))
	b.printTable("Each file: gzx's speed at equal size (and its level), and default against default", header, append(rows, mean))
}

func gaveUp(results []result, peer result) bool {
	level1, ok := named(results, "gzx 1")
	return ok && peer.percent() > gaveUpPercent && level1.percent() < compressiblePercent
}

// equalSizeCell compares a peer with the fastest level that is no larger.
func equalSizeCell(results []result, name string) string {
	levels := where(gzxLevels(results), func(r result) bool { return !isHuffmanOnly(r) })
	peer, ok := named(results, name)
	switch {
	case !ok || len(levels) == 0:
		return ""
	case gaveUp(results, peer):
		return "gave up"
	}
	allowed := peer
	allowed.output = int64(float64(peer.output) * sizeTolerance)
	level, ok := atEqualSize(levels, allowed)
	if !ok {
		return "no level as small"
	}
	return fmt.Sprintf("%.2f (%s)", level.speed()/peer.speed(), level.name[len("gzx "):])
}

func (b *bench) printDecodingByKind(results []result) {
	var rows [][]string
	for i, f := range b.files {
		single := onFile(results, i)
		rows = append(rows, []string{
			f.name,
			formatRatio(speedRatio(single, "gzx Decompress", bestCDecoders...)),
			formatRatio(speedRatio(single, "gzx Reader", bestCDecoders...)),
			formatRatio(speedRatio(single, "gzx Reader", "klauspost")),
			formatRatio(speedRatio(single, "gzx Decompress, zlib", "gzx Decompress")),
			formatRatio(speedRatio(single, "gzx Reader, zlib", "gzx Reader")),
		})
	}
	b.printTable("Each file: gzx's decoding speed; C is the faster of libdeflate and ISA-L",
		[]string{"file", "Decompress / C", "Reader / C", "Reader / klauspost", "Decompress, zlib / raw", "Reader, zlib / raw"}, rows)
}
