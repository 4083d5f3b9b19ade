package multicast

import (
	"testing"
	"time"

	"github.com/iptvsim/iptvsim/model/analytic/catalog"
	"github.com/iptvsim/iptvsim/model/analytic/nvod"
	"github.com/iptvsim/iptvsim/model/analytic/uvod"
	"github.com/iptvsim/iptvsim/scheduler"
	"github.com/iptvsim/iptvsim/sim"
)

// BenchmarkTitles simulates a day of 20 requests a second, for 100 titles and for 10,000 in turn.
// It reports the requests a second of each, and their ratio. Both have 20,000 channels, or in UVoD as many as they need.
func BenchmarkTitles(b *testing.B) {
	for _, name := range []string{"tvod", "fcfs", "mql", "mfql", "nvod", "qvod", "uvod"} {
		b.Run(name, func(b *testing.B) {
			var requests [2]float64
			var spent [2]time.Duration
			for b.Loop() {
				for i, titles := range []int{100, 10_000} {
					demand := zipf(titles, 20)
					config := Config{Popularity: demand.Shares(), Length: 100 * sim.Minute, Until: sim.Day}
					if name != "uvod" {
						config.Patience = 10 * sim.Minute
					}
					scheme := benchScheme(b, name, demand)
					began := time.Now()
					requests[i] += float64(run(b, config, scheme, Poisson(demand, 0, config.Until, 1)).Arrived)
					spent[i] += time.Since(began)
				}
			}
			few, many := requests[0]/spent[0].Seconds(), requests[1]/spent[1].Seconds()
			b.ReportMetric(few, "req/s@100")
			b.ReportMetric(many, "req/s@10000")
			b.ReportMetric(many/few, "ratio")
		})
	}
}

func benchScheme(b *testing.B, name string, demand catalog.Catalog) Scheme {
	const channels = 20_000
	switch name {
	case "nvod", "qvod":
		problem := nvod.Problem{
			Catalog: demand, Audience: catalog.Audience{Patience: new(10 * time.Minute)}, Channels: channels, Allocation: nvod.Allocation{Rule: nvod.TSqrt},
		}
		s, err := nvod.SolveQVoD(b.Context(), nvod.QVoDProblem{Problem: problem, Threshold: nvod.Threshold{Rule: nvod.Optimal}})
		if err != nil {
			b.Fatal(err)
		}
		if name == "nvod" {
			return NVoD{Allocation: s.Allocation, WorkConserving: true}
		}
		return QVoD{Allocation: s.Allocation, Thresholds: s.Thresholds}
	case "uvod":
		s, err := uvod.Solve(b.Context(), uvod.Problem{Catalog: demand, Latency: time.Second, Method: uvod.Exact})
		if err != nil {
			b.Fatal(err)
		}
		return UVoD{s.Unicast, s.Multicast, sim.Second, policy(b, &scheduler.Admission, "threshold")}
	}
	return Batching{channels, policy(b, &scheduler.Batching, name)}
}
