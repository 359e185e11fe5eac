// Gzx compresses and decompresses files as GNU gzip does, on all cores. It also
// seeks in gzip files and explains their bits. Run gzx --help, or see
// docs/command.md.
package main

import (
	"fmt"
	"os"
	"runtime/debug"

	"github.com/gzx/gzx/cmd/gzx/internal/batch"
	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/interrupt"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
)

//go:generate go run ./internal/manual

func main() {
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
	return screen.Status()
}

// version gives the module's version as the go command recorded it.
func version(program string) string {
	if program != "gzx" {
		program += " (gzx)"
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return program + " " + info.Main.Version
	}
	return program + " (devel)"
}
