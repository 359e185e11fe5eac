//go:build !(amd64 || arm64) || purego

package decode

// HasLoop is false, and keeps Loop from being called.
const HasLoop = false

func Loop(_ *Cursor, _ *Tables, _, _ []byte) Result { panic("no kernel") }
