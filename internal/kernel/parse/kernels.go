//go:build (amd64 || arm64) && !purego

package parse

import "github.com/gzx/gzx/internal/format"

// These kernels are on both processors.
const HasLink, HasFindSuspects, HasSprint, HasSkim, HasAdvance, HasTally = true, true, true, true, true, true

// Link is chains.linkGroups, for one or more groups that do not wrap around the
// ring. It reads 16 bytes at each position, and as far back as the last link.
//
//go:noescape
func Link(c *Chains, data []byte, end int)

// Advance repeats search.step in each lane while its Pos is below its End, which
// must be at least two vectors and MaxDelay before the end of the data. It stops
// early after so many rounds, and reports whether it did. It may write MaxStride
// tokens past those that count.
//
//go:noescape
func Advance(s *Search, lanes []Lane, tokens *uint32, rounds int) (more bool)

// Sprint is Advance for a search of one candidate with a stride of 1. It stops when
// any lane has reached its End; none may have at first. The same lane may be given
// more than once. Its matches are not tokens until Finish has had them.
//
//go:noescape
func Sprint(s *Search, lanes *[SprintLanes]*Lane, tokens *uint32)

// Finish completes the matches that Sprint wrote among n tokens, rounded
// up to a multiple of eight and at least eight. It leaves any other token as it is.
//
//go:noescape
func Finish(tokens *uint32, n int)

// Skim is skimmer.skim, for no tokens so far and a Pos below end, which must be
// SkimSlack before the end of the data.
//
//go:noescape
func Skim(s *Skimmer, tokens *uint32, data []byte, end int)

// FindSuspects is findSuspects, for as many tokens as found has room for, and at
// least one. The data must have eight bytes from the start of the last.
//
//go:noescape
func FindSuspects(found []Suspect, tokens *uint32, data []byte, pos, before int) (n, end int)

// Tally is Histogram.tally, for a multiple of eight tokens and at least eight. Of 2048
// or more it may count some literals, bare of them, in counts rather than in litLen.
//
//go:noescape
func Tally(litLen *[format.LitLenSymbols]uint64, counts *Counts, tokens *uint32, n int) (bytes, bare uint64)
