package equipment

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	tolerance = 1e-7      // relative: a design this close to the bound is optimal
	maxStates = 3_000_000 // past these the search gives up its proof, and reports its bound
	sameLoad  = 1e-10     // Gbps
)

// knapsack is the search for the optimum. Sites interact only through the origin's load, so for each origin model
// the problem is a multiple-choice knapsack: one option from each site's frontier.
//
// The relaxation gives a bound and a base design. An option's regret is what it costs under the toll above the
// site's base option, and no design costs less than the bound plus its regrets. A dynamic programme over
// (load, cost) therefore visits only the few sites whose regret is below the gap between the best design and the bound.
//
// The problem is NP-hard. Without mass ties the time is about linear in origin models * options.
type knapsack struct {
	*network
	frontiers  [][]option
	statesLeft int

	best     plan
	bestCost float64
}

// state is the base design with some sites changed.
type state struct {
	load, cost, regret float64
	changes            *change
}

type change struct {
	site     int
	choice   choice
	previous *change
}

func (w *network) exact(ctx context.Context, states int) (*Design, error) {
	frontiers, err := w.frontiers(ctx)
	if err != nil {
		return nil, err
	}
	k := &knapsack{network: w, frontiers: frontiers, statesLeft: states, bestCost: math.Inf(1)}
	unproven := math.Inf(1)
	for _, r := range k.relaxations(ctx) {
		if ctx.Err() == nil && k.room(r) > 0 && !k.search(ctx, r) {
			unproven = min(unproven, r.bound)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	d := w.design(k.best)
	d.LowerBound = new(max(0, min(d.Cost, unproven)))
	d.Optimal = *d.LowerBound >= d.Cost*(1-tolerance)
	return d, nil
}

// relaxations has one for each origin model that can keep the cap, by rising bound.
func (k *knapsack) relaxations(ctx context.Context) []relaxation {
	var leastLoad sum
	for _, frontier := range k.frontiers {
		leastLoad.add(frontier[0].miss)
	}
	var all []relaxation
	for _, j := range k.originModels {
		if fewest := k.originServers(j, leastLoad.total); fewest <= k.originCap && ctx.Err() == nil {
			all = append(all, k.relax(ctx, j, fewest))
		}
	}
	slices.SortStableFunc(all, func(x, y relaxation) int { return cmp.Compare(x.bound, y.bound) })
	return all
}

// room is the total regret below which a design could still beat the best one.
func (k *knapsack) room(r relaxation) float64 { return k.bestCost*(1-tolerance) - r.bound }

// search looks for a better design with one origin model, and reports whether it looked everywhere.
func (k *knapsack) search(ctx context.Context, r relaxation) bool {
	p := &programme{knapsack: k, relaxation: r, base: make([]option, len(k.sites))}
	defer p.keepWinner()
	for i, frontier := range k.frontiers {
		p.base[i] = cheapest(frontier, r.toll)
	}
	var start state
	start.load, start.cost = k.pick(r.toll)
	p.offer(start)
	p.fillOrigin(start)

	p.states = []state{start}
	for _, next := range p.sitesByRegret() {
		if next.regret >= k.room(r) {
			break
		}
		if ctx.Err() != nil || !p.branch(next) {
			return false
		}
	}
	return true
}

// programme is the dynamic programme for one origin model.
type programme struct {
	*knapsack
	relaxation
	base          []option
	states, spare []state // by rising load and falling cost
	winner        *state  // if this origin model has improved on the best design
}

func (p *programme) regret(site int, o option) float64 {
	base := p.base[site]
	return max(0, o.cost-base.cost+p.toll*(o.miss-base.miss))
}

func (p *programme) changed(s state, site int, o option) state {
	base := p.base[site]
	return state{s.load + (o.miss - base.miss), s.cost + (o.cost - base.cost), s.regret + p.regret(site, o), &change{site, o.choice, s.changes}}
}

func (p *programme) offer(s state) {
	if origin, fits := p.originCost(p.origin, s.load); fits && origin+s.cost < p.bestCost {
		p.bestCost, p.winner = origin+s.cost, new(s)
	}
}

func (p *programme) keepWinner() {
	if p.winner == nil {
		return
	}
	p.best = plan{p.origin, make([]choice, len(p.base))}
	for i, o := range p.base {
		p.best.sites[i] = o.choice
	}
	for c := p.winner.changes; c != nil; c = c.previous {
		p.best.sites[c.site] = c.choice
	}
}

// fillOrigin uses up the origin's spare streaming. Sites that tie all switch at the same toll, which can leave much of it idle.
func (p *programme) fillOrigin(s state) {
	if p.lowToll == p.toll {
		return
	}
	for i, frontier := range p.frontiers {
		if o := cheapest(frontier, p.lowToll); o != p.base[i] {
			if next := p.changed(s, i, o); p.originServers(p.origin, next.load) <= p.servers {
				s = next
			}
		}
	}
	p.offer(s)
}

// candidate is a site with the least regret among its options other than the base.
type candidate struct {
	site   int
	regret float64
}

func (p *programme) sitesByRegret() []candidate {
	var candidates []candidate
	for i, frontier := range p.frontiers {
		least := math.Inf(1)
		for _, o := range frontier {
			if o != p.base[i] {
				least = min(least, p.regret(i, o))
			}
		}
		if least < p.room(p.relaxation) {
			candidates = append(candidates, candidate{i, least})
		}
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return cmp.Compare(x.regret, y.regret) })
	return candidates
}

// branch tries a site's other options on every state. It returns false when the states run out.
func (p *programme) branch(c candidate) bool {
	// Later sites have at least this regret, so a state that cannot afford it is final.
	p.states = slices.DeleteFunc(p.states, func(s state) bool { return s.regret+c.regret >= p.room(p.relaxation) })
	next := p.spare[:0]
	next = append(next, p.states...)
	for _, o := range p.frontiers[c.site] {
		regret := p.regret(c.site, o)
		if o == p.base[c.site] || regret >= p.room(p.relaxation) {
			continue
		}
		for _, s := range p.states {
			if s.regret+regret < p.room(p.relaxation) {
				next = append(next, p.changed(s, c.site, o))
				p.offer(next[len(next)-1])
			}
		}
		if len(next) > p.statesLeft {
			p.statesLeft = 0
			return false
		}
	}
	p.statesLeft -= len(next)
	p.states, p.spare = undominated(next), p.states
	return true
}

// undominated keeps, in place, the states that are cheaper than every state with less load.
func undominated(states []state) []state {
	slices.SortFunc(states, func(x, y state) int { return cmp.Compare(x.load, y.load) })
	kept := states[:0]
	for _, s := range states {
		switch last := len(kept) - 1; {
		case last >= 0 && s.cost >= kept[last].cost:
		case last >= 0 && s.load-kept[last].load < sameLoad:
			kept[last] = s
		default:
			kept = append(kept, s)
		}
	}
	return kept
}
