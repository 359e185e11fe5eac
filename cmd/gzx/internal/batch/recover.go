package batch

import (
	"fmt"
	"io"

	"github.com/gzx/gzx/cmd/gzx/internal/codec"
	"github.com/gzx/gzx/gzipx"
)

// recover decompresses or tests an input that may be damaged. Damage is a failure,
// but the output is kept all the same.
func (j *job) recover(in codec.Input) error {
	salvage, err := codec.OpenSalvage(in)
	if err != nil {
		return err
	}
	defer salvage.Close()
	if salvage.Other != "" { // no reason to stop: another file may have been written over the start
		j.note(notice("%s: warning: this starts like a %s file, and --recover takes all that is not gzip for damage; to see if it is sound: %s",
			j.label(), salvage.Other, j.command("-t")))
	}
	j.restoreFrom(salvage.Header)
	var sizes [gzipx.Checked + 1]int64
	return j.withOutput(func(dst io.Writer) (err error) {
		j.result, err = salvage.Recover(dst, func(s gzipx.Stretch) {
			sizes[s.Condition] += s.Size
			j.note(notice("%s: %s", j.label(), describeStretch(s)))
		})
		if j.result.IndexErr != nil {
			j.note(notice("%s: warning: %v; went on without it", j.label(), j.result.IndexErr))
		}
		switch {
		case err != gzipx.ErrDamaged:
			return err
		case j.result.Plain == 0:
			return failure("%s: no gzip data could be recovered", j.label())
		}
		j.damaged = true
		j.note(failure("%s: the file is damaged; of the %d bytes recovered, %d are checked and %d are filled in",
			j.label(), j.result.Plain, sizes[gzipx.Checked], sizes[gzipx.Lost]))
		return nil
	})
}

func describeStretch(s gzipx.Stretch) string {
	data := fmt.Sprintf("bytes %d to %d of the data", s.Offset, s.Offset+s.Size)
	input := fmt.Sprintf("%d to %d of the file", s.InputOffset, s.InputOffset+s.InputSize)
	switch {
	case s.Condition == gzipx.Lost && s.Size == 0:
		return fmt.Sprintf("at byte %d of the data (%s): lost, with nothing in its place", s.Offset, input)
	case s.Condition == gzipx.Lost:
		return fmt.Sprintf("%s (%s): lost, filled with '%c'", data, input, gzipx.Fill)
	case s.Shifted:
		return fmt.Sprintf("%s (%s): %v; true offsets not known", data, input, s.Condition)
	}
	return fmt.Sprintf("%s (%s): %v", data, input, s.Condition)
}
