package unicast_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/iptvsim/iptvsim/model/unicast"
	"github.com/iptvsim/iptvsim/sim"
	"github.com/iptvsim/iptvsim/traces"
)

// burstyDay is prime-time with other bursts.
type burstyDay struct {
	shape                 traces.BurstShape
	period, offset, width int // seconds
}

var burstyDays = []burstyDay{
	{traces.Bell, 1800, 25, 14},
	{traces.Bell, 1200, 437, 14},
	{traces.Bell, 2700, 1300, 30},
	{traces.Bell, 900, 200, 8},
	{traces.Bell, 3600, 3000, 45},
	{traces.Bell, 1021, 77, 25},
	{traces.Bell, 600, 310, 14},
	{traces.Pulse, 1500, 600, 20},
	{traces.Pulse, 2400, 111, 60},
}

func (d burstyDay) String() string {
	return fmt.Sprintf("%s,period=%d,offset=%d,width=%d", d.shape, d.period, d.offset, d.width)
}

func (d burstyDay) generator(scale float64) traces.Generator {
	g := traces.PrimeTime()
	g.Scale, g.Bursts.Shape = scale, d.shape
	g.Bursts.Period, g.Bursts.Offset = time.Duration(d.period)*time.Second, time.Duration(d.offset)*time.Second
	g.Bursts.Width = time.Duration(d.width) * time.Second
	return g
}

func summaryOf(tb testing.TB, g traces.Generator, seed uint64, policy, settings string) unicast.Summary {
	tb.Helper()
	config := unicast.DefaultConfig()
	summary, err := unicast.Replay(tb.Context(), config, unicast.Inputs{Requests: g.Requests(seed, false), Policy: newPolicy(tb, config, policy, settings)})
	must(tb, err)
	return summary
}

// judgeAdaptive returns how far adaptive is above the bound, and its moves over those of shift with a 2-minute window.
func judgeAdaptive(tb testing.TB, g traces.Generator, seed uint64) (aboveBound, moves float64) {
	adaptive, shift := summaryOf(tb, g, seed, "adaptive", ""), summaryOf(tb, g, seed, "shift", "{burst: 2m}")
	if adaptive.Stalls.Count > 0 {
		tb.Errorf("%d stalls", adaptive.Stalls.Count)
	}
	return adaptive.AboveBound, float64(adaptive.Chunks.Moved) / float64(shift.Chunks.Moved)
}

// BenchmarkAdaptiveQuality reports the worst of ten seeds at full size, for each sort of day.
func BenchmarkAdaptiveQuality(b *testing.B) {
	for _, day := range burstyDays {
		b.Run(day.String(), func(b *testing.B) {
			var worstPeak, worstMoves float64
			for seed := range uint64(10) {
				aboveBound, moves := judgeAdaptive(b, day.generator(1), seed+1)
				worstPeak, worstMoves = max(worstPeak, aboveBound), max(worstMoves, moves)
			}
			b.ReportMetric(100*worstPeak, "%above-bound")
			b.ReportMetric(worstMoves, "moves/shift")
		})
	}
}

func TestAdaptiveLearnsTheBursts(t *testing.T) {
	for seed, day := range burstyDays[:3] {
		t.Run(day.String(), func(t *testing.T) {
			t.Parallel()
			if aboveBound, moves := judgeAdaptive(t, day.generator(0.1), uint64(seed)); aboveBound > 0.015 || moves > 1 {
				t.Errorf("%.2f%% above the bound with %.2f times the moves of shift; want at most 1.5%% and 1", 100*aboveBound, moves)
			}
		})
	}
}

func TestAdaptiveNeverExceedsJIT(t *testing.T) {
	for name, change := range map[string]func(*traces.Generator){
		"no bursts":      func(g *traces.Generator) { g.Bursts.Rate = 0 },
		"VoD dominates":  func(g *traces.Generator) { g.ICC.Rate, g.Bursts.Rate, g.VoD.Rate = 40, 300, 10 },
		"erratic bursts": func(g *traces.Generator) { g.Bursts.Heights, g.Bursts.Jitter = []float64{1, 0, 0, 3, 0.2, 0, 1}, 1 },
	} {
		g := traces.PrimeTime()
		g.Scale = 0.02
		change(&g)
		if s := summaryOf(t, g, 1, "adaptive", ""); s.Peak.Total > s.BaselinePeak {
			t.Errorf("%s: peak %d, above the %d of jit", name, s.Peak.Total, s.BaselinePeak)
		}
	}
}

// Two traces that agree before a cut differ after it in their requests, and in when the viewers stop.
func TestNoPolicySeesTheFuture(t *testing.T) {
	g := traces.PrimeTime()
	g.Scale, g.Days, g.Curve.Floor = 0.02, 0.125, 0.6
	whole := make([]traces.Request, 400_000)
	n, err := g.Requests(1, false).Read(whole)
	must(t, err)
	const cut = 2*sim.Hour - 40*sim.Second // while chunks are leaving the next burst
	var changed []traces.Request
	for _, r := range whole[:n] {
		if r.Time >= cut {
			r.Time += 7 * sim.Second
		} else if r.Kind == traces.VoD && r.Time+r.Duration > cut {
			r.Duration = cut - r.Time + 1
		}
		changed = append(changed, r)
	}
	shared := unicast.Pool{StreamsPerServer: 20, Servers: new(28), Repurpose: 10 * time.Second}
	elastic := unicast.Pool{StreamsPerServer: 20, Mode: unicast.Elastic, Scaling: unicast.Forecast, Boot: time.Minute, Headroom: 0.2}
	for _, s := range []scenario{{policy: "adaptive"}, {policy: "shift"}, {policy: "edf", config: unicast.Config{Pool: shared}}, {policy: "shift", config: unicast.Config{Pool: elastic}}} {
		pool := s.config.Pool
		s.config = unicast.DefaultConfig()
		s.config.Pool, s.requests = pool, whole[:n]
		summary, rows := s.replay(t)
		s.requests = changed
		_, others := s.replay(t)
		before := int(cut / sim.Second)
		if !slices.Equal(rows[:before], others[:before]) {
			t.Errorf("%s %s: the load before the cut depends on what comes after", s.policy, pool.Mode)
		}
		if summary.Chunks.Moved == 0 || slices.Equal(rows[before:before+60], others[before:before+60]) {
			t.Errorf("%s %s: the test has no force, as nothing moved or changed", s.policy, pool.Mode)
		}
	}
}

func TestEDFNeedsLittleMoreThanTheBound(t *testing.T) {
	g, config := traces.PrimeTime(), unicast.DefaultConfig()
	g.Scale = 0.05
	capacity := int(math.Ceil(1.02 * float64(summaryOf(t, g, 1, "jit", "").BoundPeak)))
	config.Pool.Capacity = &capacity
	s, _ := replay(t, config, newPolicy(t, config, "edf", ""), g.Requests(1, false))
	if s.Stalls.Count > 0 || s.ICCWait.Count > 0 || s.Peak.Total > capacity {
		t.Errorf("%d stalls, %d waits and a peak of %d at capacity %d", s.Stalls.Count, s.ICCWait.Count, s.Peak.Total, capacity)
	}
}
