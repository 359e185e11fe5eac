//go:build !amd64 || purego

package inflate

func fastLoopKernel(c *cursor, t *tables, in, out []byte, _ *repeatTable) fastResult {
	return fastLoop(c, t, in, out)
}
