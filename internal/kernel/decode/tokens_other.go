//go:build !amd64 || purego

package decode

// HasTokens is false, and keeps the functions below from being called.
const HasTokens = false

func Tokenize(*TokenCursor, *Tables, []byte, *Round) Result { panic("no kernel") }
func Replay(*ReplayCursor, []Sequence, []byte, []byte)      { panic("no kernel") }
