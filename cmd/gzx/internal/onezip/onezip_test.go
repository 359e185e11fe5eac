package onezip

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/ziplocal"
)

// A form is a choice among the ways to write one entry.
type form uint8

const (
	deflated form = 1 << iota
	described
	wide
	unmarked // the descriptor has no magic number
	forms
)

// endless reports whether nothing would tell where the data ends.
func (f form) endless() bool { return f&(deflated|described|unmarked) == described|unmarked }

const (
	flagEncrypted, flagDescriptor = 1, 8
	zip64Tag, inZip64             = 1, 0xffffffff
)

var deflater, _ = flate.NewWriter(nil, flate.BestSpeed)

// build spells out an archive of one file.
func build(data []byte, f form) []byte {
	body, method, flags := data, uint16(ziplocal.Stored), uint16(0)
	if f&deflated != 0 {
		var out bytes.Buffer
		deflater.Reset(&out)
		_, _ = deflater.Write(data)
		deflater.Close()
		body, method = out.Bytes(), uint16(ziplocal.Deflated)
	}
	actual := ziplocal.Summary{CRC: crc32.ChecksumIEEE(data), Packed: uint64(len(body)), Plain: uint64(len(data))}
	narrow := func(s ziplocal.Summary) []byte {
		return le.AppendUint32(le.AppendUint32(le.AppendUint32(nil, s.CRC), uint32(s.Packed)), uint32(s.Plain))
	}
	declared, extra, descriptor := actual, []byte("UT\x01\x00\x00"), []byte(nil)
	if f&described != 0 {
		flags, declared, descriptor = flagDescriptor, ziplocal.Summary{}, narrow(actual)
		if f&wide != 0 {
			descriptor = le.AppendUint64(le.AppendUint64(descriptor[:4], actual.Packed), actual.Plain)
		}
		if f&unmarked == 0 {
			descriptor = append([]byte(ziplocal.DescriptorMagic), descriptor...)
		}
	}
	if f&wide != 0 {
		extra = le.AppendUint64(le.AppendUint64(append(extra, zip64Tag, 0, 16, 0), declared.Plain), declared.Packed)
		declared.Packed, declared.Plain = inZip64, inZip64
	}
	common := append(le.AppendUint16(le.AppendUint16([]byte{45, 0}, flags), method), 0, 0, 0, 0)
	entry := slices.Concat([]byte(ziplocal.Magic), common, narrow(declared), []byte{1, 0, byte(len(extra)), 0, 'a'}, extra, body, descriptor)
	central := slices.Concat([]byte(centralMagic+"\x2d\x03"), common, narrow(actual), []byte{1}, make([]byte, 17), []byte("a"))
	end := le.AppendUint32(le.AppendUint32([]byte(endMagic+"\x00\x00\x00\x00\x01\x00\x01\x00"), uint32(len(central))), uint32(len(entry)))
	return slices.Concat(entry, central, end, []byte("\x02\x00hi"))
}

// decode also returns what is left of the input.
func decode(input io.Reader) (data, rest []byte, err error) {
	src := bufio.NewReaderSize(input, 64)
	var out bytes.Buffer
	entry, err := Open(src)
	if err == nil {
		err = entry.Decode(&out)
	}
	rest, _ = io.ReadAll(src)
	return out.Bytes(), rest, err
}

// byTheLibrary returns the files that archive/zip finds.
func byTheLibrary(archive []byte) (files [][]byte, err error) {
	r, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return nil, err
	}
	for _, file := range r.File {
		contents, err := file.Open()
		if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(contents)
		if files = append(files, data); err != nil {
			return nil, err
		}
	}
	return files, nil
}

func TestEveryForm(t *testing.T) {
	nested := build(bytes.Repeat([]byte(ziplocal.DescriptorMagic), 40), described)
	for _, data := range [][]byte{{}, []byte("P"), sample.Mixed(70_000, 1), nested} {
		for f := range forms {
			if f.endless() {
				continue
			}
			archive := build(data, f)
			if files, err := byTheLibrary(archive); err != nil || !bytes.Equal(files[0], data) {
				t.Fatalf("form %04b is not a zip: %v", f, err)
			}
			got, rest, err := decode(iotest.HalfReader(bytes.NewReader(append(archive, "next"...))))
			if err != nil || !bytes.Equal(got, data) || string(rest) != "next" {
				t.Errorf("form %04b: %d of %d bytes, %v, and %q is left", f, len(got), len(data), err, rest)
			}
		}
	}
}

func TestDamageNeverPasses(t *testing.T) {
	data := sample.Text(60, 1)
	for f := range unmarked {
		archive := build(data, f)
		for i := range archive {
			if _, _, err := decode(bytes.NewReader(archive[:i])); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("form %04b, cut at %d: %v", f, i, err)
			}
			damaged := bytes.Clone(archive)
			damaged[i] ^= 1 << (i % 8)
			if got, _, err := decode(bytes.NewReader(damaged)); err == nil && !bytes.Equal(got, data) {
				t.Errorf("form %04b, byte %d changed: wrong data and no error", f, i)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	written := func(names ...string) string {
		var out strings.Builder
		w := zip.NewWriter(&out)
		for _, name := range names {
			_, _ = w.Create(name)
		}
		w.Close()
		return out.String()
	}
	one := string(build([]byte("text"), 0))
	central, end := strings.Index(one, centralMagic), strings.Index(one, endMagic)
	set := func(at int, b byte) string { return one[:at] + string(b) + one[at+1:] }
	for archive, want := range map[string]string{
		written("a", "b"):                     "more than one entry",
		written("d/", "d/a"):                  "more than one entry",
		one[:end] + one[central:]:             "more than one entry",
		written("d/"):                         "is a directory",
		one[:central] + "gap" + one[central:]: "directory is damaged",
		one[:central] + one[end:]:             "directory is damaged",
		set(central+16, 0):                    "directory is damaged",
		set(end+10, 2):                        "directory is damaged",
		set(6, flagEncrypted):                 "encrypted",
		set(8, 12):                            "method 12",
		set(14, 0):                            "crc error",
		set(22, 5):                            "length error",
	} {
		if _, _, err := decode(strings.NewReader(archive)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", archive, err, want)
		}
	}
}

// FuzzZip takes its input as an archive, to compare with archive/zip, and as a file, to get back.
func FuzzZip(f *testing.F) {
	for form := range forms {
		f.Add(build(sample.Text(100, 1), form), uint8(form))
	}
	f.Fuzz(func(t *testing.T, input []byte, choice uint8) {
		if got, rest, err := decode(bytes.NewReader(input)); err == nil {
			// The library goes by the directory alone, which may lead it to other data
			// with the same CRC: but only if that is made on purpose.
			files, err := byTheLibrary(input[:len(input)-len(rest)])
			if err == nil && len(files) == 1 && len(files[0]) > 0 && !bytes.Equal(files[0], got) {
				t.Fatalf("got %q, and archive/zip %q", got, files[0])
			}
		}
		form := form(choice) % forms
		got, rest, err := decode(bytes.NewReader(build(input, form)))
		if err == nil && len(rest) == 0 && bytes.Equal(got, input) {
			return
		}
		// Stored data of unknown size may hold what looks like its end. That must not pass.
		mayMislead := form&(deflated|described) == described && (form.endless() || bytes.Contains(input, []byte(ziplocal.DescriptorMagic)))
		if !mayMislead || err == nil && len(rest) == 0 {
			t.Fatalf("form %04b: %d of %d bytes, %v", form, len(got), len(input), err)
		}
	})
}
