package scenarios_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"testing"
	"time"

	"github.com/iptvsim/iptvsim/scenarios"
)

// BenchmarkSweepJobs times whole sweeps of eight runs, report included, with one job and with two.
func BenchmarkSweepJobs(b *testing.B) {
	study, err := scenarios.Load("prime-time")
	if err != nil {
		b.Fatal(err)
	}
	if err := errors.Join(study.Set("workload.scale", "0.25"), study.Vary("shift.smoothing", "3m..10m:1m")); err != nil {
		b.Fatal(err)
	}
	var took [3]time.Duration
	for b.Loop() {
		for jobs := 1; jobs <= 2; jobs++ {
			start := time.Now()
			options := scenarios.SweepOptions{Options: scenarios.Options{Out: b.TempDir(), Cores: jobs}}
			if _, err := scenarios.Sweep(b.Context(), study, options); err != nil {
				b.Fatal(err)
			}
			took[jobs] += time.Since(start)
		}
	}
	b.ReportMetric(took[1].Seconds()/took[2].Seconds(), "speedup")
}

// Twelve requests arrive at once. If they may wait d more slots, 12/(d+1) servers are enough.
func ExampleSweep() {
	study, err := scenarios.Parse("burst", []byte("{kind: capacity, horizon: open, cost: {type: max}, classes: [{name: vod, arrivals: [12]}]}"), "")
	if err != nil {
		log.Fatal(err)
	}
	if err := study.Vary("classes[0].deadline", "0..3"); err != nil {
		log.Fatal(err)
	}
	result, err := scenarios.Sweep(context.Background(), study, scenarios.SweepOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for point := range 4 {
		fmt.Println(result.Summary.Number(fmt.Sprintf("points[%d].metrics.cost.mean", point)))
	}
	// Output:
	// 12 true
	// 6 true
	// 4 true
	// 3 true
}
