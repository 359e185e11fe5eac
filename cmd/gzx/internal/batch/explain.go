package batch

import (
	"io"
	"math"
	"os"

	"github.com/gzx/gzx/cmd/gzx/internal/codec"
	"github.com/gzx/gzx/cmd/gzx/internal/console"
	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/internal/explain"
	"github.com/gzx/gzx/internal/explain/source"
)

// explain writes the chosen view of j's input to standard output.
func (j *job) explain(in codec.Input) error {
	inputs := []explain.Input{{Name: j.label(), Reader: io.TeeReader(in.File, codec.ProgressWriter(in.Progress))}}
	if j.cfg.View == "compare" {
		other := &job{batch: j.batch, request: request{path: j.cfg.Against}}
		defer other.release()
		if err := other.openInput(); err != nil {
			return other.describe(err)
		}
		inputs = append(inputs, explain.Input{Name: other.label(), Reader: other.input})
	}
	cfg := explain.Config{
		View: j.cfg.View, Length: math.MaxInt64,
		Settings: source.Settings{Level: j.cfg.Level, Strategy: j.cfg.Strategy, BGZF: j.cfg.Format == options.BGZF, Block: j.cfg.Block},
		Hint:     func(name, text string) { j.note(notice("%s: %s", name, text)) },
	}
	if !j.toFile() {
		cfg.Width = console.Width(os.Stdout)
		cfg.Color = console.IsTerminal(os.Stdout) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	}
	if !cfg.BGZF {
		cfg.Format = source.Format(j.cfg.Format)
	}
	if part := j.cfg.Range; part != nil {
		cfg.From, cfg.Length = part.Offset, part.Length
	}
	return explain.Run(j.stdoutWriter(), cfg, inputs...)
}
