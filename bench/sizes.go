package main

import (
	"bytes"
	"fmt"
	"os/exec"
)

// gzipWrapping is the size of a gzip header without optional fields, and a trailer.
const gzipWrapping = 10 + 8

// sizes compares gzx with GNU gzip at the same level numbers, as raw DEFLATE.
func (b *bench) sizes() error {
	once := *b
	once.rounds = 1
	var rows [][]string
	for _, level := range []int{1, 6, 9} {
		results, err := once.race(b.gzxLibrary().at(level), encodeJobs(b.files, wholeFile), checkEncoded())
		if err != nil {
			return err
		}
		for _, ours := range results {
			var total int64
			for i, f := range b.files {
				packed, err := gnuGzip(f.data, level)
				if err != nil {
					return fmt.Errorf("gzip -%d on %s: %w", level, f.name, err)
				}
				size := int64(len(packed) - gzipWrapping)
				total += size
				if b.perFile {
					rows = append(rows, append(sizeRow(fmt.Sprintf("-%d %s", level, f.name), ours.files[i].output, size), ""))
				}
			}
			rows = append(rows, append(sizeRow(fmt.Sprintf("-%d", level), ours.output, total), verdict(ours.output <= total)))
		}
	}
	b.printTable("Bytes at GNU gzip's levels", []string{"level", "gzx", "GNU gzip", "difference", "no larger"}, rows)
	return nil
}

func sizeRow(name string, ours, theirs int64) []string {
	return []string{name, fmt.Sprint(ours), fmt.Sprint(theirs), fmt.Sprintf("%+.2f %%", 100*(float64(ours)/float64(theirs)-1))}
}

func gnuGzip(data []byte, level int) ([]byte, error) {
	command := exec.Command("gzip", "-n", fmt.Sprintf("-%d", level))
	command.Stdin = bytes.NewReader(data)
	packed, err := command.Output()
	if err != nil {
		return nil, err
	}
	return packed, checkGzipped(packed, data)
}

func checkGzipped(output, plain []byte) error {
	decoded, err := gunzip(output)
	if err != nil {
		return err
	}
	return checkDecoded(decoded, plain)
}
