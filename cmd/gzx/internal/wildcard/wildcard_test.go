package wildcard

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestExpand(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range strings.Fields("- a.txt B.TXT [1].txt é.log plain one/x.gz two/x.gz two/y.gz") {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for patterns, want := range map[string]string{
		"*.txt":         "B.TXT [1].txt a.txt",
		"?.txt *.log":   "B.TXT a.txt é.log",
		"[1]*":          "[1].txt",
		"É.*":           "é.log",
		"p*.*":          "plain",
		"?":             "./-",
		"*/x.gz":        "one/x.gz two/x.gz",
		"t*/*":          "two/x.gz two/y.gz",
		"./two/?.gz":    "./two/x.gz ./two/y.gz",
		"*.none gone/*": "*.none gone/*",
		"- gone a.txt":  "- gone a.txt",
	} {
		if got := filepath.ToSlash(strings.Join(Expand(strings.Fields(patterns)), " ")); got != want {
			t.Errorf("%s: got %s, want %s", patterns, got, want)
		}
	}
}
