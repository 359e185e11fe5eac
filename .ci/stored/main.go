// Command stored writes or reads the formats that gzx keeps for good:
//
//	stored write|read FOLDER
//
// .ci/promises builds it from a release to write, and from the present code to read.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/huffman"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: stored write|read FOLDER")
	}
	must(0, os.Chdir(os.Args[2]))
	var data []byte
	for i := range 100_000 {
		data = fmt.Appendf(data, "%d squared is %d\n", i, int64(i)*int64(i))
	}
	if os.Args[1] == "write" {
		writeIndexed(data)
		writeAdaptive(data[:adaptiveSize])
	} else if err := errors.Join(
		readIndexed(data, "members.gz", "default.gzx", gzipx.Open),
		readIndexed(data, "members.gz", "close.gzx", gzipx.Open),
		readIndexed(data, "blocks.gz", "blocks.gzi", gzipx.OpenGZI),
		readAdaptive(data[:adaptiveSize]),
	); err != nil {
		log.Fatal(err)
	}
}

const adaptiveSize = 100_000

func writeIndexed(data []byte) {
	members := must(gzipx.Compress(nil, data[:len(data)/3], 1))
	members = must(gzipx.Compress(members, data[len(data)/3:], 6))
	save("members.gz", members)
	for name, spacing := range map[string]int{"default.gzx": 0, "close.gzx": 4 << 10} {
		var index bytes.Buffer
		must(0, gzipx.WriteIndex(&index, bytes.NewReader(members), spacing))
		save(name, index.Bytes())
	}

	var blocks, index bytes.Buffer
	w := must(gzipx.NewBGZFWriter(&blocks, 1, gzipx.Options{}))
	must(w.Write(data))
	must(0, w.Close())
	save("blocks.gz", blocks.Bytes())
	must(0, gzipx.WriteGZI(&index, &blocks))
	save("blocks.gzi", index.Bytes())
}

type opener func(file, index gzipx.SizedReaderAt, opts gzipx.Options) (*gzipx.File, error)

func readIndexed(data []byte, file, index string, open opener) error {
	f, err := open(load(file), load(index), gzipx.Options{})
	// Backwards, so that each span has to be started from its own checkpoint.
	piece := make([]byte, 5000)
	for at := len(data) - len(piece); at >= 0 && err == nil; at -= 3 * len(piece) {
		if _, err = f.ReadAt(piece, int64(at)); err == nil || err == io.EOF {
			err = compare(piece, data[at:][:len(piece)])
		}
	}
	var all bytes.Buffer
	if err == nil {
		_, err = f.WriteTo(&all)
	}
	return verdict(index, err, all.Bytes(), data)
}

func writeAdaptive(data []byte) {
	var stream bytes.Buffer
	w := must(huffman.NewAdaptiveWriter(&stream, huffman.Adaptive{Size: 256, Interval: 500}))
	for _, b := range data {
		must(0, w.WriteSymbol(int(b)))
	}
	must(0, w.Close())
	save("adaptive", stream.Bytes())
}

func readAdaptive(data []byte) error {
	var got []byte
	r, err := huffman.NewAdaptiveReader(load("adaptive"))
	for symbol := 0; err == nil; {
		if symbol, err = r.ReadSymbol(); err == io.EOF {
			return verdict("adaptive", nil, got, data)
		}
		got = append(got, byte(symbol))
	}
	return verdict("adaptive", err, got, data)
}

func compare(got, want []byte) error {
	if !bytes.Equal(got, want) {
		return errors.New("wrong data")
	}
	return nil
}

// verdict names the file in err, or else in any difference between got and want.
func verdict(name string, err error, got, want []byte) error {
	if err == nil {
		err = compare(got, want)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

func save(name string, data []byte) { must(0, os.WriteFile(name, data, 0o666)) }

func load(name string) *bytes.Reader { return bytes.NewReader(must(os.ReadFile(name))) }

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
