package lz77

// A plan is how to search some fertile data, given what the survey found there.
type plan struct {
	// least is the shortest match that is likely to pay, and so how many bytes to
	// hash: chains of shorter strings would be crowded with matches of no use.
	least int
	// stride is how many bytes to go on after a miss: more where matches are rare.
	stride int
	// long is set where long matches abound. Telling them apart takes a wider hash,
	// and as there are few tokens, each can afford a deeper search.
	long bool
	// monotone is set where, besides, there are few letters, as in a table of
	// numbers. The next match will be long too, so a byte more saves little.
	monotone bool
	// fewTokens is set where long matches are most of the data. A search can afford to
	// be deeper again, and needs to, since many candidates match nearly as far as the best.
	fewTokens bool
	// repetitive is set where, besides, nearly all matches are long. Linking is then
	// most of the work, and one set of chains will do.
	repetitive bool
	// skim is set where the method Fast does better not to link at all: see skim.go.
	skim bool
}

// What the survey's counts, from 64 samples, are taken to mean.
const (
	// With so many letters, as in machine code, three literals cost more than a
	// match. The method Fast knows no prices, and has to be surer; a deep search
	// loses less if the guess is wrong.
	manyLetters, manyLettersForFast, manyLettersForDeep = 58, 80, 44
	lettersOfProse                                      = 30
	lettersOfNumbers                                    = 24

	// So many long repeats leave few short matches to crowd a chain; or few tokens;
	// or fewer still; or so few literals that each is dear.
	manyRepeat, halfRepeat, mostRepeat, nearlyAllRepeat = 21, 34, 37, 50
	// So many repeats that are only short would crowd one chain for both kinds.
	crowdedRepeat = 18
	// With fewer short repeats, as in a photograph, those are mostly chance. With
	// next to none, long ones are rare too.
	fewRepeat, nextToNoneRepeat = 12, 2

	// leastOfFewLetters suits DNA: a literal has two bits, and a match over twenty.
	leastOfFewLetters = 10
)

// next returns the plan for data like found, after a batch with the plan p.
func (p plan) next(found stretch, c *Config) plan {
	next := plan{least: p.nextLeast(found, c), stride: 1}
	if !found.hasFewLetters() {
		// The fewer the letters, the sooner chains get crowded.
		next.long = above(found.long, 3+found.letters/2, p.long)
		next.monotone = next.long && found.letters < lettersOfNumbers && found.long <= samples/2
		next.skim = c.Method == Fast && above(found.long, manyRepeat, p.skim)
		next.fewTokens = above(found.long, halfRepeat, p.fewTokens)
		next.repetitive = above(found.long, mostRepeat, p.repetitive) && !above(found.short-found.long, crowdedRepeat, !p.repetitive)
	}
	switch {
	case c.Method == Fast && found.hasFewLetters():
		next.stride = 8
	case c.Depth < minDepthForSeams && (found.hasFewLetters() || found.short <= nextToNoneRepeat && (next.least > 3 || c.Method == Fast || found.letters >= lettersOfRandom)):
		next.stride = 4
	}
	return next
}

func (p plan) nextLeast(found stretch, c *Config) int {
	letters := manyLetters
	if c.Depth >= minDepthForSeams && found.long < halfRepeat {
		letters = manyLettersForDeep
	}
	dearLiterals := above(found.letters, letters, p.least == 3) || above(found.long, nearlyAllRepeat, p.least == 3)
	if c.Method == Fast {
		dearLiterals = above(found.letters, manyLettersForFast, p.least == 3) && found.long < samples/8
	}
	// A deep search can afford crowded chains, where short matches are worth having.
	thorough := c.Method != Fast && c.Depth >= minDepthToBeThorough && above(found.letters, lettersOfProse, p.least != 5)
	switch {
	case found.hasFewLetters():
		return leastOfFewLetters
	case dearLiterals:
		return 3
	case !above(found.short, fewRepeat, p.least != 6), found.repeatsByChance(0), p.least == 6 && found.repeatsByChance(1):
		return 6
	case above(found.short, found.letters-2, p.least == 5) && found.long <= manyRepeat && !thorough:
		return 5 // four bytes repeat all the time, as in prose
	}
	return 4
}

// above reports whether count is above a threshold, given whether it was. A change
// means linking the window again, so the count has to be well past it for that.
func above(count, threshold int, was bool) bool {
	if was {
		return count >= threshold-threshold/6
	}
	return count >= threshold+threshold/8
}
