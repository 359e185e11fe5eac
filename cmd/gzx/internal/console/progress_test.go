package console

import (
	"strings"
	"testing"
	"time"
)

func TestASignalWaitsForTheBarButNotForAnAnswer(t *testing.T) {
	var screen strings.Builder
	c := &Console{out: &screen}
	c.drawBar("50%")

	c.mutex.Lock()
	c.eraseForGood() // returns, though the mutex is never let go

	time.AfterFunc(5*time.Millisecond, c.mutex.Unlock)
	if c.eraseForGood(); screen.String() != "\r50%\r   \r" {
		t.Errorf("the bar was not erased: %q", screen.String())
	}
}
