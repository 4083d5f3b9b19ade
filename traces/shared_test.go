package traces

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/iptvsim/iptvsim/sim"
)

func TestRealLogs(t *testing.T) {
	events := File{Kind: "icc", Where: map[string]string{"code": "ELWS"}, Column: map[string]string{"time": "eventdate+eventtime"}}
	for name, c := range map[string]struct {
		file     File
		requests int
		seconds  sim.Time
	}{
		"vod-starts.csv.gz":  {File{Column: map[string]string{"time": "dt+time"}, Duration: 30 * time.Minute}, 109642, 197355600},
		"tv-sessions.csv":    {File{Column: map[string]string{"time": "RecordDate2", "duration": "Duration 2"}}, 10000, 5483090},
		"stb-events-01.json": {events, 321, 0},
	} {
		c.file.Path = filepath.Join("..", "..", "shared", "data", "logs", name)
		if _, err := os.Stat(c.file.Path); err != nil {
			t.Skip("no real logs beside the checkout")
		}
		trace, err := Open(t.Context(), []File{c.file}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		batch := make([]Request, 200000)
		n, _ := trace.Source(t.Context()).Read(batch)
		var total sim.Time
		for _, r := range batch[:n] {
			total += r.Duration
		}
		if n != c.requests || total != c.seconds*sim.Second {
			t.Errorf("%s: %d requests, %d ms", name, n, total)
		}
	}
}
