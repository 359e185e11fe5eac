package browser

import (
	"bytes"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/launcher/flags"
	"github.com/go-rod/rod/lib/proto"

	"github.com/gzx/gzx/internal/testkit/testenv"
)

const root = "../../.."

var (
	folder   string // holds what the tests build
	chromium *rod.Browser
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestMain(m *testing.M) {
	folder = must(os.MkdirTemp("", "gzx-browser"))
	defer os.RemoveAll(folder)
	m.Run()
	if chromium != nil {
		chromium.MustClose()
	}
}

// output runs a program in the project's root.
func output(stdin []byte, program string, args ...string) []byte {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = root, bytes.NewReader(stdin), os.Stderr
	return must(cmd.Output())
}

func write(name string, data []byte) (path string) {
	path = filepath.Join(must(os.MkdirTemp(folder, "")), name)
	must(0, os.WriteFile(path, data, 0o600))
	return path
}

// The page and the command, built as the README says.
var (
	playground = sync.OnceValue(func() string { return write("playground.html", output(nil, "go", "run", "./cmd/playground")) })
	command    = sync.OnceValue(func() string {
		path := filepath.Join(folder, "gzx")
		output(nil, "go", "build", "-o", path, "./cmd/gzx")
		return path
	})
)

// A tab is an open page. Its methods panic where a step cannot be taken.
type tab struct {
	*rod.Page
	t testing.TB
}

// blank opens a tab with no network. The test fails if the page throws an
// exception, opens a dialog or asks for anything but a file.
func blank(t testing.TB) tab {
	if chromium == nil {
		l := launcher.New().Bin(testenv.Program(t, "chromium")).Leakless(false).UserDataDir(filepath.Join(folder, "profile")).
			NoSandbox(os.Geteuid() == 0) // Chromium does not start as root otherwise
		for _, flag := range []flags.Flag{"disable-gpu", "disable-quic", "no-first-run", "disable-background-networking", "disable-component-update", "disable-sync"} {
			l.Set(flag)
		}
		chromium = rod.New().ControlURL(l.MustLaunch()).NoDefaultDevice().MustConnect()
	}
	page := chromium.MustPage()
	watched, stop := page.WithCancel()
	watch, done := watched.EachEvent(
		func(e *proto.RuntimeExceptionThrown) { t.Errorf("the page threw %+v", e.ExceptionDetails.Exception) },
		func(e *proto.PageJavascriptDialogOpening) { t.Errorf("the page opened a dialog: %s", e.Message) },
		func(e *proto.NetworkRequestWillBeSent) {
			if !strings.HasPrefix(e.Request.URL, "file:") && !strings.HasPrefix(e.Request.URL, "blob:") {
				t.Errorf("the page asked for %s", e.Request.URL)
			}
		}), make(chan struct{})
	go func() { watch(); close(done) }()
	t.Cleanup(func() { stop(); <-done; page.MustClose() })
	must(0, proto.NetworkEmulateNetworkConditions{Offline: true, DownloadThroughput: -1, UploadThroughput: -1}.Call(page))
	p := tab{page.Timeout(3 * time.Minute), t}
	p.look(1280, "light")
	return p
}

// open starts the playground at an address.
func open(t testing.TB, address string) tab {
	path := playground()
	p := blank(t)
	p.MustNavigate("file://" + path + "#" + address)
	p.MustWait(`() => !!document.body?.dataset.started || document.querySelector("#message")?.hidden === false`)
	return p
}

// link makes an address of names and values.
func link(pairs ...string) string {
	query := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		query.Set(pairs[i], pairs[i+1])
	}
	return query.Encode()
}

// follow goes to another address, as a click on a link would.
func (p tab) follow(address string) {
	p.MustEval(`address => new Promise(done => { addEventListener("hashchange", () => done(), {once: true}); location.hash = address + "&fresh" })`, address)
}

func (p tab) look(width int, scheme string) {
	p.MustSetViewport(width, 844, 1, false)
	must(0, proto.EmulationSetEmulatedMedia{Features: []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}.Call(p))
}

// text returns what a user sees of an element, on one line.
func (p tab) text(selector string) string {
	return strings.Join(strings.Fields(p.MustEval(`s => { const e = document.querySelector(s); return e?.checkVisibility() ? e.innerText : "" }`, selector).Str()), " ")
}

func (p tab) want(selector string, wants ...string) {
	p.t.Helper()
	got := p.text(selector)
	for _, want := range wants {
		if !strings.Contains(got, want) {
			p.t.Errorf("%s has no %q in %.600q", selector, want, got)
		}
	}
}

// await is want for what takes a moment.
func (p tab) await(selector, want string) {
	p.t.Helper()
	for start := time.Now(); !strings.Contains(p.text(selector), want) && time.Since(start) < time.Minute; {
		time.Sleep(20 * time.Millisecond)
	}
	p.want(selector, want)
}

func (p tab) holds(what, condition string, args ...any) {
	p.t.Helper()
	if !p.MustEval(condition, args...).Bool() {
		p.t.Errorf("not so: %s", what)
	}
}

func (p tab) press(keys ...input.Key) { p.Keyboard.MustType(keys...) }

// tabTo presses Tab until an element has the focus.
func (p tab) tabTo(selector string) {
	p.t.Helper()
	for range 60 {
		if p.MustEval(`s => document.activeElement.matches(s)`, selector).Bool() {
			return
		}
		p.press(input.Tab)
	}
	p.t.Fatalf("Tab does not reach %s", selector)
}

// drop drags files from the disk onto the page.
func (p tab) drop(paths ...string) {
	data := &proto.InputDragData{Items: []*proto.InputDragDataItem{}, Files: paths, DragOperationsMask: 1}
	for _, kind := range []proto.InputDispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		must(0, proto.InputDispatchDragEvent{Type: kind, X: 100, Y: 30, Data: data}.Call(p))
	}
}

func (p tab) choose(name string, value any) {
	p.MustElement("select[name="+name+"]").MustEval(`value => { this.value = value; this.dispatchEvent(new Event("change", {bubbles: true})) }`, fmt.Sprint(value))
}
