// Playground writes a web page on which to type, and watch DEFLATE work step by
// step. From a clone:
//
//	go run ./cmd/playground > playground.html
//
// The page is one file and needs no network: it carries the project's own
// packages, compiled to WebAssembly. See docs/playground.md.
package main

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"golang.org/x/term"

	"github.com/gzx/gzx/cmd/playground/internal/app"
	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/explain/page"
)

//go:embed web
var web embed.FS

const program = "github.com/gzx/gzx/cmd/playground/wasm"

func main() {
	err := errors.New("usage: go run ./cmd/playground > playground.html")
	if len(os.Args) == 1 && !term.IsTerminal(int(os.Stdout.Fd())) {
		err = run()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "playground:", err)
		os.Exit(1)
	}
}

func run() error {
	wasm, err := compile()
	if err != nil {
		return err
	}
	packed, err := gzipx.Compress(nil, wasm, deflate.BestCompression)
	if err != nil {
		return err
	}
	// Each release of Go has its own script to start a program with.
	root, err := goCommand("env", "GOROOT")
	if err != nil {
		return err
	}
	starter, err := os.ReadFile(filepath.Join(strings.TrimSpace(root), "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}

	script := page.Script + string(starter)
	for _, name := range []string{"examples", "address", "patch", "player", "playground"} {
		script += webFile(name + ".js")
	}
	script = strings.ReplaceAll(script, "\r\n", "\n") // as a browser does before it takes the hash
	hash := sha256.Sum256([]byte(script))
	_, err = strings.NewReplacer(
		"{{style}}", page.Style+webFile("playground.css"),
		"{{script}}", script,
		"{{script hash}}", base64.StdEncoding.EncodeToString(hash[:]),
		"{{wasm}}", base64.StdEncoding.EncodeToString(packed),
		"{{max bytes}}", strconv.Itoa(app.MaxBytes),
		"{{max MiB}}", strconv.Itoa(app.MaxBytes>>20),
	).WriteString(os.Stdout, webFile("playground.html"))
	return err
}

func webFile(name string) string {
	text, err := web.ReadFile("web/" + name)
	if err != nil {
		panic(err) // they are compiled in
	}
	return string(text)
}

// compile returns the program that runs in the browser.
func compile() ([]byte, error) {
	folder, err := os.MkdirTemp("", "gzx-playground")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "playground.wasm")
	if _, err := goCommand("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, program); err != nil {
		return nil, fmt.Errorf("%w; run this inside a clone of gzx", err)
	}
	return os.ReadFile(path)
}

// goCommand runs the go command for the browser, and returns its output.
func goCommand(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return string(out), nil
}
