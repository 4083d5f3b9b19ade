package kind

import (
	"strconv"

	"github.com/iptvsim/iptvsim/traces"
)

// ListSkipped stores the bad rows of a trace, if there were any, as skipped.csv.
func (j *Job) ListSkipped(tally traces.Tally) error {
	if tally.Skipped == 0 {
		return nil
	}
	return j.Out.WriteCSV("skipped.csv", []string{"file", "line", "column", "value", "reason"}, func(yield func([]string) bool) {
		for _, row := range tally.Bad {
			if !yield([]string{row.File, strconv.FormatInt(row.Line, 10), row.Column, row.Value, row.Reason}) {
				return
			}
		}
	})
}
