package results_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/iptvsim/iptvsim/results"
)

func must(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func Example() {
	scratch, err := os.MkdirTemp("", "results")
	must(err)
	defer func() { must(os.RemoveAll(scratch)) }()
	dir := filepath.Join(scratch, "day")

	w, err := results.Create(dir)
	must(err)
	defer w.Abort()
	header := results.Header{Version: "1.0", Command: "run", Kind: "iptv", Name: "day", Seed: 1}
	must(w.Describe(header, []byte("kind: iptv\n")))
	table := w.Table("load")
	t, total := table.Int64("t"), table.Float64("total").Nullable()
	t.AppendAll([]int64{0, 1, 2})
	total.AppendAll([]float64{4, 9})
	total.AppendNull()
	must(table.EndRow())
	summary, err := results.NewSummary(header, map[string]any{"peak": map[string]int{"total": 9}})
	must(err)
	must(w.WriteSummary(summary))
	must(w.Commit())

	stored, err := results.Open(dir)
	must(err)
	fmt.Println(stored.Summary.Number("peak.total"))
	fmt.Println(stored.Shape("load"))
	fmt.Println(stored.Numbers("load", "total"))
	// Output:
	// 9 true
	// {3 [t total]} <nil>
	// [4 9 NaN] <nil>
}
