package capacity

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The oracles here follow the definitions and share no code with the solvers, save Cost.Slot.

type window struct {
	first, last int // from 0
	size        int64
}

func windowsOf(p Problem) (slots int, windows []window) {
	var deadline int
	for _, class := range p.Classes {
		slots, deadline = max(slots, len(class.Arrivals)), max(deadline, class.Deadline)
	}
	if p.Horizon == Open {
		slots += deadline
	}
	for _, class := range p.Classes {
		for t, n := range class.Arrivals {
			if n > 0 {
				windows = append(windows, window{t, min(t+class.Deadline, slots-1), n})
			}
		}
	}
	return slots, windows
}

func inside(windows []window, first, last int) (requests int64) {
	for _, w := range windows {
		if w.first >= first && w.last <= last {
			requests += w.size
		}
	}
	return requests
}

func sum(values []int64) (total int64) {
	for _, v := range values {
		total += v
	}
	return total
}

// firstViolated returns the earliest end of an interval with too few servers, or -1.
func firstViolated(windows []window, servers []int64) int {
	starting := make([]int64, len(servers)) // by first slot, the requests due so far
	for last := range servers {
		for _, w := range windows {
			if w.last == last {
				starting[w.first] += w.size
			}
		}
		var spare int64
		for first := last; first >= 0; first-- {
			if spare += servers[first] - starting[first]; spare < 0 {
				return last
			}
		}
	}
	return -1
}

func costOf(cost Cost, servers []int64) (total float64) {
	if cost.Type == Max {
		return float64(slices.Max(servers))
	}
	for _, s := range servers {
		total += cost.Slot(s)
	}
	return total
}

// bruteForce tries every feasible schedule that has one server for each request, and returns the least of each cost.
func bruteForce(p Problem, costs []Cost) []float64 {
	slots, windows := windowsOf(p)
	least := slices.Repeat([]float64{math.Inf(1)}, len(costs))
	servers := make([]int64, slots)
	var try func(t int, left int64)
	try = func(t int, left int64) {
		if t < slots-1 {
			for s := range left + 1 {
				servers[t] = s
				try(t+1, left-s)
			}
			return
		}
		if servers[t] = left; firstViolated(windows, servers) < 0 {
			for i, cost := range costs {
				least[i] = min(least[i], costOf(cost, servers))
			}
		}
	}
	try(0, inside(windows, 0, slots))
	return least
}

// cubic is the least concave cost by the recurrence over all intervals, with no bound on their width.
func cubic(p Problem) float64 {
	slots, windows := windowsOf(p)
	q, f := make([][]int64, slots+2), make([][]float64, slots+2)
	for l := slots + 1; l >= 0; l-- {
		q[l], f[l] = make([]int64, slots+2), make([]float64, slots+2)
		for r := l + 2; r <= slots+1; r++ {
			q[l][r], f[l][r] = inside(windows, l, r-2), math.Inf(1)
			for t := l + 1; t < r; t++ {
				f[l][r] = min(f[l][r], f[l][t]+f[t][r]+p.Cost.Slot(q[l][r]-q[l][t]-q[t][r]))
			}
		}
	}
	return f[0][slots+1]
}

// randomProblem has up to the given slots of arrivals and requests in a slot, with a third of the slots idle.
func randomProblem(random *rand.Rand, slots int, requests int64, deadlines ...int) Problem {
	p := Problem{Horizon: []Horizon{Closed, Open}[random.IntN(2)]}
	for _, deadline := range deadlines {
		arrivals := make([]int64, slots-random.IntN(slots/3+1))
		for t := range arrivals {
			if random.IntN(3) > 0 {
				arrivals[t] = 1 + random.Int64N(requests)
			}
		}
		p.Classes = append(p.Classes, Class{Deadline: deadline, Arrivals: arrivals})
	}
	return p
}

func power(exponent float64) Cost { return Cost{Type: Power, Exponent: &exponent} }

func piecewise(k, c float64) Cost { return Cost{Type: Piecewise, K: &k, C: &c} }

// tiered has tiers of equal width.
func tiered(width int64, prices ...float64) Cost {
	cost := Cost{Type: Tiered}
	for i, price := range prices {
		cost.Tiers = append(cost.Tiers, Tier{UpTo: new(width * int64(i+1)), Price: &price})
	}
	cost.Tiers[len(prices)-1].UpTo = nil
	return cost
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }

// mustSolve solves p and checks all that a Solution promises but its optimality.
func mustSolve(t *testing.T, p Problem) Solution {
	t.Helper()
	solution, err := Solve(t.Context(), p)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	checkSolution(t, p, solution)
	return solution
}

func checkSolution(t *testing.T, p Problem, s Solution) {
	t.Helper()
	slots, windows := windowsOf(p)
	switch {
	case len(s.Servers) != slots || slices.Min(s.Servers) < 0 || sum(s.Servers) != inside(windows, 0, slots):
		t.Fatalf("%+v: %v is not one server a request over %d slots", p, s.Servers, slots)
	case firstViolated(windows, s.Servers) >= 0:
		t.Fatalf("%+v: %v is not feasible", p, s.Servers)
	case !near(s.Cost, costOf(p.Cost, s.Servers)) || s.Peak != slices.Max(s.Servers):
		t.Fatalf("%+v: %+v misstates its cost or peak", p, s)
	}
}
