package unicast_test

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"testing"
	"time"

	"github.com/iptvsim/iptvsim/model/unicast"
	"github.com/iptvsim/iptvsim/sim"
	"github.com/iptvsim/iptvsim/traces"
)

// boundBySearch follows the definition: the least capacity at which earliest deadline first misses no deadline.
func boundBySearch(tb testing.TB, s scenario) int {
	s.config.Pool = unicast.Pool{}
	jit := replayPlainly(s.config, newPolicy(tb, s.config, "jit", ""), traces.Slice(s.requests)).rows
	type job struct{ deadline, work sim.Time }
	released, iccPeak, ahead := make([][]job, len(jit)), 0, sim.Time(math.Ceil(s.config.VoD.Buffer.Seconds()))
	for second, row := range jit {
		iccPeak = max(iccPeak, row.ICC)
		released[second] = append(released[second], job{sim.Time(second), sim.FromSeconds(row.ICCMean)})
	}
	for _, r := range s.requests {
		for t, end := r.Time, r.Time+r.Duration; r.Kind == traces.VoD && t < end; t = (t/sim.Second + 1) * sim.Second {
			second := t / sim.Second
			release := max(r.Time/sim.Second, second-ahead)
			released[release] = append(released[release], job{second, min(end, (second+1)*sim.Second) - t})
		}
	}
	return iccPeak + sort.Search(len(s.requests), func(extra int) bool {
		waiting := make([]sim.Time, len(jit)) // by deadline
		for second, jobs := range released {
			for _, j := range jobs {
				waiting[j.deadline] += j.work
			}
			free := sim.Time(iccPeak+extra) * sim.Second
			for d := second; d < min(len(jit), second+int(ahead)+1); d++ {
				served := min(free, waiting[d])
				waiting[d], free = waiting[d]-served, free-served
			}
			if waiting[second] > 0 {
				return false
			}
		}
		return true
	})
}

func checkBound(t *testing.T, s scenario) {
	if got, _ := s.replay(t); got.BoundPeak != boundBySearch(t, s) {
		t.Errorf("bound %d, want %d", got.BoundPeak, boundBySearch(t, s))
	}
}

func TestBoundAgreesWithSearch(t *testing.T) { forScenarios(t, 600, checkBound) }

// Crowds that start and stop together give long flat stretches, and bounds that long intervals decide.
func TestBoundAgreesWithSearchOnCrowds(t *testing.T) {
	for seed := range uint64(200) {
		random := sim.NewStream(seed, "crowds")
		s := scenario{config: unicast.DefaultConfig(), policy: "jit"}
		s.config.VoD.Buffer = time.Duration(random.IntN(25)) * time.Second
		for range 1 + random.IntN(10) {
			r := traces.Request{Time: sim.Time(random.IntN(600)) * 500, Kind: traces.Kind(min(1, random.IntN(4))), Duration: sim.Time(1+random.IntN(300)) * 500}
			s.requests = append(s.requests, slices.Repeat([]traces.Request{r}, 1+random.IntN(25))...)
		}
		slices.SortStableFunc(s.requests, func(a, b traces.Request) int { return cmp.Compare(a.Time, b.Time) })
		if checkBound(t, s); t.Failed() {
			t.Fatalf("seed %d: %v", seed, s)
		}
	}
}
