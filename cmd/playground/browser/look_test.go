package browser

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/go-rod/rod/lib/proto"

	"github.com/gzx/gzx/internal/testkit/testenv"
)

var (
	screenshots = flag.String("screenshots", "", "a `folder` for a picture of each view, at each width and in each scheme")
	pictures    = flag.Bool("pictures", false, "draw the pictures in docs/ again")
)

// inspect looks at the page at both widths, in the light and in the dark. Nothing
// may stick out of it, and axe-core may find nothing serious.
func (p tab) inspect(name string) {
	p.t.Helper()
	if !p.MustEval(`() => !!window.axe`).Bool() {
		axe, err := os.ReadFile(os.Getenv("GZX_AXE"))
		if err != nil {
			testenv.Missing(p.t, "$GZX_AXE, the path of axe-core's axe.min.js")
		}
		p.MustEval("() => {" + string(axe) + "\n}")
	}
	for _, width := range []int{390, 1280} {
		for _, scheme := range []string{"light", "dark"} {
			p.look(width, scheme)
			where := fmt.Sprint(name, "-", width, "-", scheme)
			p.holds(where+" fits", `() => document.documentElement.scrollWidth <= document.documentElement.clientWidth`)
			for _, finding := range p.MustEval(`async () => (await axe.run({preload: false, resultTypes: ["violations"]})).violations
				.filter(v => ["serious", "critical"].includes(v.impact)).map(v => v.id + ": " + v.nodes[0].html + v.nodes[0].failureSummary)`).Arr() {
				p.t.Errorf("%s: %.600s", where, finding.Str())
			}
			if *screenshots != "" {
				p.MustScreenshotFullPage(filepath.Join(*screenshots, where+".png"))
			}
		}
	}
}

func TestEveryViewFitsAndIsAccessible(t *testing.T) {
	p := open(t, "")
	p.inspect("overview")
	for name, address := range map[string]string{
		"compare": "view=compare&level=1",
		"broken":  "hex=1f8b0800000000000003cb48442000",
		"scripts": link("text", "你好，你好 مرحبا بالعالم، مرحبا naïve \x01"),
		"huffman": "mode=huffman&text=ABRACADABRA",
	} {
		p.follow(address)
		p.inspect(name)
	}
	for _, stage := range []string{"match", "count", "merge", "number", "runs", "type", "header", "decode"} {
		p.follow(link("text", "HAHAHAHA! abracadabra", "block", "dynamic", "view", "steps", "stage", stage, "step", "3"))
		p.inspect(stage)
	}
	explained(t, literals("the cat sat on the mat")).inspect("explain")
}

func TestPictures(t *testing.T) {
	if !*pictures {
		t.Skip("draws only with -pictures")
	}
	p := open(t, "")
	must(0, proto.EmulationSetScrollbarsHidden{Hidden: true}.Call(p))
	p.MustSetViewport(1280, 1050, 1, false).MustScreenshot(filepath.Join(root, "docs/playground.png"))
}
