package main

import (
	"bytes"
	"fmt"
	"os"
	"slices"

	"github.com/gzx/gzx/internal/testkit/sample"
)

// The sizes of the pieces into which files are cut.
const (
	wholeFile   = maxFileSize
	messageSize = 1 << 10
)

func encodeJobs(files []file, pieceSize int) (jobs []job) {
	for _, f := range files {
		pieces := slices.Collect(slices.Chunk(f.data, pieceSize))
		jobs = append(jobs, job{f.name, pieces, pieces})
	}
	return jobs
}

func decodeJobs(files []file, pieceSize int) ([]job, error) {
	jobs := encodeJobs(files, pieceSize)
	encode := zlibEncoder(6)
	for i, j := range jobs {
		var streams [][]byte
		room := roomFor(j)
		for _, plain := range j.plain {
			if err := encode(plain, room, func(stream []byte) { streams = append(streams, bytes.Clone(stream)) }); err != nil {
				return nil, err
			}
		}
		jobs[i].inputs = streams
	}
	return jobs, nil
}

func (b *bench) decode() error {
	return b.raceDecoders("decode", "Decoders", wholeFile)
}

func (b *bench) decodeMessages() error {
	return b.raceDecoders("decode1k", "Decoders on 1 KiB messages", messageSize)
}

func (b *bench) raceDecoders(section, title string, pieceSize int) error {
	jobs, err := decodeJobs(b.files, pieceSize)
	if err != nil {
		return err
	}
	results, err := b.race(decoders(), jobs, checkDecoded)
	b.results[section] = results
	b.printResults(title, results, []string{"decoder", "MB/s"}, func(s score) []string {
		return []string{formatSpeed(s.speed())}
	})
	return err
}

func (b *bench) encode() error {
	results, err := b.race(slices.Concat(
		b.gzxLibrary().at(huffmanOnly, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12),
		flateLibrary.at(1, 6, 9),
		klauspostLibrary.at(huffmanOnly, 1, 2, 3, 4, 5, 6, 7, 8, 9),
		zlibLibrary.at(1, 6, 9),
		isalLibrary.at(1, 3),
		libdeflateLibrary.at(1, 6, 9, 10, 12),
	), encodeJobs(b.files, wholeFile), checkEncoded())
	if err != nil {
		return err
	}
	zopfli, note, err := b.zopfliResult()
	if err != nil {
		return err
	}
	results = append(results, zopfli...)
	b.results["encode"] = results
	b.printEncoders("Encoders", results)
	fmt.Fprint(b.out, note, levelOrderNote(results))
	if b.plot == "" {
		return nil
	}
	svg, err := plot(results, fmt.Sprintf("%d files, %.0f MB, one thread", len(b.files), float64(totalSize(b.files))/1e6))
	if err != nil {
		return err
	}
	return os.WriteFile(b.plot, svg, 0o666)
}

func (b *bench) encodeMessages() error {
	results, err := b.race(slices.Concat(
		b.gzxLibrary().at(1, 2, 3, 4, 5, 6, 7, 8, 9),
		flateLibrary.at(1, 6),
		klauspostLibrary.at(1, 6),
		libdeflateLibrary.at(1, 6),
	), encodeJobs(b.files, messageSize), checkEncoded())
	b.results["encode1k"] = results
	b.printEncoders("Encoders on 1 KiB messages", results)
	return err
}

// noise shows what level 1 makes of data that does not compress, beside text.
func (b *bench) noise() error {
	const size = 8 << 20
	files := []file{{"random bytes", sample.Random(size, 1)}, {"generated text", sample.Text(size, 1)}}
	results, err := b.race(b.gzxLibrary().at(1), encodeJobs(files, wholeFile), checkEncoded())
	var rows [][]string
	for _, r := range results {
		for _, s := range r.files {
			rows = append(rows, append([]string{s.name}, encoderCells(s)...))
		}
	}
	b.printTable("gzx 1 on data that does not compress", encoderHeader("data"), rows)
	return err
}

func (b *bench) printEncoders(title string, results []result) {
	b.printResults(title, results, encoderHeader("encoder"), encoderCells)
}

func encoderHeader(first string) []string { return []string{first, "bytes", "% of input", "MB/s"} }

func encoderCells(s score) []string {
	return []string{fmt.Sprint(s.output), fmt.Sprintf("%.2f", s.percent()), formatSpeed(s.speed())}
}

// levelOrderNote names each gzx level whose output is larger than the one before.
func levelOrderNote(results []result) (note string) {
	levels := gzxLevels(results)
	for i := 1; i < len(levels); i++ {
		if lower, higher := levels[i-1], levels[i]; higher.output > lower.output && !isHuffmanOnly(lower) {
			note += fmt.Sprintf("\nMISSED: %s writes %d bytes more than %s.\n", higher.name, higher.output-lower.output, lower.name)
		}
	}
	return note
}
