package results

import (
	"io"
	"iter"
	"math"
	"strconv"

	"github.com/iptvsim/iptvsim/internal/safecsv"
)

// WriteCSV adds a file such as "points.csv", in UTF-8 with a header line. Cells are written as they are, except that
// text which a spreadsheet would run as a formula gets a leading apostrophe. [Cell] formats numbers for it.
// A row may be reused after it is yielded; for a slice of rows, pass slices.Values(rows).
func (w *Writer) WriteCSV(name string, header []string, rows iter.Seq[[]string]) error {
	return w.WriteFile(name, func(out io.Writer) error { return safecsv.Write(out, header, rows) })
}

// Cell writes a number for a CSV file, with every digit needed to read it back. NaN and infinities are left empty.
func Cell(v float64) string {
	switch size := math.Abs(v); {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return ""
	case size != 0 && (size < 1e-6 || size >= 1e21):
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
