package gzipx

import (
	"bytes"
	"cmp"
	"io"
	"math/bits"
	"slices"

	"github.com/gzx/gzx/internal/inflate"
)

// A sign is a place in a file that looks, by its own bytes, like something.
type sign struct {
	bit  int64
	kind signKind
}

type signKind uint8

const (
	noSign signKind = iota
	memberSign
	dynamicSign
	storedSign
	blankStart // of whole pages of zeros or ones, as a failing disk leaves
	blankEnd
)

const (
	pageSize = 4 << 10
	// A sign is judged by up to this many bytes after it.
	signReach = 256 << 10
	// windowPadding follows a window, as the slack that a Tokenizer needs.
	windowPadding = 64
	// Judging signs may take this many times the work of finding them. A crafted
	// file could otherwise make each byte cost signReach.
	judgingBudget = 16
)

// A scanner lists the signs in a file, in order, looking at each page once.
type scanner struct {
	file *io.SectionReader
	err  error

	window    []byte // a part of the file
	start     int64  // of window
	tokenizer inflate.Tokenizer
	headers   sliceHeaders

	page   int64  // the offset of the next to be scanned
	signs  []sign // those left of the page before it
	from   int64  // signs before this bit are of no interest
	blank  bool   // that page was
	budget int64  // in bytes of input
}

// skipTo passes over the signs before a bit.
func (s *scanner) skipTo(bit int64) {
	s.from = max(s.from, bit)
	if page := bit / 8 / pageSize * pageSize; page > s.page {
		s.page, s.signs, s.blank = page, nil, false
	}
}

// peek returns the next sign, or noSign at limit if there is none before that bit.
func (s *scanner) peek(limit int64) sign {
	for {
		for len(s.signs) > 0 && s.signs[0].bit < s.from {
			s.signs = s.signs[1:]
		}
		if len(s.signs) > 0 && s.signs[0].bit < limit {
			return s.signs[0]
		}
		if len(s.signs) > 0 || s.page > (limit-1)/8 || s.page >= s.file.Size() || s.err != nil {
			return sign{limit, noSign}
		}
		s.scanPage()
	}
}

// pass moves on from the sign that peek returned.
func (s *scanner) pass() { s.signs = s.signs[1:] }

// cover makes the window hold the next page and what its signs are judged by.
func (s *scanner) cover() {
	if end := s.start + int64(len(s.window)); s.window != nil && end >= min(s.page+pageSize+signReach, s.file.Size()) {
		return
	}
	size := int(min(4*signReach, s.file.Size()-s.page))
	s.start, s.window = s.page, slices.Grow(s.window[:0], size+windowPadding)[:size]
	s.err = readFullAt(s.file, s.window, s.start)
	if _, marked := s.err.(readError); s.err != nil && !marked {
		s.err = readError{s.err}
	}
	clear(s.window[size : size+windowPadding])
}

// lookAt has the tokenizer see the window from the byte at on, for so many bytes.
func (s *scanner) lookAt(at, size int) {
	s.tokenizer.Reset(s.window[at:min(at+size, len(s.window)+windowPadding)], 2*min(signReach, len(s.window))+64<<10)
}

func (s *scanner) scanPage() {
	s.cover()
	rest := s.window[s.page-s.start:]
	page, first := rest[:min(len(rest), pageSize)], 8*s.page
	found := func(bit int, kind signKind) { s.signs = append(s.signs, sign{first + int64(bit), kind}) }
	s.lookAt(int(s.page-s.start), 2*pageSize)
	s.page, s.budget = s.page+pageSize, s.budget+judgingBudget*pageSize

	wasBlank := s.blank
	if s.blank = isBlank(rest); s.blank && !wasBlank {
		found(0, blankStart)
	} else if !s.blank && wasBlank {
		found(8*blankPrefix(page), blankEnd)
	}
	if next := rest[len(page):]; !s.blank && isBlank(next) {
		end := len(page)
		for end > 0 && page[end-1] == next[0] {
			end--
		}
		found(8*end, blankStart)
	}
	for bit := s.tokenizer.Find(0, 8*len(page), true); bit >= 0; bit = s.tokenizer.Find(bit+1, 8*len(page), true) {
		found(bit, dynamicSign)
	}
	for i, b := range page {
		switch after := rest[i+1:]; {
		case len(after) < 4:
		case b == magic[0] && after[0] == magic[1] && after[1] == methodDeflate:
			found(8*i, memberSign)
		case b>>6 == 0 && after[0] == ^after[2] && after[1] == ^after[3]:
			// A stored block's BFINAL and BTYPE are followed by zeros up to LEN and
			// NLEN (RFC 1951 §3.2.4). So it can be read from the last three bits, or
			// if it is final, from the last one that is set.
			found(8*i+5, storedSign)
			if last := bits.Len8(b) - 1; last >= 0 && last < 5 {
				found(8*i+last, storedSign)
			}
		}
	}
	slices.SortStableFunc(s.signs, func(a, b sign) int { return cmp.Compare(a.bit, b.bit) })
}

// blankPrefix returns how many zeros, or bytes of ones, data starts with.
func blankPrefix(data []byte) (n int) {
	for n < len(data) && data[n] == data[0] && data[0]+1 <= 1 {
		n++
	}
	return n
}

// isBlank reports whether data starts with a page of zeros or ones.
func isBlank(data []byte) bool { return blankPrefix(data[:min(len(data), pageSize)]) == pageSize }

// starts reports whether decoding can start at the sign that peek returned. One
// valid header can be chance, so it takes two in a chain, or a proper end.
func (s *scanner) starts(at sign) bool {
	if at.kind > storedSign || s.budget <= 0 {
		return false
	}
	const longestChain, blockCost = 8, 256
	origin := int(at.bit/8 - s.start)
	rest, bit, headers := s.window[origin:], int(at.bit%8), 0
	if at.kind == memberSign {
		body, err := s.headers.skip(rest, 0)
		if s.budget -= int64(body); err != nil {
			return false
		}
		bit, headers = 8*body, 1
	}
	s.lookAt(origin, signReach)
	defer func() { s.budget -= int64(s.tokenizer.Reached()) }()
	for range longestChain {
		if s.budget -= blockCost; bit/8 >= min(len(rest), signReach) {
			return false
		}
		b, finding := s.tokenizer.BlockAt(bit)
		dynamic := s.tokenizer.Dynamic()
		if dynamic || finding == inflate.Stored {
			headers++
		}
		switch {
		case headers == 2 || finding == inflate.TooLarge && dynamic:
			return true
		case finding > inflate.Stored:
			return false
		case b.Final:
			end := (b.End+7)/8 + trailerSize
			return end == len(rest) || end < len(rest) && (bytes.HasPrefix(rest[end:], []byte(magic)) || dynamic && rest[end] == 0)
		}
		bit = b.End
	}
	return at.kind == memberSign
}
