package source

import (
	"bytes"
	"compress/gzip"
	"io"
	"slices"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/internal/testkit/sample"
)

func TestBlocksAreOfTheTypeAsked(t *testing.T) {
	for _, data := range [][]byte{nil, []byte("a"), slices.Concat(sample.Log(30_000, 1), sample.Random(40_000, 1))} {
		for kind := range deflate.Dynamic + 1 {
			var file bytes.Buffer
			if err := Compress(&file, bytes.NewReader(data), Settings{Level: 1, Block: kind.String()}); err != nil {
				t.Fatal(err)
			}
			for f, err := range Read(bytes.NewReader(file.Bytes()), Gzip) {
				if err != nil || f.Kind == inspect.BlockType && f.Value != int64(kind) {
					t.Fatalf("%v: %v, %v", kind, f, err)
				}
			}
			r, err := gzip.NewReader(&file)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, data) {
				t.Errorf("%v: %d bytes came back as %d, %v", kind, len(data), len(got), err)
			}
		}
	}
}
