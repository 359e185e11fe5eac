//go:build !purego

package decode

// HasTokens is whether this build has Tokenize and Replay.
const HasTokens = true

// Tokenize is inflate's tokenize. in must have its slack, and no more than a Round
// has room for.
//
//go:noescape
func Tokenize(c *TokenCursor, t *Tables, in []byte, r *Round) Result

// Replay is inflate's replayFast. It reads up to 32 bytes past the literals, and
// touches nothing else outside its arguments.
//
//go:noescape
func Replay(c *ReplayCursor, sequences []Sequence, literals, out []byte)
