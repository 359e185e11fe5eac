// Manual writes the man page and the shell completions from the table of flags.
// It is run by go generate in cmd/gzx, and a test fails while its output is stale.
package main

import (
	"embed"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/deflate"
)

//go:embed *.tmpl
var templates embed.FS

// outputs maps each file, relative to cmd/gzx, to its template.
var outputs = map[string]string{
	"man/gzx.1":            "man.tmpl",
	"completions/gzx.bash": "bash.tmpl",
	"completions/_gzx":     "zsh.tmpl",
	"completions/gzx.fish": "fish.tmpl",
}

func main() {
	for path, name := range outputs {
		text, err := render(name)
		if err == nil {
			err = os.WriteFile(filepath.FromSlash(path), []byte(text), 0o666)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

func render(name string) (string, error) {
	t, err := template.New(name).Funcs(template.FuncMap{
		"join": strings.Join,
		"roff": strings.NewReplacer(`\`, `\e`, "-", `\-`).Replace,
	}).ParseFS(templates, name)
	if err != nil {
		return "", err
	}
	var levels []string
	for level := range deflate.MaxCompression + 1 {
		levels = append(levels, fmt.Sprint(level))
	}
	hidden := func(f options.Flag) bool { return f.Help == "" }
	var text strings.Builder
	err = t.Execute(&text, map[string]any{
		"Flags":     slices.DeleteFunc(options.Flags(), hidden),
		"PigzFlags": slices.DeleteFunc(options.PigzFlags(), hidden),
		"Levels":    levels,
		"LevelHelp": options.LevelHelp,
		"Examples":  options.Examples(),
	})
	return text.String(), err
}
