//go:build (amd64 || arm64) && !purego

package decode

// HasLoop is whether this build has Loop.
const HasLoop = true

// Loop decodes whole tokens from in to out. It touches nothing outside them, and
// does nothing unless both have their slack.
//
//go:noescape
func Loop(c *Cursor, t *Tables, in, out []byte) Result
