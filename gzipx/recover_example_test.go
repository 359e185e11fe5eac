package gzipx_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/gzx/gzx/gzipx"
)

func ExampleRecover() {
	var file []byte
	for _, line := range []string{"one\n", "two\n", "three\n"} {
		var err error
		if file, err = gzipx.Compress(file, []byte(line), gzipx.NoCompression); err != nil {
			log.Fatal(err)
		}
	}
	file[bytes.Index(file, []byte("two"))-1] ^= 0xff // the second member's block header

	var data bytes.Buffer
	err := gzipx.Recover(&data, bytes.NewReader(file), nil, gzipx.Options{}, func(s gzipx.Stretch) {
		fmt.Printf("%d bytes at %d: %v\n", s.Size, s.Offset, s.Condition)
	})
	fmt.Printf("%q\n%v\n", data.Bytes(), err)
	// Output:
	// 4 bytes at 0: checked
	// 4 bytes at 4: lost
	// 6 bytes at 8: checked
	// "one\n????three\n"
	// gzip: the file is damaged
}
