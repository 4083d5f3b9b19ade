package smoothing

// flattest is the goal of lexopt: every step of a part aims at the part's mean. It takes fewer than 2T maximum flows,
// and one level of them covers the network once.
type flattest struct{ *network }

func (g flattest) aim(p part) bool {
	load, count := g.load(p), int64(len(p.steps))
	for i, t := range p.steps {
		target := load / count
		if int64(i) < load%count {
			target++
		}
		g.setTarget(t, target)
	}
	return true
}

func (flattest) learn(part) bool { return true }

// latestUnder is the goal of minmax: no step above the peak, and late steps filled before early ones. That minimises
// the data sent by every step at once. Each step ends between its share of the latest schedules and the peak; a flow
// with the later half of the undecided steps at the peak decides half of them on each side of its cut, so the depth
// is O(log T).
type latestUnder struct {
	*network
	least, most []int64 // by step; equal once the step is decided
}

// newLatestUnder needs the network of the latest schedules.
func newLatestUnder(n *network, peak float64) latestUnder {
	g := latestUnder{n, make([]int64, len(n.steps)), make([]int64, len(n.steps))}
	for t, s := range n.steps {
		g.most[t] = n.units(peak)
		g.least[t] = min(s.target, g.most[t])
	}
	return g
}

// undecided returns the part's open steps and the amount that they must take above their least.
func (g latestUnder) undecided(p part) (steps []int32, left int64) {
	left = g.load(p)
	for _, t := range p.steps {
		left -= g.least[t]
		if g.least[t] < g.most[t] {
			steps = append(steps, t)
		}
	}
	return steps, left
}

func (g latestUnder) aim(p part) bool {
	open, left := g.undecided(p)
	for _, t := range p.steps {
		g.setTarget(t, g.least[t])
	}
	switch {
	case left <= 0 || len(open) == 0:
		return true
	case len(open) == 1:
		g.setTarget(open[0], min(g.least[open[0]]+left, g.most[open[0]]))
		return true
	}
	for _, t := range open[len(open)/2:] {
		g.setTarget(t, g.most[t])
	}
	return false
}

func (g latestUnder) learn(p part) bool {
	open, left := g.undecided(p)
	if left <= 0 || len(open) <= 1 {
		return false // what excess remains is the rounding of the peak
	}
	for i, t := range open {
		switch late, overloaded := i >= len(open)/2, g.overloaded(g.hub(t)); {
		case late && overloaded:
			g.least[t] = g.most[t]
		case !late && !overloaded:
			g.most[t] = g.least[t]
		}
	}
	return true
}
