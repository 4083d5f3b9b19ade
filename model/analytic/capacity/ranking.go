package capacity

import (
	"context"
	"math"
)

// rank returns a schedule of least concave cost for any deadlines, in O(N*D^2) time and O(N*D) memory.
//
// Here slots count from 1, with walls at 0 and N+1. Let Q(l,r) be the requests whose window lies strictly between l and
// r. If t is the best-ranked slot between them, it serves w(l,t,r) = Q(l,r) - Q(l,t) - Q(t,r), so their least cost is
//
//	F(l,r) = min over l < t < r of F(l,t) + F(t,r) + f(w(l,t,r)).
//
// No window spans more than D+1 slots, so F is needed only for r-l <= 2D+1, and such pieces are chained from the left.
// E(r) is the least cost of the slots before r if r outranks them all, and B(r) that of the slots up to r if r outranks
// all after it:
//
//	E(r) = min over l of F(l,r) + min(B(l), E(l) + f(w(0,l,r)))
//	B(r) = min(E(r) + f(w(0,r,N+1)), min over l of B(l) + F(l,r) + f(w(l,r,N+1)))
//
// from B(0) = 0 and E(0) = infinity. The optimum is E(N+1).
func rank(ctx context.Context, d demand, f *pricer) ([]int64, error) {
	k := newRanker(d, f)
	for r := 1; r <= d.slots+1; r++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		k.fillPieces(r)
		k.extendChain(r)
	}
	// The chain may count a request in two slots where that costs nothing.
	served, _ := d.serve(k.schedule())
	return served, nil
}

// rankingSpan is the widest piece that rank needs.
func rankingSpan(d demand) int {
	return min(2*d.classes[len(d.classes)-1].Deadline+1, d.slots)
}

// piece is F(l,r) and Q(l,r).
type piece struct {
	cost     float64
	requests int64
}

// link is one of E(r) and B(r), and the term before it in the chain.
type link struct {
	cost  float64
	from  int32
	fromE bool
}

type ranker struct {
	demand
	f       *pricer
	span    int
	arrived [][]int64 // by class, the arrivals in slots 1 to t
	rows    [][]piece // the piece (l,r) is rows[l mod len(rows)][r-l]: only the last span rows are kept
	column  []piece   // the piece (l,r) of the current r is column[r-l]
	top     []uint16  // t-l for the best t of the piece (l,r), at r*span + r-l-1; maxRankingSteps keeps it small
	e, b    []link
	before  []int64 // Q(0,t)
	after   []int64 // Q(t,N+1)
	options []option
}

func newRanker(d demand, f *pricer) *ranker {
	n, span := d.slots, rankingSpan(d)
	k := &ranker{
		demand: d, f: f, span: span,
		column: make([]piece, span+1), top: make([]uint16, (n+2)*span),
		e: make([]link, n+2), b: make([]link, n+2), before: make([]int64, n+2), after: make([]int64, n+2),
	}
	for range span + 1 {
		k.rows = append(k.rows, make([]piece, span+1))
	}
	for _, class := range d.classes {
		arrived := make([]int64, len(class.Arrivals)+1)
		for t, count := range class.Arrivals {
			arrived[t+1] = arrived[t] + count
		}
		k.arrived = append(k.arrived, arrived)
	}
	for t := range n + 2 {
		k.before[t], k.after[t] = k.between(0, t), k.between(t, n+1)
	}
	k.e[0].cost = math.Inf(1)
	return k
}

// between is Q(l,r).
func (k *ranker) between(l, r int) int64 {
	var requests int64
	for c, arrived := range k.arrived {
		last := len(arrived) - 1
		if r <= k.slots {
			last = min(last, r-1-k.classes[c].Deadline)
		}
		if last > l {
			requests += arrived[last] - arrived[l]
		}
	}
	return requests
}

// load is w(l,t,r).
func (k *ranker) load(l, t, r int) int64 { return k.between(l, r) - k.between(l, t) - k.between(t, r) }

// fillPieces computes the pieces that end at r, narrowest first.
func (k *ranker) fillPieces(r int) {
	for width := 2; width <= min(k.span, r); width++ {
		l := r - width
		row, requests := k.rows[l%len(k.rows)], k.between(l, r)
		k.options = k.options[:0]
		for i := 1; i < width; i++ {
			left, right := row[i], k.column[width-i]
			k.options = append(k.options, option{base: left.cost + right.cost, load: requests - left.requests - right.requests})
		}
		best, cost := k.f.cheapest(k.options)
		row[width] = piece{cost: cost, requests: requests}
		k.column[width] = row[width]
		k.top[r*k.span+width-1] = uint16(best + 1)
	}
}

// extendChain computes E(r) and B(r).
func (k *ranker) extendChain(r int) {
	e, b := link{cost: math.Inf(1)}, link{cost: math.Inf(1)}
	consider := func(best *link, base float64, load int64, from int, fromE bool) {
		if base >= best.cost {
			return
		}
		if cost := base + k.f.price(load); cost < best.cost {
			*best = link{cost: cost, from: int32(from), fromE: fromE}
		}
	}
	for l := max(r-k.span, 0); l < r; l++ {
		p := k.column[r-l]
		consider(&e, k.b[l].cost+p.cost, 0, l, false)
		consider(&e, k.e[l].cost+p.cost, k.before[r]-k.before[l]-p.requests, l, true)
		consider(&b, k.b[l].cost+p.cost, k.after[l]-p.requests-k.after[r], l, false)
	}
	consider(&b, e.cost, k.after[0]-k.before[r]-k.after[r], r, true)
	k.e[r], k.b[r] = e, b
}

// schedule follows the chain back from E(N+1); each term f(w(.,t,.)) on the way gives the servers of slot t.
func (k *ranker) schedule() []int64 {
	servers, end := make([]int64, k.slots), k.slots+1
	for r, inE := end, true; r > 0; {
		step := k.b[r]
		if inE {
			step = k.e[r]
		}
		l := int(step.from)
		switch {
		case inE && step.fromE:
			servers[l-1] = k.load(0, l, r)
		case !inE && step.fromE:
			servers[r-1] = k.load(0, r, end)
		case !inE:
			servers[r-1] = k.load(l, r, end)
		}
		k.unfold(servers, l, r)
		r, inE = l, step.fromE
	}
	return servers
}

// unfold fills in the servers of the piece (l,r).
func (k *ranker) unfold(servers []int64, l, r int) {
	if r-l < 2 {
		return
	}
	t := l + int(k.top[r*k.span+r-l-1])
	servers[t-1] = k.load(l, t, r)
	k.unfold(servers, l, t)
	k.unfold(servers, t, r)
}
