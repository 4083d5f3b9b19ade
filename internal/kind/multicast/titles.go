package multicast

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/iptvsim/iptvsim/internal/human"
	"github.com/iptvsim/iptvsim/results"
)

// byTitle is the stored table of titles.
type byTitle struct {
	names   []string
	columns map[string][]float64
	ranked  []int // rows, by falling popularity
}

func readTitles(stored *results.Result) (byTitle, error) {
	t := byTitle{columns: map[string][]float64{}}
	shape, err := stored.Shape(titlesTable)
	if err != nil {
		return t, err
	}
	for _, name := range shape.Columns {
		if name == "title" {
			t.names, err = stored.Strings(titlesTable, name)
		} else {
			t.columns[name], err = stored.Numbers(titlesTable, name)
		}
		if err != nil {
			return t, err
		}
	}
	popularity := t.columns["popularity"]
	if len(t.names) == 0 || len(popularity) != len(t.names) {
		return t, fmt.Errorf("%s.parquet in %s lacks the titles or their popularity", titlesTable, stored.Dir)
	}
	for row := range popularity {
		t.ranked = append(t.ranked, row)
	}
	slices.SortStableFunc(t.ranked, func(a, b int) int { return cmp.Compare(popularity[b], popularity[a]) })
	return t, nil
}

// curve names a column to draw against the rank of the titles.
type curve struct{ column, label string }

func addTitles(stored *results.Result, page *results.Page) error {
	t, err := readTitles(stored)
	if err != nil {
		return err
	}
	page.Tables = append(page.Tables, t.table())
	t.addFigure(page, "allocation", "Multicast channels by title", results.Axis{Label: "Channels"}, curve{"channels", ""})
	t.addFigure(page, "thresholds", "Threshold by title", results.Axis{Label: "Viewers"}, curve{"threshold", ""})
	if t.columns["predicted_throughput"] != nil {
		t.addFigure(page, "throughput", "Throughput by title", results.Axis{Label: "Throughput (viewers/s)"},
			curve{"predicted_throughput", "Predicted"}, curve{"throughput", "Simulated"})
	}
	if slices.ContainsFunc(t.columns["defection"], func(share float64) bool { return share > 0 }) {
		t.addFigure(page, "defection", "Defection by title", results.Axis{Label: "Viewers who left", Scale: results.Percent}, curve{"defection", ""})
	}
	t.addFigure(page, "title-waits", "Mean wait by title", results.Axis{Label: "Wait (s)"}, curve{"wait_s", ""})
	return nil
}

// addFigure draws those of the curves that the table has.
func (t byTitle) addFigure(page *results.Page, name, title string, y results.Axis, curves ...curve) {
	const mostBars = 30
	var bars results.Bars
	var lines results.Lines
	var ranks []float64
	for rank := range t.ranked {
		if ranks = append(ranks, float64(rank+1)); rank < mostBars {
			bars.Categories = append(bars.Categories, fmt.Sprint(rank+1))
		}
	}
	for _, c := range curves {
		if column := t.columns[c.column]; column != nil {
			values := make([]float64, len(ranks))
			for rank, row := range t.ranked {
				values[rank] = column[row]
			}
			bars.Groups = append(bars.Groups, results.BarGroup{Label: c.label, Values: values})
			lines = append(lines, results.Series{Label: c.label, X: ranks, Y: values, Style: results.Steps})
		}
	}
	figure := results.Figure{Name: name, Title: title, X: results.Axis{Label: "Title, by rank of popularity"}, Y: y, Chart: bars}
	if len(ranks) > mostBars {
		figure.Chart, figure.X.Scale = lines, results.Log
	}
	if lines != nil {
		page.Figures = append(page.Figures, figure)
	}
}

func (t byTitle) table() results.TextTable {
	const mostRows = 30
	rows := t.ranked[:min(mostRows, len(t.ranked))]
	table := results.TextTable{Title: "Titles", Header: []string{"Title"}, Rows: make([][]string, len(rows)), ReportOnly: true}
	for i, row := range rows {
		table.Rows[i] = []string{t.names[row]}
	}
	for _, c := range []struct {
		curve
		format format
	}{
		{curve{"popularity", "Popularity"}, finePercent}, {curve{"channels", "Channels"}, number}, {curve{"offset_s", "Offset"}, seconds},
		{curve{"threshold", "Threshold"}, number}, {curve{"arrived", "Requests"}, number}, {curve{"streams", "Streams"}, number},
		{curve{"defection", "Defection"}, percent}, {curve{"wait_s", "Mean wait"}, seconds},
	} {
		if column := t.columns[c.column]; column != nil {
			table.Header = append(table.Header, c.label)
			for i, row := range rows {
				table.Rows[i] = append(table.Rows[i], c.format(finite(column[row])))
			}
		}
	}
	if len(rows) < len(t.ranked) {
		table.Caption = fmt.Sprintf("The %d most popular of %s; %s.csv has them all.", mostRows, human.Count(len(t.ranked)), titlesTable)
	}
	return table
}
