package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A target is a speed that gzx is held to, as a multiple of a peer's.
type target struct {
	work    string
	section string
	gzx     string   // empty: the fastest level whose output is no larger than the peer's
	peers   []string // the fastest of them counts
	floor   float64
	aim     float64 // 0 if there is none
}

func targets(pureGo bool) []target {
	var all []target
	atEqualSize := func(work, section, library string, levels string, floor, aim float64) {
		for level := range strings.FieldsSeq(levels) {
			all = append(all, target{work, section, "", []string{library + " " + level}, floor, aim})
		}
	}
	if pureGo {
		all = []target{{"Reader, -tags purego", "decode", "gzx Reader", []string{"klauspost"}, 2, 2.3}}
		atEqualSize("encode, -tags purego", "encode", "klauspost", "1 2 3 4 5 6 7 8 9", 1.0, 1.2)
		return all
	}
	all = []target{
		{"Decompress", "decode", "gzx Decompress", bestCDecoders, 1.0, 1.2},
		{"Reader", "decode", "gzx Reader", bestCDecoders, 0.9, 1.1},
		{"Reader", "decode", "gzx Reader", []string{"klauspost"}, 2, 0},
		{"encode", "encode", "gzx 6", []string{"compress/flate 6"}, 2, 0},
		{"default against default", "encode", "gzx 6", []string{"klauspost 6"}, 1.15, 1.5},
	}
	atEqualSize("encode", "encode", "klauspost", "Huffman-only 1 2 3 4 5 6 7 8 9", 1.15, 1.5)
	atEqualSize("encode", "encode", "libdeflate", "1 6 9", 1.0, 1.3)
	atEqualSize("encode", "encode", "ISA-L", "1", 0.75, 1.0)
	atEqualSize("encode", "encode", "libdeflate", "12", 0.8, 1.2)
	all = append(all, target{"encode", "encode", "", []string{"zopfli"}, 4, 10})
	atEqualSize("Writer, 1 KiB", "encode1k", "klauspost", "1 6", 1.0, 1.3)
	return append(all,
		target{"Reader, 1 KiB", "decode1k", "gzx Reader", []string{"klauspost"}, 1.5, 2.2},
		target{"command", "commands", "gzx -6", []string{"pigz -6"}, 2.5, 3.5},
		target{"command", "commands", "gzx -d", []string{"igzip -d"}, 1.0, 1.3},
		target{"command", "commands", "gzx --format=bgzf", []string{"bgzip"}, 1.0, 0},
		target{"command", "commands", "gzx -d, BGZF", []string{"bgzip -d"}, 1.0, 0},
	)
}

// printRatios prints a row for each target whose codecs were measured.
func (b *bench) printRatios() {
	var rows [][]string
	for _, t := range targets(isPureGo()) {
		if row := t.row(b.results[t.section]); row != nil {
			rows = append(rows, row)
		}
	}
	b.printTable("gzx against its peers", []string{"work", "peer", "gzx", "size", "speed", "floor", "aim", "floor is"}, rows)
}

func (t target) row(results []result) []string {
	peers := where(results, func(r result) bool { return slices.Contains(t.peers, r.name) })
	ours := where(results, func(r result) bool { return r.name == t.gzx })
	if t.gzx == "" {
		ours = gzxLevels(results)
	}
	if len(peers) == 0 || len(ours) == 0 {
		return nil
	}
	peer := fastest(peers)
	chosen, fair := ours[0], true
	if t.gzx == "" {
		chosen, fair = atEqualSize(ours, peer)
	}

	ratio := chosen.speed() / peer.speed()
	size, aim, outcome := "", "", verdict(ratio >= t.floor)
	if chosen.output != chosen.plain || peer.output != peer.plain { // not decoders
		size = fmt.Sprintf("%+.2f %%", 100*(float64(chosen.output)/float64(peer.output)-1))
	}
	if t.aim != 0 {
		aim = fmt.Sprintf("%.2fx", t.aim)
	}
	if !fair {
		outcome = verdict(false) + ": no level as small"
	}
	return []string{t.work, peer.name, chosen.name, size, fmt.Sprintf("%.2fx", ratio), fmt.Sprintf("%.2fx", t.floor), aim, outcome}
}

// atEqualSize returns the fastest level whose output is no larger than the
// peer's. If there is none it returns the one that comes closest, and false.
func atEqualSize(levels []result, peer result) (result, bool) {
	if small := where(levels, func(r result) bool { return r.output <= peer.output }); len(small) > 0 {
		return fastest(small), true
	}
	return slices.MinFunc(levels, func(a, b result) int { return cmp.Compare(a.output, b.output) }), false
}

func fastest(results []result) result {
	return slices.MaxFunc(results, func(a, b result) int { return cmp.Compare(a.speed(), b.speed()) })
}

func gzxLevels(results []result) []result {
	return where(results, func(r result) bool { return strings.HasPrefix(r.name, "gzx ") })
}

func isHuffmanOnly(r result) bool { return strings.HasSuffix(r.name, " Huffman-only") }

func where(results []result, keep func(result) bool) []result {
	return slices.DeleteFunc(slices.Clone(results), func(r result) bool { return !keep(r) })
}
