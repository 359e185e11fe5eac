package explain

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/zlibx"
)

// zipOf returns an archive with text in each kind of entry, two of them DEFLATE.
func zipOf(text string) []byte {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, h := range []zip.FileHeader{{Name: text, Method: zip.Deflate}, {Name: "stored", Method: zip.Store}, {Name: "folder/"}} {
		if entry := must(w.CreateHeader(&h)); h.Name != "folder/" {
			must(io.WriteString(entry, text))
		}
	}
	must(w.Create("empty"))
	packed := must(deflate.Compress(nil, []byte(text), 0))
	for _, method := range []uint16{zip.Deflate, 12} { // with no descriptor
		must(must(w.CreateRaw(&zip.FileHeader{
			Name: "sized", Method: method, CRC32: crc32.ChecksumIEEE([]byte(text)), CompressedSize64: uint64(len(packed)), UncompressedSize64: uint64(len(text)),
		})).Write(packed))
	}
	must(0, w.Close())
	return file.Bytes()
}

// pngOf puts a zlib stream in chunks of one size, with an empty one after each.
func pngOf(stream []byte, size int) []byte {
	file := []byte("\x89PNG\r\n\x1a\n")
	chunk := func(kind string, data []byte) {
		body := append([]byte(kind), data...)
		file = append(binary.BigEndian.AppendUint32(file, uint32(len(data))), body...)
		file = binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(body))
	}
	chunk("tEXt", []byte("k\x00v"))
	for data := range slices.Chunk(stream, size) {
		chunk("IDAT", data)
		chunk("IDAT", nil)
	}
	chunk("IEND", nil)
	return file
}

func TestZip(t *testing.T) {
	text := "PK\x07\x08" + string(sample.Text(6000, 1))
	file := zipOf(text)
	if size := wantTiles(t, file, source.Zip); size != 2*int64(len(text)) {
		t.Errorf("found %d bytes of data", size)
	}
	wantContains(t, explain(t, file, Config{Format: source.Zip}),
		"Entry stored 6,004 bytes stored as it is", "Entry folder/ Entry empty", "Entry sized", "packed by method 12")

	file = zipOf("ABRACADABRA")
	file[bytes.Index(file, []byte("\x5f\x6b\xe9\x9a"))] ^= 1
	got, _ := run(file, "", Config{Format: source.Zip})
	wantContains(t, got, "zip entry at byte 0: the file says 9ae96b5e, but the data's CRC-32 is 9ae96b5f")
}

func TestPNG(t *testing.T) {
	picture := image.NewGray(image.Rect(0, 0, 30, 20))
	copy(picture.Pix, sample.Text(600, 1))
	var file bytes.Buffer
	must(0, png.Encode(&file, picture))
	if size := wantTiles(t, append(file.Bytes(), "more"...), source.PNG); size != (1+30)*20 {
		t.Errorf("found %d bytes of filtered rows", size)
	}
	wantContains(t, explain(t, file.Bytes(), Config{View: "tokens", Format: source.PNG}), `"IHDR": 30 by 20 pixels`, "41.0 8 78 CMF")

	for _, level := range []int{0, 6} {
		for _, size := range []int{1, 7, 100} {
			if got := wantTiles(t, pngOf(must(zlibx.Compress(nil, picture.Pix, level)), size), source.PNG); got != 600 {
				t.Errorf("level %d, chunks of %d: %d bytes of data", level, size, got)
			}
		}
	}

	// The distance is at bit 2 of the stream's byte 5, in the third IDAT with data.
	got, _ := run(pngOf([]byte{0x78, 0x9c, 0xcb, 0x48, 0x44, 0x20, 0x00}, 2), "", Config{Format: source.PNG})
	wantContains(t, got, "distance at byte 84, bit 2")
}

func TestDamagedContainers(t *testing.T) {
	archive := zipOf("hahahaha")
	for format, file := range map[source.Format][]byte{
		source.PNG: pngOf(must(zlibx.Compress(nil, []byte("hahahaha"), 6)), 5),
		source.Zip: archive[:bytes.Index(archive, []byte("PK\x01\x02"))+4], // the directory is not read
	} {
		for at := range file {
			if _, err := run(file[:at], "", Config{Format: format}); !source.IsCorrupt(err) {
				t.Errorf("%s, cut at %d: %v", format, at, err)
			}
			damaged := bytes.Clone(file)
			damaged[at] ^= 1 << (at % 8)
			if _, err := run(damaged, "", Config{View: "json", Format: format}); !source.IsCorrupt(err) && (err != nil || format == source.PNG) {
				t.Errorf("%s, damaged at %d: %v", format, at, err)
			}
		}
	}
}

func TestHintNamesTheFormat(t *testing.T) {
	stream := must(zlibx.Compress(nil, sample.Text(20_000, 1), 5))
	for input, want := range map[string]string{
		string(stream): "--format=zlib", string(pngOf(stream, 999)): "--format=png", string(zipOf("a")): "--format=zip",
		"x^2 + y^2": "", "HK is a city": "", "": "",
	} {
		var hint string
		got := explain(t, []byte(input), Config{Hint: func(_, text string) { hint = text }})
		if wantContains(t, got, "would compress it"); !strings.Contains(hint, want) || want == "" && hint != "" {
			t.Errorf("%.20q: %q", input, hint)
		}
	}
}

// FuzzExplain gives any bytes to any view, as any format.
func FuzzExplain(f *testing.F) {
	formats := []source.Format{source.Gzip, source.Raw, source.Zlib, source.PNG, source.Zip}
	stream := must(zlibx.Compress(nil, sample.Text(300, 1), 6))
	for i, file := range [][]byte{hostileFile(), haha, stream, pngOf(stream, 40), zipOf("hahahaha")} {
		f.Add(file, byte(i), byte(i))
	}
	f.Fuzz(func(t *testing.T, file []byte, format, view byte) {
		cfg := Config{Format: formats[int(format)%len(formats)], View: Views()[int(view)%len(views)], Length: 300}
		got, err := run(file[:min(len(file), 2000)], "", cfg)
		if err != nil && !source.IsCorrupt(err) || strings.Contains(got, "\x1b") {
			t.Fatalf("%v, after:\n%s", err, got)
		}
		if err == nil && cfg.View == "json" && cfg.Format != source.Gzip {
			wantTiles(t, file[:min(len(file), 2000)], cfg.Format)
		}
	})
}
