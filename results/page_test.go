package results

import (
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
