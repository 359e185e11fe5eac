package console

import (
	"strings"
	"testing"
	"time"
)

func TestEscape(t *testing.T) {
	for text, want := range map[string]string{
		"plain é 日本 \ufffd": "plain é 日本 \ufffd",
		"\x1b[2J\r\n\x7f":   `\x1b[2J\x0d\x0a\x7f`,
		"\x9b\u009b\u202e":  `\x9b\u009b\u202e`,
	} {
		if got := Escape(text); got != want {
			t.Errorf("Escape(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestQuietKeepsTheStatus(t *testing.T) {
	var out strings.Builder
	c := New(&out, "gzx", true)
	for _, step := range []struct {
		kind   Kind
		status int
	}{{Notice, 0}, {Warning, 2}, {Error, 1}, {Warning, 1}} {
		if c.Show(Message{step.kind, "text"}); c.Status() != step.status {
			t.Errorf("status %d after kind %d, want %d", c.Status(), step.kind, step.status)
		}
	}
	if out.String() != "gzx: text\n" {
		t.Errorf("printed %q", &out)
	}
}

func TestMessageErasesTheBar(t *testing.T) {
	var out strings.Builder
	c := New(&out, "gzx", false)
	c.drawBar("long")
	c.drawBar("ab")
	c.Show(Message{Verbose, "done"})
	if want := "\rlong\rab  \r  \rdone\n"; out.String() != want {
		t.Errorf("printed %q, want %q", &out, want)
	}
}

func TestBarLine(t *testing.T) {
	for _, test := range []struct {
		done, total int64
		width       int
		want        string
	}{
		{100 << 20, 400 << 20, 79, "[#####---------------]  25%  100.0 MiB of 400.0 MiB  50.0 MiB/s  0:06 left"},
		{2048, 8 << 20, 60, "  0%  2.0 KiB of 8.0 MiB  1.0 KiB/s  2:16:30 left"},
		{0, 10, 60, "  0%  0 B of 10 B  0 B/s  --:-- left"},
		{3 << 30, 0, 79, "3.0 GiB  1.5 GiB/s"},
		{20, 10, 4, "20 B"},
	} {
		if got := barLine(test.done, test.total, 2*time.Second, test.width); got != test.want {
			t.Errorf("got  %q\nwant %q", got, test.want)
		}
	}
}
