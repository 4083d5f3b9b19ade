package results

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestWriteText(t *testing.T) {
	page := Page{
		Title: "day\x1b[2J",
		Facts: []Fact{{"Peak", "27,878 streams", "at 21:00:31"}, {"Reduction", "23.3%", ""}},
		Tables: []TextTable{
			{Title: "Sites", Header: []string{"Name", "Servers"}, Rows: [][]string{{"東京", "1,200"}, {"a\nb", "3"}}, Marked: []int{1}, Caption: "* best"},
			{Title: "Long", ReportOnly: true},
		},
		Notes: []string{"Synthetic."},
	}
	const want = `day\x1b[2J

  Peak       27,878 streams  at 21:00:31
  Reduction  23.3%

Sites
  Name  Servers
  東京    1,200
  a\nb        3  *
  * best

- Synthetic.
`
	var got strings.Builder
	if check(t, page.WriteText(&got)); got.String() != want {
		t.Errorf("got\n%s", got.String())
	}
}

func TestHeadKeepsMarkedRows(t *testing.T) {
	table := TextTable{Marked: []int{900}}
	for i := range 1000 {
		table.Rows = append(table.Rows, []string{strconv.Itoa(i)})
	}
	head := table.Head(2)
	if !slices.Equal(slices.Concat(head.Rows...), []string{"0", "1", "900"}) || !slices.Equal(head.Marked, []int{2}) || head.Caption != "3 of 1,000 rows shown." {
		t.Errorf("got %+v", head)
	}
}

func TestThinnerKeepsEveryPeak(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 1024, 1025, 2049, 86_400} {
		var thinner Thinner
		var ys []float64
		for i := range n {
			y := random.Float64()
			if i%1800 == 7 {
				y = float64(i * (i/1800%2*2 - 1)) // peaks and troughs in turn
			}
			ys = append(ys, y)
			thinner.Add(float64(i), y)
		}
		s := thinner.Series("")
		if len(s.X) > 2050 || n <= 2048 && len(s.X) != n || !slices.IsSorted(s.X) || s.X[0] != 0 || s.X[len(s.X)-1] != float64(n-1) {
			t.Errorf("%d points became %d, from %v to %v", n, len(s.X), s.X[0], s.X[len(s.X)-1])
		}
		for i, y := range ys {
			if at, kept := slices.BinarySearch(s.X, float64(i)); kept && s.Y[at] != y || !kept && i%1800 == 7 {
				t.Fatalf("of %d points, number %d was changed or lost", n, i)
			}
		}
	}
}
