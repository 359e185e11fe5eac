package gzipx_test

import (
	"archive/tar"
	"bytes"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/gzx/gzx/gzipx"
)

func Example() {
	var file bytes.Buffer
	w := gzipx.NewWriter(&file)
	w.Name = "greeting.txt"
	fmt.Fprintln(w, "hello, hello, hello")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := gzipx.NewReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(r.Name, ": ")
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output: greeting.txt: hello, hello, hello
}

// archive/tar seeks over the files that it skips if its input can. With an index,
// only the spans that hold a header or the wanted file are decoded.
func ExampleOpen() {
	var archive bytes.Buffer
	gz := gzipx.NewWriter(&archive)
	tw := tar.NewWriter(gz)
	for _, file := range [][2]string{{"huge.log", strings.Repeat("nothing to see\n", 1<<20)}, {"README", "read me\n"}} {
		tw.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1]))})
		io.WriteString(tw, file[1])
	}
	tw.Close()
	gz.Close()

	// For files on disk, use io.NewSectionReader(f, 0, size).
	tarGz := bytes.NewReader(archive.Bytes())
	var index bytes.Buffer
	if err := gzipx.WriteIndex(&index, tarGz, 1<<20); err != nil {
		log.Fatal(err)
	}
	f, err := gzipx.Open(tarGz, bytes.NewReader(index.Bytes()), gzipx.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for tr := tar.NewReader(f); ; {
		header, err := tr.Next()
		if err != nil {
			log.Fatal(err)
		}
		if header.Name == "README" {
			io.Copy(os.Stdout, tr)
			break
		}
	}
	// Output: read me
}

func ExampleBGZFWriter() {
	var file, index bytes.Buffer
	w, err := gzipx.NewBGZFWriter(&file, gzipx.BestSpeed, gzipx.Options{Workers: 4})
	if err != nil {
		log.Fatal(err)
	}
	for line := range 50_000 {
		fmt.Fprintf(w, "%09d\n", line)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	if err := gzipx.WriteGZI(&index, bytes.NewReader(file.Bytes())); err != nil {
		log.Fatal(err)
	}
	f, err := gzipx.OpenGZI(bytes.NewReader(file.Bytes()), bytes.NewReader(index.Bytes()), gzipx.Options{})
	if err != nil {
		log.Fatal(err)
	}
	io.Copy(os.Stdout, io.NewSectionReader(f, 10*31_415, 10))
	// Output: 000031415
}
