package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "..", path))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestFilesAreCurrent(t *testing.T) {
	for path, name := range outputs {
		if want, err := render(name); err != nil || read(t, path) != strings.ReplaceAll(want, "\r\n", "\n") {
			t.Errorf("%s is stale (%v): run go generate ./cmd/gzx", path, err)
		}
	}
}

func TestDocsNameEveryFlag(t *testing.T) {
	docs := read(t, "../../docs/command.md")
	for _, flag := range append(options.Flags(), options.PigzFlags()...) {
		for _, name := range flag.Long {
			if flag.Help != "" && !strings.Contains(docs, "`--"+name) {
				t.Errorf("docs/command.md lacks --%s", name)
			}
		}
		if strings.ContainsAny(flag.Help, `'[]\`) {
			t.Errorf("the help of --%s has a character that the completions do not quote", flag.Long[0])
		}
	}
}

func TestInRealPrograms(t *testing.T) {
	const bash = `. completions/gzx.bash; COMP_WORDS=(gzx "$@"); COMP_CWORD=$#; _gzx; echo "<${COMPREPLY[*]}>"`
	// zsh completes only in its line editor, so that runs in a pseudo-terminal.
	const zsh = `zmodload zsh/zpty; zpty z zsh -fi
		zpty -w z 'fpath=($PWD/completions $fpath); autoload compinit; compinit -uD; gzx() { print "<$*>" }'
		zpty -w z "gzx $1"$'\t'; zpty -r z out '*<--*>'; zpty -d z; print -r -- $out`
	const fish = `source completions/gzx.fish; complete -C "gzx $argv"`
	for _, test := range []struct {
		want    string
		command []string
	}{
		{"<--decompress>", []string{"bash", "-c", bash, "", "--dec"}},
		{"<bgzf>", []string{"bash", "-c", bash, "", "--format", "=", "b"}},
		{"<heat html>", []string{"bash", "-c", bash, "", "--explain", "=", "h"}},
		{"<>", []string{"bash", "-c", bash, "", "--explain", "h"}},
		{"<--format=bgzf>", []string{"zsh", "-fc", zsh, "", "--format=b"}},
		{"<--explain=json>", []string{"zsh", "-fc", zsh, "", "--explain=j"}},
		{"<--output=main.go>", []string{"zsh", "-fc", zsh, "", "--output=main.g"}},
		{"main.go", []string{"fish", "--no-config", "-c", fish, "--", "-o", "main.g"}},
		{"--rsyncable", []string{"fish", "--no-config", "-c", fish, "--", "--rs"}},
		{"--explain=json", []string{"fish", "--no-config", "-c", fish, "--", "--explain=j"}},
		{"--explain[=VIEW]", []string{"groff", "-man", "-ww", "-Tascii", "-P-cbou", "man/gzx.1"}},
	} {
		t.Run(test.command[0], func(t *testing.T) {
			cmd := exec.Command(testenv.Program(t, test.command[0]), test.command[1:]...)
			cmd.Dir, cmd.Env = "../..", append(os.Environ(), "HOME="+t.TempDir())
			out, err := cmd.CombinedOutput()
			if err != nil || !strings.Contains(string(out), test.want) || strings.Contains(string(out), "warning:") {
				t.Errorf("want %q, got %v:\n%s", test.want, err, out)
			}
		})
	}
}
