package smoothing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// videoProblem makes streams with scenes of different rates. Buffers hold bufferSteps of the mean demand, or are
// absent if that is 0. A link is a tenth faster than its stream needs.
func videoProblem(streams, steps int, bufferSteps float64, links bool) Problem {
	random := rand.New(rand.NewPCG(1, 2))
	var p Problem
	for range streams {
		s := Stream{Demand: make([]float64, steps)}
		mean, scene := 2e5+6e5*random.Float64(), 1.0
		for t := 5; t < steps; t++ {
			if random.IntN(20) == 0 {
				scene = math.Exp(0.5*random.NormFloat64() - 0.125)
			}
			s.Demand[t] = math.Round(mean * scene * (0.7 + 0.6*random.Float64()))
		}
		if bufferSteps > 0 {
			s.Buffer = new(max(bufferSteps*mean, slices.Max(s.Demand)))
		}
		if links {
			s.LinkRate = new(1.1 * slices.Max(newClient(0, s, steps).smoothed()))
		}
		p.Streams = append(p.Streams, s)
	}
	return p
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		name    string
		problem Problem
	}{
		{"links", videoProblem(100, 7200, 0, true)},
		{"buffers", videoProblem(100, 7200, 30, false)},
		{"both-10", videoProblem(100, 7200, 10, true)},
		{"both-30", videoProblem(100, 7200, 30, true)},
		{"both-90", videoProblem(100, 7200, 90, true)},
		{"both-1000", videoProblem(100, 7200, 1000, true)},
		{"frames", videoProblem(3, 90_000, 500, true)},
	} {
		for _, method := range []Method{Lexopt, Minmax} {
			b.Run(c.name+"/"+string(method), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Solve(b.Context(), c.problem, method, Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
