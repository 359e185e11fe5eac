package names

import "testing"

func TestDecompressed(t *testing.T) {
	for _, test := range []struct{ path, own, want string }{
		{"a.gz", ".gz", "a"}, {"d/a.GZ", ".x", "d/a"}, {"a.Z", ".gz", "a"}, {"a-gz", ".gz", "a"},
		{"a-z", ".gz", "a"}, {"a_z", ".gz", "a"}, {"a.TGZ", ".gz", "a.tar"}, {"a.taz", ".gz", "a.tar"},
		{"a.X", ".x", "a"}, {"a.gz", "z", "a"}, {"a.x.gz", ".x.gz", "a"}, {"\xff.gz", ".gz", "\xff"},
		{"a", ".gz", ""}, {".gz", ".gz", ""}, {"d/.gz", ".gz", ""}, {"a.gz/", ".gz", ""}, {"a\xfe", "\xff", ""},
	} {
		if got, ok := GNU(test.own).Decompressed(test.path); ok != (test.want != "") || ok && got != test.want {
			t.Errorf("Decompressed(%q, %q) = %q, %v; want %q", test.path, test.own, got, ok, test.want)
		}
	}
}

func TestRestoredStaysBesideTheInput(t *testing.T) {
	for stored, want := range map[string]string{
		"a": "l/../a", "../../a": "l/../a", "/etc/passwd": "l/../passwd", "-\xff": "l/../-\xff",
		"": "", ".": "", "..": "", "a/..": "", "a/": "", "/": "",
	} {
		if got, ok := Restored("l/../in.gz", stored); got != want || ok != (want != "") {
			t.Errorf("Restored(%q) = %q, %v; want %q", stored, got, ok, want)
		}
	}
}

func TestShorter(t *testing.T) {
	for path, want := range map[string]string{
		"dir/abcde.txt.gz": "dir/abcd.txt.gz", "abcde.tar.gz": "abcde.tgz", "abcde.tgz": "abcd.tgz",
		"日本語の名前.gz": "日本語の名.gz", "ab.cd.gz": "ab.c.gz", "a.b.c.gz": "a.b.gz", "a.gz": "",
	} {
		if got, ok := Shorter(path, ".gz"); got != want || ok != (want != "") {
			t.Errorf("Shorter(%q) = %q, %v; want %q", path, got, ok, want)
		}
	}
}
