package main

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// goKinds are kinds of data that every Go installation has. Each is the files
// under a folder whose names end in one of some ways, joined in order.
var goKinds = []struct {
	name, folder string
	endings      []string
	unpack       func([]byte) []byte
}{
	{name: "source", folder: "src/net", endings: []string{".go"}},
	{name: "generated", folder: "src/cmd/compile/internal/ssa", endings: []string{"opGen.go"}},
	{name: "table", folder: "api", endings: []string{".txt"}},
	{name: "program", folder: "bin", endings: []string{"gofmt", "gofmt.exe"}},
	{name: "prose", folder: "src/testdata", endings: []string{".txt"}},
	{name: "digits", folder: "src/compress/testdata", endings: []string{"e.txt", "pi.txt"}},
	{name: "packed", folder: "src", endings: []string{".gz", ".bz2", ".zst", ".zip", ".jpeg", ".gif"}},
	{name: "pictures", folder: "src/image", endings: []string{".png"}, unpack: pngRows},
}

const goKindSize = 3 << 20

// goFiles gathers goKinds from the Go installation. One that it lacks, as a
// packaged Go may, is left out.
func goFiles() (files []file, err error) {
	var root bytes.Buffer
	if err := execute(&root, "go", "env", "GOROOT"); err != nil {
		return nil, fmt.Errorf("finding the Go installation: %w", err)
	}
	for _, kind := range goKinds {
		var data []byte
		folder := os.DirFS(filepath.Join(strings.TrimSpace(root.String()), kind.folder))
		_ = fs.WalkDir(folder, ".", func(path string, _ fs.DirEntry, _ error) error {
			for _, ending := range kind.endings {
				if strings.HasSuffix(path, ending) && len(data) < goKindSize {
					content, _ := fs.ReadFile(folder, path)
					if kind.unpack != nil {
						content = kind.unpack(content)
					}
					data = append(data, content...)
				}
			}
			return nil
		})
		if len(data) > 0 {
			files = append(files, file{kind.name, data[:min(len(data), goKindSize)]})
		}
	}
	return files, nil
}

// pngRows returns what a PNG's DEFLATE stream holds, as far as that is sound.
func pngRows(png []byte) []byte {
	const signatureSize, chunkOverhead = 8, 12
	var stream []byte
	for rest := png[min(len(png), signatureSize):]; len(rest) >= chunkOverhead; {
		size := int(min(binary.BigEndian.Uint32(rest), uint32(len(rest)-chunkOverhead)))
		if string(rest[4:8]) == "IDAT" {
			stream = append(stream, rest[8:8+size]...)
		}
		rest = rest[chunkOverhead+size:]
	}
	r, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		return nil
	}
	rows, _ := io.ReadAll(r)
	return rows
}
