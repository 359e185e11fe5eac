//go:build !(amd64 || arm64) || purego

package parse

import "github.com/gzx/gzx/internal/format"

// This build has no kernels, which keeps the functions from being called.
const HasLink, HasFindSuspects, HasSprint, HasSkim, HasAdvance, HasTally = false, false, false, false, false, false

func Link(*Chains, []byte, int)                                                   { panic(missing) }
func Advance(*Search, []Lane, *uint32, int) bool                                  { panic(missing) }
func Sprint(*Search, *[SprintLanes]*Lane, *uint32)                                { panic(missing) }
func Skim(*Skimmer, *uint32, []byte, int)                                         { panic(missing) }
func Finish(*uint32, int)                                                         { panic(missing) }
func FindSuspects([]Suspect, *uint32, []byte, int, int) (int, int)                { panic(missing) }
func Tally(*[format.LitLenSymbols]uint64, *Counts, *uint32, int) (uint64, uint64) { panic(missing) }
