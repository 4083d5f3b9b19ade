package traces

import (
	"encoding/csv"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

var awkwardNames = []string{
	"=1+1", "'=1+1", "''-x", "'tis", "@home", "+47", "＝A1", "NULL", "'NULL", `\N`, "NA", "-", "a,b", "a;b|c", `"Heat" (1995)`, "two\nlines", "#1", "007", "Bodø",
}

type awkwardLegend struct{ origin time.Time }

func (l awkwardLegend) Origin() (time.Time, bool) { return l.origin, !l.origin.IsZero() }
func (awkwardLegend) Client(id ID) string         { return awkwardNames[int(id)%len(awkwardNames)] }
func (l awkwardLegend) Title(id ID) string        { return l.Client(id) }

func TestWrittenTracesReadBackTheSame(t *testing.T) {
	oslo, err := time.LoadLocation("Europe/Oslo")
	if err != nil {
		t.Fatal(err)
	}
	requests := randomRequests(rand.New(rand.NewPCG(3, 3)), 300)
	slices.SortStableFunc(requests, byTime)
	for i := range requests {
		requests[i].Time = 5*3600_000 + requests[i].Time*1_234_567 // after the clocks change in Oslo
	}
	for _, origin := range []time.Time{{}, time.Date(2024, 3, 31, 0, 0, 0, 0, oslo), time.Date(2024, 3, 14, 0, 0, 0, 0, time.FixedZone("+05:45", 20700))} {
		for _, name := range []string{"day.csv", "day.csv.gz", "day.csv.zst", "day.parquet"} {
			legend, path := awkwardLegend{origin}, filepath.Join(t.TempDir(), "new", name)
			if n, err := Write(t.Context(), path, Slice(requests), legend); err != nil || n != int64(len(requests)) {
				t.Fatalf("wrote %d requests, %v", n, err)
			}
			trace := mustOpen(t, File{Path: path})
			got := mustRead(t, trace.Source(t.Context()))
			if back, dated := trace.Origin(); !back.Equal(origin) || dated == origin.IsZero() || len(got) != len(requests) {
				t.Fatalf("%s from %v: %d requests from %v", name, origin, len(got), back)
			}
			for i, r := range got {
				want := requests[i]
				client, title := labels{Legend: legend}.names(&want)
				sameNames := trace.Client(r.Client) == client && trace.Title(r.Title) == title
				if want.Client, want.Title = r.Client, r.Title; r != want || !sameNames {
					t.Fatalf("%s: request %d is %+v of %q, not %+v of %q", name, i, r, trace.Client(r.Client), want, client)
				}
			}
		}
	}
}

func TestNoNameRunsAsAFormula(t *testing.T) {
	for _, name := range awkwardNames {
		row, err := csv.NewReader(strings.NewReader(string(appendName(nil, name)))).Read()
		if err != nil || len(row) != 1 || !strings.HasSuffix(row[0], name) || strings.IndexAny(row[0], "=+-@＝") == 0 {
			t.Errorf("%q is written as %q, %v", name, row, err)
		}
	}
}

type failingSource struct{ err error }

func (s failingSource) Read([]Request) (int, error) { return 0, s.err }

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "day.csv"), errors.New("failure")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := Write(t.Context(), path, failingSource{failure}, awkwardLegend{})
	text, _ := os.ReadFile(path)
	if beside, _ := os.ReadDir(filepath.Dir(path)); !errors.Is(err, failure) || string(text) != "old" || len(beside) != 1 {
		t.Errorf("got %v, %q and %d files", err, text, len(beside))
	}
}
