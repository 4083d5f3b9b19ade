package capacity

import (
	"math"
	"math/rand/v2"
	"testing"
)

// day is a synthetic demand by the second: a noisy daily curve for each deadline, with bursts on the first.
func day(slots int, deadlines ...int) []Class {
	random := rand.New(rand.NewPCG(1, 1))
	var classes []Class
	for i, deadline := range deadlines {
		arrivals := make([]int64, slots)
		for t := range arrivals {
			rate := 7000 - 5000*math.Cos(2*math.Pi*float64(t)/86400)
			if i == 0 && t%1800 < 40 {
				rate *= 3
			}
			arrivals[t] = int64(rate + random.NormFloat64()*math.Sqrt(rate))
		}
		classes = append(classes, Class{Deadline: deadline, Arrivals: arrivals})
	}
	return classes
}

func BenchmarkSolve(b *testing.B) {
	many := make([]int, 51)
	for i := range many {
		many[i] = 15 * i
	}
	for _, c := range []struct {
		name      string
		slots     int
		deadlines []int
		cost      Cost
	}{
		{"convex/day", 86400, []int{0, 30, 750}, power(2)},
		{"convex/ten-days", 864000, []int{0, 30, 750}, power(2)},
		{"convex/day-51-classes", 86400, many, power(2)},
		{"batching/day-power", 86400, []int{0, 750}, power(0.7)},
		{"batching/day-tiered", 86400, []int{0, 750}, tiered(20000, 3, 2, 1)},
		{"ranking/day-power", 86400, []int{0, 10, 53}, power(0.7)},
		{"heuristic/day-power", 86400, []int{0, 30, 750}, power(0.7)},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := Problem{Classes: day(c.slots, c.deadlines...), Cost: c.cost}
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Solve(b.Context(), p); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
