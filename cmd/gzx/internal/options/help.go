package options

import (
	"fmt"
	"strings"
)

// LevelHelp describes the flags -0 to -12.
const LevelHelp = "level: 0 stores, 1 is fastest, 12 smallest (default 6)"

// An Example is a command line and what it does.
type Example struct{ Command, Effect string }

// Examples returns the examples of the help text and the man page.
func Examples() []Example {
	return []Example{
		{"gzx notes.txt", "replace it with notes.txt.gz"},
		{"gzx -d notes.txt.gz", "and back"},
		{"gzx -12 -k app.js", "make it as small as can be; keep app.js"},
		{"tar -I gzx -cf src.tar.gz src", "compress an archive on all cores"},
		{"gzx --index big.gz", "prepare for seeking, and then"},
		{"gzx -dc --offset=5G --length=1K big.gz", "print 1 KiB from far inside"},
		{"gzx --explain=html a.txt > a.html", "see why it is the size it is"},
	}
}

// Help returns the text of --help.
func Help(program string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "Usage: %s [OPTION]... [FILE]...\n", program)
	b.WriteString("Compress or decompress each FILE in place. No FILE, or -, means standard input.\n\n")

	const row, choicesAt, width = "  %-22s %s\n", 27, 80
	fmt.Fprintf(&b, row, "-0 ... -12", LevelHelp)
	for _, flag := range flagsOf(program) {
		if flag.Help == "" {
			continue
		}
		short := "    "
		if flag.Short != "" {
			short = "-" + flag.Short[:1] + ", "
		}
		fmt.Fprintf(&b, row, short+"--"+flag.Long[0]+flag.ValueSyntax(), flag.Help)
		if flag.Choices != nil {
			list := flag.ChoiceList()
			fmt.Fprintf(&b, "%*s\n", min(choicesAt+len(list), width), list)
		}
	}
	b.WriteString("A SIZE may end in K, M, G or T. The status is 1 after errors, 2 after warnings.\n\nExamples:\n")
	for _, example := range Examples() {
		fmt.Fprintf(&b, "  %-38s %s\n", example.Command, example.Effect)
	}
	return b.String()
}

// ValueSyntax returns what follows the flag's long name: "=N", "[=VIEW]" or nothing.
func (f *Flag) ValueSyntax() string {
	switch {
	case f.Optional:
		return "[=" + f.Value + "]"
	case f.Value != "":
		return "=" + f.Value
	}
	return ""
}

// ChoiceList returns the values that the flag allows, with the default marked.
func (f *Flag) ChoiceList() string {
	list := strings.Join(f.Choices, ", ")
	if f.NoDefault {
		return list
	}
	return strings.Replace(list, ",", " (default),", 1)
}
