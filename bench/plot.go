package main

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// The picture, and the frame of the axes within it, in pixels.
const (
	plotWidth, plotHeight    = 880, 560
	frameLeft, frameRight    = 72, plotWidth - 24
	frameTop, frameBottom    = 92, plotHeight - 56
	labelHeight, letterWidth = 11, 7
)

// plotSeries lists the libraries in the legend's order. The colours are from
// Okabe and Ito's palette, which colour-blind readers can tell apart.
var plotSeries = []struct{ name, colour string }{
	{"gzx", "#d55e00"}, {"libdeflate", "#0072b2"}, {"ISA-L", "#56b4e9"}, {"zlib", "#777777"},
	{"zopfli", "#000000"}, {"klauspost", "#009e73"}, {"compress/flate", "#cc79a7"},
}

type point struct{ x, y float64 }

// An axis maps a range of values to a range of pixels.
type axis struct{ low, high, from, to float64 }

func (a axis) at(value float64) float64 { return a.from + (value-a.low)/(a.high-a.low)*(a.to-a.from) }

// fitAxis returns an axis that holds every result, with a margin.
func fitAxis(results []result, value func(result) float64, from, to float64) axis {
	low, high := math.Inf(1), math.Inf(-1)
	for _, r := range results {
		low, high = min(low, value(r)), max(high, value(r))
	}
	margin := max(0.05*(high-low), 0.01)
	return axis{low - margin, high + margin, from, to}
}

// A drawing is an SVG under way.
type drawing struct {
	bytes.Buffer
	size, speed axis    // percent, and the logarithm of MB/s
	taken       []point // where lines, dots and labels are
}

func (d *drawing) add(format string, args ...any) { fmt.Fprintf(d, format+"\n", args...) }

func logSpeed(r result) float64 { return math.Log10(r.speed()) }

// plot draws each encoder as a dot, with each library's levels joined by a line.
// Huffman-only is left out: it is so much larger that it would crowd the rest.
func plot(results []result, subtitle string) ([]byte, error) {
	results = where(results, func(r result) bool { return !isHuffmanOnly(r) })
	if len(results) == 0 {
		return nil, errors.New("no encoder to plot")
	}
	d := &drawing{
		size:  fitAxis(results, result.percent, frameLeft, frameRight),
		speed: fitAxis(results, logSpeed, frameBottom, frameTop),
	}
	d.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#333">`, plotWidth, plotHeight)
	d.add(`<title>Compressed size against encoding speed, for gzx and other DEFLATE encoders</title>`)
	d.add(`<rect width="100%%" height="100%%" fill="#fff"/>`)
	d.add(`<text x="%d" y="28" font-size="18" font-weight="bold">Size against speed</text>`, frameLeft)
	d.add(`<text x="%d" y="48" fill="#666">%s. Numbers are levels; up and to the left is better.</text>`, frameLeft, html.EscapeString(subtitle))
	d.grid()
	d.series(results)
	d.add(`</svg>`)
	return d.Bytes(), nil
}

func (d *drawing) grid() {
	step := math.Pow(10, math.Floor(math.Log10((d.size.high-d.size.low)/3)))
	for _, factor := range []float64{2, 2.5} {
		if (d.size.high-d.size.low)/step > 12 {
			step *= factor
		}
	}
	for i := math.Ceil(d.size.low / step); i*step <= d.size.high; i++ {
		x := d.size.at(i * step)
		d.add(`<path d="M%.1f %dV%d" stroke="#eee"/><text x="%.1f" y="%d" text-anchor="middle">%.5g</text>`, x, frameTop, frameBottom, x, frameBottom+18, i*step)
	}
	for decade := math.Floor(d.speed.low); decade <= d.speed.high; decade++ {
		for _, digit := range []float64{1, 2, 5} {
			speed := digit * math.Pow(10, decade)
			if y := d.speed.at(math.Log10(speed)); y >= frameTop && y <= frameBottom {
				d.add(`<path d="M%d %.1fH%d" stroke="#eee"/><text x="%d" y="%.1f" text-anchor="end">%.5g</text>`, frameLeft, y, frameRight, frameLeft-8, y+4, speed)
			}
		}
	}
	d.add(`<path d="M%d %dV%dH%d" fill="none" stroke="#999"/>`, frameLeft, frameTop, frameBottom, frameRight)
	d.add(`<text x="%d" y="%d" text-anchor="middle">compressed size, %% of input</text>`, (frameLeft+frameRight)/2, plotHeight-14)
	d.add(`<text transform="translate(22 %d) rotate(-90)" text-anchor="middle">MB/s (logarithmic)</text>`, (frameTop+frameBottom)/2)
}

// A dot is one level of one library.
type dot struct {
	point
	level, colour string
}

func (d *drawing) series(results []result) {
	var dots []dot
	legendX := frameLeft
	for _, s := range plotSeries {
		var line []point
		for _, r := range results {
			if library, level, _ := strings.Cut(r.name, " "); library == s.name {
				p := point{d.size.at(r.percent()), d.speed.at(logSpeed(r))}
				line, dots = append(line, p), append(dots, dot{p, level, s.colour})
			}
		}
		if len(line) == 0 {
			continue
		}
		width := 1.25
		if s.name == "gzx" {
			width = 3
		}
		d.line(line, s.colour, width)
		d.add(`<circle cx="%d" cy="70" r="5" fill="%s"/><text x="%d" y="74">%s</text>`, legendX+5, s.colour, legendX+15, s.name)
		legendX += letterWidth*len(s.name) + 36
	}
	for _, dot := range slices.Backward(dots) { // gzx on top
		d.add(`<circle cx="%.1f" cy="%.1f" r="4" fill="%s" stroke="#fff"/>`, dot.x, dot.y, dot.colour)
	}
	for _, dot := range dots {
		if dot.level != "" {
			d.label(dot)
		}
	}
}

func (d *drawing) line(points []point, colour string, width float64) {
	var path []string
	for i, p := range points {
		path = append(path, fmt.Sprintf("%.1f,%.1f", p.x, p.y))
		from := points[max(i-1, 0)]
		steps := math.Ceil(math.Hypot(p.x-from.x, p.y-from.y)/3) + 1
		for step := 1.0; step <= steps; step++ {
			d.taken = append(d.taken, point{from.x + (p.x-from.x)*step/steps, from.y + (p.y-from.y)*step/steps})
		}
	}
	d.add(`<polyline points="%s" fill="none" stroke="%s" stroke-width="%g" stroke-linejoin="round"/>`, strings.Join(path, " "), colour, width)
}

// label writes a dot's level on the side of it that has the most free space,
// preferring above.
func (d *drawing) label(dot dot) {
	const sides, enough = 12, labelHeight
	halfWidth := float64(letterWidth*len(dot.level)) / 2
	var best point
	mostSpace := -1.0
	for side := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(side) / sides)
		p := point{dot.x - (halfWidth+8)*sin, dot.y - (labelHeight+1)*cos}
		space := float64(enough)
		for _, q := range d.taken {
			space = min(space, math.Hypot(p.x-q.x, p.y-q.y))
		}
		if space > mostSpace {
			best, mostSpace = p, space
		}
	}
	d.taken = append(d.taken, point{best.x - halfWidth, best.y}, point{best.x + halfWidth, best.y})
	d.add(`<text x="%.1f" y="%.1f" font-size="%d" font-weight="bold" text-anchor="middle" fill="%s">%s</text>`, best.x, best.y+4, labelHeight, dot.colour, dot.level)
}
