package main

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/gzx/gzx/internal/testkit/sample"
)

func TestTextComesBackByteForByte(t *testing.T) {
	before := files{
		"crlf": "a\r\nb\r\n", "cr": "a\rb", "bom": "\xef\xbb\xbfé\n", "utf16": "\xff\xfea\x00\r\x00\n\x00",
		"latin1": "caf\xe9\n", "shift-jis": "\x93\xfa\x96\x7b\n", "dos-end": "a\x1ab", "zeros": "a\x00\x00\x00",
	}
	f := newFolder(t, before)
	f.gzx("-r", ".")
	f.gzx("-dr", ".")
	f.want(before)
}

func TestSlowPipeIsPassedOnAtOnce(t *testing.T) {
	block := newFolder(t, files{"a": "BGZF block"}).gzx("-c", "--format=bgzf", "a")
	for i, flags := range []string{"-dp1", "-dp4", "-dcf", "-dp1", "-dp4"} {
		cmd := newFolder(t, nil).command("gzx", flags)
		in, inErr := cmd.StdinPipe()
		out, outErr := cmd.StdoutPipe()
		check(t, inErr, outErr, cmd.Start())
		// Nothing more is sent until the text has come out at the other end.
		await := func(text string) {
			t.Helper()
			got := make([]byte, len(text))
			if _, err := io.ReadFull(out, got); err != nil || string(got) != text {
				t.Fatalf("%s: got %.20q, %v", flags, got, err)
			}
		}
		for n := 0; i >= 3 && n < 3; n++ { // a file that starts as BGZF is read another way
			_, err := io.WriteString(in, block)
			check(t, err)
			await("BGZF block")
		}
		w := gzip.NewWriter(in)
		for _, text := range []string{"ping", strings.Repeat("long ", 300_000), "pong"} {
			_, err := io.WriteString(w, text)
			check(t, err, w.Flush())
			await(text)
		}
		check(t, w.Close())
		for _, text := range []string{"second member", "third"} {
			_, err := io.WriteString(in, packed(text, ""))
			check(t, err)
			await(text)
		}
		_, err := io.WriteString(in, block)
		check(t, err)
		await("BGZF block")
		check(t, in.Close(), cmd.Wait())
	}
}

func TestRsyncable(t *testing.T) {
	t.Parallel()
	data := sample.Text(1<<20, 1)
	edited := bytes.Join([][]byte{data[:300_000], data[300_000:]}, []byte("an edit"))
	f := newFolder(t, files{"old": string(data), "new": string(edited)})
	before, after := f.gzx("-ncp1", "--rsyncable", "old"), f.gzx("-ncp3", "--rsyncable", "new")
	if unpacked(t, after) != string(edited) || after != f.gzx("-ncp1", "--rsyncable", "new") {
		t.Fatal("the output is wrong, or depends on the number of workers")
	}
	const trailer = 8
	before, after = before[:len(before)-trailer], after[:len(after)-trailer]
	head, tail := 0, 0
	for before[head] == after[head] {
		head++
	}
	for before[len(before)-1-tail] == after[len(after)-1-tail] {
		tail++
	}
	if changed := len(after) - head - tail; changed > 64<<10 {
		t.Errorf("%d of %d bytes changed", changed, len(after))
	}
}
