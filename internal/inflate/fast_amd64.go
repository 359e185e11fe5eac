//go:build !purego

package inflate

// fastLoopKernel is fastLoop in assembly. It touches nothing outside in and out,
// and does nothing unless both have their slack.
//
//go:noescape
func fastLoopKernel(c *cursor, t *tables, in, out []byte, r *repeatTable) fastResult
