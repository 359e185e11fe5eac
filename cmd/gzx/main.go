// Gzx compresses and decompresses files as GNU gzip does, on all cores. It also
// seeks in gzip files and explains their bits. Run gzx --help, or see
// docs/command.md.
package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/gzx/gzx/cmd/gzx/internal/batch"
	"github.com/gzx/gzx/cmd/gzx/internal/console"
	_ "github.com/gzx/gzx/cmd/gzx/internal/earlystack" // for a quicker start
	"github.com/gzx/gzx/cmd/gzx/internal/interrupt"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
)

//go:generate go run ./internal/manual

func main() {
	// Otherwise a crash of the runtime, as for want of threads, would exit with
	// status 2, which scripts take for a mere warning.
	debug.SetTraceback("crash")
	interrupt.Start()
	status := run(os.Args)
	interrupt.Wait()
	os.Exit(status)
}

func run(args []string) int {
	program := "gzx"
	if len(args) > 0 {
		program, args = options.Program(args[0]), args[1:]
	}
	cfg, err := options.Parse(program, args, os.Getenv)
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %s\nTry '%[1]s --help' for more information.\n", program, console.Escape(err.Error()))
		return console.StatusError
	}
	screen := console.New(os.Stderr, program, cfg.Quiet)
	switch cfg.Action {
	case options.ShowHelp:
		_, err = fmt.Print(options.Help(program))
	case options.ShowVersion:
		_, err = fmt.Println(version(program))
	case options.ShowLicense:
		_, err = fmt.Printf("%s\nThis is not GNU gzip, and shares no code with it. Its terms of use are those of its source.\n", version(program))
	default:
		batch.Run(cfg, screen)
	}
	if err != nil {
		screen.Show(console.Message{Kind: console.Error, Text: "stdout: " + console.Cause(err)})
	}
	if cfg.Pigz && screen.Status() == console.StatusWarning {
		return console.StatusError // pigz has no status 2
	}
	return screen.Status()
}

// sourceVersion is the version of a build that has no tag to go by.
const sourceVersion = "0.1.0"

// version gives a number for scripts to parse: the module's tag, or else
// sourceVersion, followed by the commit if the go command recorded one.
func version(program string) string {
	if program != "gzx" {
		program += " (gzx)"
	}
	number := sourceVersion
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		number = strings.Replace(info.Main.Version, "v0.0.0", sourceVersion, 1)
	}
	return program + " " + strings.TrimPrefix(number, "v")
}
