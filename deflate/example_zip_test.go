package deflate_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"log"

	"github.com/gzx/gzx/deflate"
)

// archive/zip takes other implementations of its methods.
func Example_zip() {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	w.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) {
		return deflate.NewWriter(out, deflate.MaxCompression)
	})
	file, err := w.Create("note.txt")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Fprint(file, "zip, zip, zip")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := zip.NewReader(bytes.NewReader(archive.Bytes()), int64(archive.Len()))
	if err != nil {
		log.Fatal(err)
	}
	r.RegisterDecompressor(zip.Deflate, deflate.NewReader)
	text, err := fs.ReadFile(r, "note.txt")
	fmt.Println(string(text), err)
	// Output: zip, zip, zip <nil>
}
