package source

import (
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/lz77"
)

// Settings say how to compress plain data.
type Settings struct {
	Level    int
	Strategy deflate.Strategy
	BGZF     bool
	Block    string // "stored", "fixed" or "dynamic"; empty leaves it to the encoder
}

// Strategies returns the strategies' names, each at the index that is its value.
func Strategies() []string { return []string{"default", "huffman", "rle", "fixed"} }

// String says in words what Compress makes.
func (s Settings) String() string {
	text := "as gzx -n"
	if s.Level != deflate.DefaultCompression {
		text += " -" + strconv.Itoa(s.Level)
	}
	if s.Strategy != deflate.StrategyDefault {
		text += " --strategy=" + Strategies()[s.Strategy]
	}
	if s.BGZF {
		text += " --format=bgzf"
	}
	if text += " would compress it"; s.Block != "" {
		text += ", but in " + s.Block + " blocks"
	}
	return text
}

// Compress writes the gzip file that the command makes of src, with no name or time.
func Compress(dst io.Writer, src io.Reader, s Settings) (err error) {
	if s.Block != "" {
		return compressAsBlocks(dst, src, s)
	}
	var w io.WriteCloser
	if opts := (gzipx.Options{Strategy: s.Strategy}); s.BGZF {
		w, err = gzipx.NewBGZFWriter(dst, s.Level, opts)
	} else {
		var plain *gzipx.Writer
		if plain, err = gzipx.NewWriterOptions(dst, s.Level, opts); err == nil {
			const unix = 3 // which the command writes on every system
			plain.OS, w = unix, plain
		}
	}
	if err == nil {
		_, err = io.Copy(w, src)
	}
	if err != nil {
		return err
	}
	return w.Close()
}

// Compressed returns a reader of what Compress writes. Closing it ends the work.
func Compressed(src io.Reader, s Settings) io.ReadCloser {
	r, w := io.Pipe()
	go func() { w.CloseWithError(Compress(w, src, s)) }()
	return r
}

// compressAsBlocks writes the encoder's own tokens again, in blocks of one type.
func compressAsBlocks(dst io.Writer, src io.Reader, s Settings) error {
	kind := slices.Index([]string{deflate.Stored: "stored", deflate.Fixed: "fixed", deflate.Dynamic: "dynamic"}, s.Block)
	switch {
	case kind < 0:
		return errors.New("unknown block type " + strconv.Quote(s.Block))
	case s.BGZF:
		return errors.New("the block type cannot be chosen for BGZF, whose members must fit 64 KiB")
	}
	s.Block = ""
	file := Compressed(src, s)
	defer file.Close()

	blocks := deflate.NewBlockWriter(dst)
	var tokens []lz77.Token
	for f, err := range inspect.Fields(file, inspect.Gzip, nil) {
		if err != nil {
			return err
		}
		if final := f.Kind == inspect.GzipCRC; final || f.Kind == inspect.BlockFinal && len(tokens) > 0 {
			if err := blocks.WriteBlock(tokens, deflate.BlockType(kind), final); err != nil {
				return err
			}
			tokens = tokens[:0]
		}
		if token, ok := f.Token(); ok {
			tokens = append(tokens, token)
		} else if f.Kind <= inspect.GzipSize {
			if _, err := dst.Write((&Field{Field: f}).Bytes()); err != nil {
				return err
			}
		}
		if f.Kind == inspect.StoredBytes {
			for _, b := range f.Data {
				tokens = append(tokens, lz77.Literal(b))
			}
		}
	}
	return nil
}
