package unicast_test

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/iptvsim/iptvsim/traces"
)

// debianPython is the interpreter for which Debian's python3-simpy3 is installed.
const debianPython = "/usr/bin/python3"

type simPyResult struct {
	Requests, Moved int64
	Peak            int
	StreamSeconds   float64 `json:"stream_seconds"`
	Seconds         float64
}

func replayInSimPy(tb testing.TB, g traces.Generator, policy string) (result simPyResult) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "day.csv")
	_, err := traces.Write(tb.Context(), path, g.Requests(1, false), g.Legend())
	must(tb, err)
	out, err := exec.CommandContext(tb.Context(), debianPython, "testdata/replay_simpy.py", path, policy).CombinedOutput()
	if err != nil {
		tb.Fatalf("this needs Debian's python3-simpy3: %v\n%s", err, out)
	}
	must(tb, json.Unmarshal(out, &result))
	return result
}
