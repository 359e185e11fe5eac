// Package sink writes to a user's io.Writer.
package sink

import "io"

// Write writes p, and makes an error of a short write that came without one.
func Write(w io.Writer, p []byte) error {
	if len(p) == 0 {
		return nil
	}
	n, err := w.Write(p)
	if err == nil && n < len(p) {
		return io.ErrShortWrite
	}
	return err
}
