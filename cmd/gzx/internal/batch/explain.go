package batch

import (
	"io"
	"os"

	"github.com/gzx/gzx/cmd/gzx/internal/codec"
	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/explain"
)

// explain writes the chosen view of j's input to standard output.
func (j *job) explain(in codec.Input) error {
	return explain.Run(j.stdoutWriter(), io.TeeReader(in.File, codec.ProgressWriter(in.Progress)), explain.Config{
		View: j.cfg.View, Format: string(j.cfg.Format), Level: j.cfg.Level, Strategy: j.cfg.Strategy,
		Name:  j.label(),
		Width: console.Width(os.Stdout),
		Color: console.IsTerminal(os.Stdout) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb",
	})
}
