package browser

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/go-rod/rod/lib/input"

	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

func TestSize(t *testing.T) {
	if size := must(os.Stat(playground())).Size(); size >= 2_500_000 {
		t.Errorf("the page has %d bytes", size)
	}
}

// report gives the median, the 90th percentile and the worst of some times, in place of ns/op.
func report(b *testing.B, milliseconds []float64) {
	slices.Sort(milliseconds)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(milliseconds[len(milliseconds)/2], "median-ms")
	b.ReportMetric(milliseconds[len(milliseconds)*9/10], "p90-ms")
	b.ReportMetric(slices.Max(milliseconds), "worst-ms")
}

// painted is a promise of the time just after the next frame has been drawn.
const painted = `new Promise(done => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))`

// BenchmarkStart times a new tab from its navigation until the example has been drawn.
func BenchmarkStart(b *testing.B) {
	var times []float64
	for b.Loop() {
		p := blank(b)
		p.MustEvalOnNewDocument(`window.drawn = new Promise(done => new MutationObserver(() => done(` + painted + `))
			.observe(document, {subtree: true, attributeFilter: ["data-started"]}))`)
		p.MustNavigate("file://" + playground()).MustWaitLoad()
		times = append(times, p.MustEval(`() => drawn`).Num())
	}
	report(b, times)
	b.ReportMetric(float64(must(os.Stat(playground())).Size())/1e6, "MB")
}

// BenchmarkKey times a key, typed at the end of 2 KB of English, from the
// browser's receiving it until the frame that shows its effect has been drawn.
// The typing begins two seconds after the start or, for "at-once", with no pause.
func BenchmarkKey(b *testing.B) {
	book := must(gzipx.Decompress(nil, must(os.ReadFile(filepath.Join(testenv.Shared(b, "corpus"), "alice29.txt.gz"))), 1<<20))
	for _, c := range [][2]string{
		{"at-once", ""}, {"overview", ""}, {"level12", "level=12"}, {"steps", "view=steps&stage=decode"}, {"compare", "view=compare"}, {"huffman", "mode=huffman"},
	} {
		b.Run(c[0], func(b *testing.B) {
			p := open(b, link("text", string(book[:2048]))+"&"+c[1])
			p.MustEval(`() => {
				const box = document.getElementById("box");
				box.focus();
				box.selectionStart = box.value.length;
				let pressed;
				addEventListener("keydown", event => pressed = event.timeStamp);
				addEventListener("input", () => window.took = ` + painted + `.then(now => now - pressed));
			}`)
			if c[0] != "at-once" {
				time.Sleep(2 * time.Second)
			}
			var times []float64
			for b.Loop() {
				const typed = "and so on "
				p.press(input.Key(typed[len(times)%len(typed)]))
				times = append(times, p.MustEval(`() => took`).Num())
			}
			report(b, times)
		})
	}
}

// BenchmarkLargest times a file at the limit, and one that unpacks far past it,
// from the drop until the answer has been drawn.
func BenchmarkLargest(b *testing.B) {
	for _, c := range []struct {
		name string
		file []byte
	}{{"text", sample.Text(1<<20, 1)}, {"bomb", must(gzipx.Compress(nil, make([]byte, 64<<20), 6))}} {
		b.Run(c.name, func(b *testing.B) {
			p, path := open(b, ""), write(c.name, c.file)
			p.MustEval(`() => addEventListener("drop", event => window.took = new Promise(done =>
				new MutationObserver(() => done(` + painted + `)).observe(document.getElementById("dropped-name"), {childList: true})).then(now => now - event.timeStamp))`)
			var times []float64
			for b.Loop() {
				p.drop(path)
				times = append(times, p.MustEval(`() => took`).Num())
				p.follow(link("text", strconv.Itoa(len(times))))
			}
			report(b, times)
		})
	}
}
