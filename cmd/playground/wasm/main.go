//go:build js && wasm

// Wasm is the playground's program in the browser. It gives the page one
// function, gzx(action, settings, bytes), which is [app.App.Do].
package main

import (
	"runtime/debug"
	"syscall/js"

	"github.com/gzx/gzx/cmd/playground/internal/app"
)

func main() {
	debug.SetGCPercent(400) // the heap is small, and a collection delays the answer to a key
	var a app.App
	js.Global().Set("gzx", js.FuncOf(func(_ js.Value, args []js.Value) any {
		settings := app.Settings{}
		for entries, i := js.Global().Get("Object").Call("entries", args[1]), 0; i < entries.Length(); i++ {
			settings[entries.Index(i).Index(0).String()] = js.Global().Call("String", entries.Index(i).Index(1)).String()
		}
		var data []byte
		if len(args) > 2 && args[2].Truthy() {
			data = make([]byte, args[2].Length())
			js.CopyBytesToGo(data, args[2])
		}

		reply := a.Do(args[0].String(), settings, data)
		for name, value := range reply {
			if bytes, ok := value.([]byte); ok {
				array := js.Global().Get("Uint8Array").New(len(bytes))
				js.CopyBytesToJS(array, bytes)
				reply[name] = array
			}
		}
		return map[string]any(reply)
	}))
	select {} // the page calls for as long as it is open
}
