package explain

import (
	"encoding/json"
	"testing"
)

func TestStringsAreJSON(t *testing.T) {
	for text, want := range map[string]string{
		"": "", `"\"`: `"\"`, "\x00\n\x1f \x7f": "\x00\n\x1f \x7f", "é😀": "é😀", "a\xffb": "a\ufffdb",
	} {
		var got string
		if err := json.Unmarshal(appendString(nil, text), &got); err != nil || got != want {
			t.Errorf("%q reads back as %q, %v", text, got, err)
		}
	}
}
