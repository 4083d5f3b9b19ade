//go:build peers

package unicast_test

import (
	"math"
	"testing"

	"github.com/iptvsim/iptvsim/traces"
)

func TestAgreesWithSimPy(t *testing.T) {
	g := traces.PrimeTime()
	g.Scale = 0.02
	got, want := summaryOf(t, g, 1, "jit", ""), replayInSimPy(t, g, "jit")
	if got.Requests.ICC+got.Requests.VoD != want.Requests || got.Peak.Total != want.Peak || got.StreamSeconds != want.StreamSeconds {
		t.Errorf("jit gives %+v, and in SimPy %+v", got, want)
	}
	// The two draw different starts for the same chunks.
	got, want = summaryOf(t, g, 1, "shift", ""), replayInSimPy(t, g, "shift")
	if math.Abs(float64(got.Peak.Total)/float64(want.Peak)-1) > 0.01 || math.Abs(float64(got.Chunks.Moved)/float64(want.Moved)-1) > 0.02 {
		t.Errorf("shift gives %+v, and in SimPy %+v", got, want)
	}
}
