package main

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// printTable prints a Markdown table that also lines up in a terminal, unless it
// has no rows. Columns that start with a number are set to the right.
func (b *bench) printTable(title string, header []string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	lines := make([]string, len(rows)+2)
	for column, heading := range header {
		width, numeric := max(4, utf8.RuneCountInString(heading)), column > 0
		for _, row := range rows {
			width = max(width, utf8.RuneCountInString(row[column]))
			numeric = numeric && (row[column] == "" || strings.ContainsAny(row[column][:1], "+-0123456789"))
		}
		format, rule := "| %-*s ", strings.Repeat("-", width)
		if numeric {
			format, rule = "| %*s ", rule[1:]+":"
		}
		lines[0] += fmt.Sprintf(format, width, heading)
		lines[1] += fmt.Sprintf(format, width, rule)
		for i, row := range rows {
			lines[i+2] += fmt.Sprintf(format, width, row[column])
		}
	}
	fmt.Fprintf(b.out, "\n### %s\n\n%s|\n", title, strings.Join(lines, "|\n"))
}

// printResults prints a row for each codec, and with -per-file a second table
// that has the codecs side by side on each file.
func (b *bench) printResults(title string, results []result, header []string, cells func(score) []string) {
	var totals, parts [][]string
	for _, r := range results {
		totals = append(totals, append([]string{r.name}, cells(r.score)...))
	}
	b.printTable(title, header, totals)
	if !b.perFile {
		return
	}
	for i, f := range b.files {
		for _, r := range results {
			parts = append(parts, append([]string{f.name, r.name}, cells(r.files[i])...))
		}
	}
	b.printTable(title+", by file", append([]string{"file"}, header...), parts)
}

// formatSpeed gives at least three significant digits down to 1 MB/s.
func formatSpeed(speed float64) string {
	switch {
	case speed >= 100:
		return fmt.Sprintf("%.0f", speed)
	case speed >= 10:
		return fmt.Sprintf("%.1f", speed)
	}
	return fmt.Sprintf("%.2f", speed)
}

func verdict(met bool) string {
	if met {
		return "met"
	}
	return "MISSED"
}
