// Package wildcard expands * and ? in paths, which the shells of Windows leave
// to each program. No name there can hold either, so nothing needs quoting.
//
// filepath.Glob will not do: it tells letter cases apart, takes [ as special,
// and cleans the paths that it returns.
package wildcard

import (
	"os"
	"path/filepath"
	"strings"
)

// In reports whether path has a wildcard. The ? of a volume such as \\?\C: is none.
func In(path string) bool { return strings.ContainsAny(path[len(filepath.VolumeName(path)):], "*?") }

// Expand replaces each pattern by the paths that it matches, in the order of
// their names. One that matches nothing stays, to be reported as missing.
func Expand(patterns []string) (paths []string) {
	for _, pattern := range patterns {
		var found []string
		if In(pattern) {
			found = find(pattern)
		}
		if found == nil {
			found = []string{pattern}
		}
		paths = append(paths, found...)
	}
	return paths
}

// find expands the first element that has a wildcard, and then those after it.
func find(pattern string) (paths []string) {
	if !In(pattern) {
		if _, err := os.Lstat(pattern); err != nil {
			return nil
		}
		if pattern == "-" { // a file, and not standard input
			pattern = "." + string(filepath.Separator) + pattern
		}
		return []string{pattern}
	}
	volume := len(filepath.VolumeName(pattern))
	end := volume + strings.IndexAny(pattern[volume:], "*?")
	for end < len(pattern) && !os.IsPathSeparator(pattern[end]) {
		end++
	}
	dir, element := filepath.Split(pattern[:end])
	list := dir
	if dir == "" {
		list = "."
	}
	entries, _ := os.ReadDir(list) // as in a shell, what cannot be listed matches nothing
	for _, entry := range entries {
		if name := entry.Name(); !In(name) && matches(element, name) {
			paths = append(paths, find(dir+name+pattern[end:])...)
		}
	}
	return paths
}

// matches follows Windows, where case is ignored and a final .* also stands for
// no extension, so that *.* is everything.
func matches(pattern, name string) bool {
	if stem, ok := strings.CutSuffix(pattern, ".*"); ok && matches(stem, name) {
		return true
	}
	literal := strings.ReplaceAll(strings.ToUpper(pattern), "[", "[[]")
	matched, _ := filepath.Match(literal, strings.ToUpper(name))
	return matched
}
