// Package app is all that the playground does but show things: it takes the
// page's settings and input, and answers with text and HTML.
package app

import (
	"strconv"
	"strings"

	"github.com/gzx/gzx/cmd/playground/internal/steps"
	"github.com/gzx/gzx/internal/explain/page"
)

// Settings are the page's controls, by the names that they have in its address.
// Anyone can write an address, so any value may be missing or wrong.
type Settings map[string]string

// number returns a setting, or the nearest number in its range, or else a default.
func (s Settings) number(name string, least, most, otherwise int) int {
	n, err := strconv.Atoi(s[name])
	if err != nil {
		n = otherwise
	}
	return max(least, min(n, most))
}

// A Reply holds strings, numbers, booleans and bytes. Only the strings whose
// names end in HTML are markup.
type Reply map[string]any

// An App holds the latest input, and what has been worked out from it.
type App struct {
	file  *encoding  // in the mode "deflate"
	code  *plainCode // in the mode "huffman"
	other []byte     // a second file, to compare with

	stages   []steps.Stage // of the code, or of
	stagesOf int           // this block
}

// Do carries out one of the page's requests.
func (a *App) Do(action string, s Settings, data []byte) Reply {
	switch {
	case action == "load":
		return a.load(s, data)
	case action == "other":
		a.other = data
	case a.file == nil && a.code == nil:
	case action == "step":
		return a.step(s)
	case action == "overview" && a.code != nil:
		return Reply{"overviewHTML": render(a.code.overview)}
	case a.file == nil:
	case action == "overview":
		return a.file.overview(s)
	case action == "why":
		return a.file.why(s)
	case action == "compare":
		return a.file.compare(s, a.other)
	case action == "file":
		return Reply{"bytes": a.file.bytes}
	}
	return Reply{}
}

func render(write func(page.Writer)) string {
	var out strings.Builder
	write(page.New(&out))
	return out.String()
}

// load takes in a new input. If the reply is not "ready", there is only its message to show.
func (a *App) load(s Settings, data []byte) Reply {
	*a = App{other: a.other}
	data, err := inputBytes(s["input"], data)
	switch {
	case err != nil:
	case s["mode"] == "huffman":
		if a.code, err = newPlainCode(s, data); err == nil {
			return Reply{"ready": true, "figuresHTML": render(a.code.figures)}
		}
	default:
		if a.file, err = open(data, formatOf(s, data), settingsOf(s, "")); err == nil {
			return a.file.headline()
		}
	}
	return Reply{"message": sentence(err)}
}

// sentence makes one of an error.
func sentence(err error) string {
	text := strings.TrimPrefix(err.Error(), "huffman: ")
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

// step shows the step that the settings name, or the nearest that there is.
func (a *App) step(s Settings) Reply {
	blocks, block := 0, 0
	if a.code != nil && a.stages == nil {
		a.stages = steps.OfCode(a.code.Alphabet, a.code.message)
	} else if f := a.file; f != nil {
		if blocks = len(f.Kept); blocks == 0 {
			return Reply{"sentence": "There is no block to step through."}
		}
		if block = s.number("in", 1, blocks, 1); block != a.stagesOf {
			a.stages, a.stagesOf = steps.OfBlock(f.Trace, &f.Kept[block-1], f.bytes, f.format), block
		}
	}

	stage, list := a.stages[0], []any{}
	for _, each := range a.stages {
		if list = append(list, []any{each.ID, each.Title}); each.ID == s["stage"] {
			stage = each
		}
	}
	step, said := s.number("step", 1, stage.Steps, 1), ""
	scene := render(func(w page.Writer) { said = stage.Show(w, step-1) })
	return Reply{"stages": list, "stage": stage.ID, "step": step, "steps": stage.Steps, "block": block, "blocks": blocks, "sentence": said, "sceneHTML": scene}
}
