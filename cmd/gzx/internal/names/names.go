// Package names holds the rules for file names: suffixes, names stored in a
// header, and names too long for their file system. It touches no file.
//
// Paths are never cleaned here: dropping "link/.." would change their meaning.
package names

import (
	"path/filepath"
	"runtime"
	"strings"
	"unicode/utf8"
)

// Suffixes are the endings that mark a name as compressed. The first is the one
// that compressing adds.
type Suffixes []string

// GNU returns own and the suffixes that GNU gzip knows.
func GNU(own string) Suffixes { return Suffixes{own, ".gz", ".z", "-gz", "-z", "_z", ".tgz", ".taz"} }

// Of returns the suffix of path, spelled as it is there, or "". The longest
// counts, and some of the name must be left before it.
func (known Suffixes) Of(path string) string {
	_, base := filepath.Split(path)
	longest := ""
	for _, suffix := range known {
		start := len(base) - len(suffix)
		if start > 0 && len(suffix) > len(longest) && sameLetters(base[start:], suffix) {
			longest = base[start:]
		}
	}
	return longest
}

// sameLetters is strings.EqualFold, which alone takes all invalid bytes as equal.
func sameLetters(a, b string) bool { return a == b || utf8.ValidString(b) && strings.EqualFold(a, b) }

// Decompressed returns the name for the contents of path, and whether path has
// a suffix to take off.
func (known Suffixes) Decompressed(path string) (string, bool) {
	suffix := known.Of(path)
	stem := path[:len(path)-len(suffix)]
	if strings.EqualFold(suffix, ".tgz") || strings.EqualFold(suffix, ".taz") {
		stem += ".tar"
	}
	return stem, suffix != ""
}

// Guesses returns what a user may mean who asks to decompress a path that does
// not exist, the likeliest first.
func (known Suffixes) Guesses(path string) []string {
	if known.Of(path) != "" {
		return nil
	}
	return []string{path + known[0], path + ".gz", path + ".z", path + "-z", path + ".Z"}
}

// Restored returns the path, beside input, for a name from a header. It reports
// false if the name, without its directories, cannot be that of a plain file.
func Restored(input, stored string) (string, bool) {
	_, base := filepath.Split(stored)
	// IsLocal rules out "", ".." and, on Windows, devices and drive letters.
	// Windows also drops dots and spaces from the end of a name.
	if base == "." || !filepath.IsLocal(base) || runtime.GOOS == "windows" && strings.Trim(base, ". ") == "" {
		return "", false
	}
	dir, _ := filepath.Split(input)
	return dir + base, true
}

// Join returns the path of an entry of dir.
func Join(dir, name string) string {
	if _, base := filepath.Split(dir); base == "" {
		return dir + name
	}
	return dir + string(filepath.Separator) + name
}

// Dir returns the directory that holds path.
func Dir(path string) string {
	if dir, _ := filepath.Split(path); dir != "" {
		return dir
	}
	return "."
}

// Shorter returns path, which ends in suffix, with a name one step shorter, or
// false if there is none. Like GNU gzip it turns .tar.gz into .tgz, and otherwise
// takes a character from the last long part between dots, to spare extensions.
func Shorter(path, suffix string) (string, bool) {
	dir, base := filepath.Split(path)
	if stem, ok := strings.CutSuffix(base, ".tar.gz"); ok && suffix == ".gz" {
		return dir + stem + ".tgz", true
	}
	if strings.HasSuffix(base, ".tgz") && suffix == ".gz" {
		suffix = ".tgz"
	}
	parts := strings.Split(strings.TrimSuffix(base, suffix), ".")
	for spared := 3; spared > 0; spared-- {
		for i := len(parts) - 1; i >= 0; i-- {
			if utf8.RuneCountInString(parts[i]) > spared {
				_, size := utf8.DecodeLastRuneInString(parts[i])
				parts[i] = parts[i][:len(parts[i])-size]
				return dir + strings.Join(parts, ".") + suffix, true
			}
		}
	}
	if len(parts) > 2 {
		return dir + strings.Join(parts[:len(parts)-1], ".") + suffix, true
	}
	return "", false
}
