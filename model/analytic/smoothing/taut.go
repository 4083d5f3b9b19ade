package smoothing

// corner is a point of a cumulative curve.
type corner struct {
	step int
	sent float64
}

func slope(from, to corner) float64 { return (to.sent - from.sent) / float64(to.step-from.step) }

// tautString returns the T increments of the shortest path from (0, 0) to (T, lower[T]) between two rising curves of
// T+1 points. Among all paths it minimises every convex cost of the increments.
//
// This is the funnel algorithm of Lee and Preparata, O(T): from the last corner known to be on the path, one chain
// holds the shortest way to the newest lower point and the other to the newest upper point.
func tautString(lower, upper []float64) []float64 {
	steps := len(lower) - 1
	f := funnel{rates: make([]float64, steps)}
	for t := 1; t <= steps; t++ {
		top := max(upper[t], lower[t]) // rounding may cross the curves where they touch
		if t == steps {
			top = lower[t]
		}
		f.floor, f.ceiling = f.extend(f.floor, f.ceiling, corner{t, lower[t]}, 1)
		f.ceiling, f.floor = f.extend(f.ceiling, f.floor, corner{t, top}, -1)
	}
	for _, c := range f.floor {
		f.advance(c)
	}
	return f.rates
}

type funnel struct {
	apex           corner
	floor, ceiling []corner // after the apex; slopes fall along the floor and rise along the ceiling
	rates          []float64
}

// extend appends p to a chain, whose side is 1 for the floor and -1 for the ceiling. If the straight way from the apex
// to p crosses the opposite chain, the path must bend round that chain's first corners.
func (f *funnel) extend(chain, opposite []corner, p corner, side float64) (newChain, newOpposite []corner) {
	for n := len(chain); n > 0; n-- {
		before := f.apex
		if n > 1 {
			before = chain[n-2]
		}
		if side*slope(before, chain[n-1]) > side*slope(before, p) {
			return append(chain, p), opposite
		}
		chain = chain[:n-1]
	}
	for len(opposite) > 0 && opposite[0].step < p.step && side*slope(f.apex, p) > side*slope(f.apex, opposite[0]) {
		f.advance(opposite[0])
		opposite = opposite[1:]
	}
	return append(chain, p), opposite
}

func (f *funnel) advance(to corner) {
	rate := max(slope(f.apex, to), 0)
	for t := f.apex.step; t < to.step; t++ {
		f.rates[t] = rate
	}
	f.apex = to
}
