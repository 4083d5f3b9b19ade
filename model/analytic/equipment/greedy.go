package equipment

import (
	"context"
	"math"
)

// greedy is Thouin's Algorithm 4.3: add servers one by one to a central design, each time with the best models
// for that site and the origin, and likewise take them from a fully distributed one.
// It takes O(servers * sites * models²).
func (w *network) greedy(ctx context.Context) record {
	search := func(filled bool, step int32) record {
		anyModel := func(s *site, now choice, propose func(choice)) {
			for _, j := range s.models {
				propose(choice{int32(j), now.servers + step})
			}
		}
		return w.walkFrom(w.everywhere(0, filled)).wander(ctx, anyModel, w.originModels, math.MaxInt)
	}
	return cheaper(search(false, 1), search(true, -1))
}

// improvedGreedy is Thouin's Algorithm 4.5: for each pair of a site model and an origin model, fill whole sites
// while that pays; then add and remove single servers in the best of these designs. Unlike the printed algorithm,
// each pair and each trial starts afresh. It takes O(sites² * models²).
func (w *network) improvedGreedy(ctx context.Context) record {
	fill := func(s *site, now choice, propose func(choice)) {
		propose(choice{now.model, int32(w.mostServers(s, int(now.model)))})
	}
	best := noRecord()
	for j := range w.models {
		start := w.everywhere(j, false)
		for _, origin := range w.originModels {
			if ctx.Err() != nil {
				return best
			}
			k := w.walkFrom(plan{origin, start.sites})
			k.descend(ctx, fill)
			best = cheaper(best, k.record())
		}
	}
	return w.walkFrom(best.plan).wander(ctx, resize(-1, 1), []int{best.origin}, 2*patience)
}
