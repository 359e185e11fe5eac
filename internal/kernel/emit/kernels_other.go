//go:build !(amd64 || arm64) || purego

package emit

import "github.com/gzx/gzx/lz77"

// Built is false, and keeps the functions below from being called.
const Built = false

func Tokens(*Writer, *Table, []lz77.Token) { panic("no kernel") }
func Literals(*Writer, *Table, []byte)     { panic("no kernel") }
