package batch

import (
	"slices"
	"testing"

	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/internal/explain"
	"github.com/gzx/gzx/internal/explain/source"
)

func TestTheFlagsOfferWhatTheViewsKnow(t *testing.T) {
	for name, want := range map[string][]string{"explain": explain.Views(), "strategy": source.Strategies()} {
		if !slices.ContainsFunc(options.Flags(), func(f options.Flag) bool { return slices.Contains(f.Long, name) && slices.Equal(f.Choices, want) }) {
			t.Errorf("--%s does not offer %v", name, want)
		}
	}
}
