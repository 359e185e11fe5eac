// Package lz77 is the first half of DEFLATE: it replaces bytes that have occurred
// before with a reference to where they did.
//
// A [Token] is a literal byte, or a match: "copy length bytes, starting distance
// bytes back". The text "blah blah blah!" is five literals, one match and a
// literal:
//
//	blah <9,5>!
//
// The match is longer than its distance, so it goes on to copy bytes that it has
// itself just produced. That is how LZ77 writes a run or any other period.
//
// [Expand] turns tokens back into bytes, and there is only one way to do that.
// Going the other way is a search with many right answers, and it is where
// compressors differ in speed and size:
//
//   - [BruteForce] tries every distance. Read it first.
//   - [Fast] remembers where each hash of a few bytes was last seen.
//   - [Greedy] links all those places in a chain, and walks it for the best.
//   - [Lazy] also sees that a literal now can allow a better match next.
//   - [Optimal] weighs whole sequences of tokens by their cost in bits.
//
// [Tokenize] is the short way to good tokens, and a [Parser] gives the choice of
// method. A [Histogram] counts tokens for package huffman, and package deflate
// writes them out. Its Writer uses this package just as any caller can.
//
// # Reading the source
//
//  1. token.go, expand.go, bruteforce.go: what LZ77 is.
//  2. chains.go, search.go: finding matches by hashing.
//  3. survey.go, sampler.go, plan.go, batch.go: looking at the data before
//     searching it, so that the effort suits it.
//     skim.go, trial.go, echo.go: what the method Fast does where matches are
//     long, and where they hardly pay.
//  4. prices.go, mend.go, seams.go: weighing tokens, and improving them afterwards.
//  5. optimal.go, candidates.go, ladder.go, cheapest.go: the cheapest path.
//
// lanes.go and hurry.go only make the search quicker: they give the tokens that
// search.go gives. The assembly is in internal/kernel/parse.
package lz77
