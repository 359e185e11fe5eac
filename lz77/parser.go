package lz77

import (
	"encoding/binary"
	"math/bits"
)

type Method uint8

const (
	Lazy Method = iota
	Greedy
	Fast
	Runs
)

type Config struct {
	Method Method
	Depth  int
	Window int
}

type index struct {
	head  [1 << 16]uint16
	links [1 << 16]uint16
}

func (x *index) add(data []byte, from, to, n, hb int) {
	for p := from; p < to && p+8 <= len(data); p++ {
		h := (binary.LittleEndian.Uint64(data[p:]) << (64 - 8*n)) * 0x9e3779b97f4a7c15 >> (64 - hb)
		x.links[uint16(p)] = x.head[h]
		x.head[h] = uint16(p)
	}
}

type Parser struct {
	cfg     Config
	x       *[3]index
	indexed int
}

func (p *Parser) Reset(c Config) error {
	p.cfg = c
	if p.x == nil {
		p.x = new([3]index)
	}
	*p.x = [3]index{}
	p.indexed = 0
	return nil
}

func Tokenize(data []byte) []Token {
	var p Parser
	p.Reset(Config{Depth: 32, Window: MaxDistance})
	return p.Parse(nil, data, 0)
}

func common(data []byte, p, d int) int {
	n := 0
	for n < 258 && p+n < len(data) && data[p+n] == data[p+n-d] {
		n++
	}
	return n
}

func (ps *Parser) Parse(dst []Token, data []byte, start int) []Token {
	W := ps.cfg.Window
	x := &ps.x[0]
	for p := start; p < len(data); {
		if p+512 > ps.indexed && ps.indexed < len(data)-8 {
			to := min(p+4096, len(data)-8)
			x.add(data, ps.indexed, to, 4, 16)
			ps.indexed = to
		}
		L, D := 0, 0
		if ps.cfg.Method == Runs {
			if p > 0 {
				L, D = common(data, p, 1), 1
			}
		} else if p < ps.indexed {
			c := uint16(p)
			for range max(1, ps.cfg.Depth) {
				c = x.links[c]
				d := int(uint16(p) - c)
				if d == 0 || d > W {
					break
				}
				if l := common(data, p, d); l > L {
					L, D = l, d
				}
			}
		}
		if L < 4 {
			dst = append(dst, Literal(data[p]))
			p++
			continue
		}
		dst = append(dst, match(L, D))
		p += L
	}
	return dst
}

var _ = bits.Len
