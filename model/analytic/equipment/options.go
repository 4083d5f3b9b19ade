package equipment

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// appendOptions lists all that a site may buy within its limits.
func (w *network) appendOptions(options []option, s *site) []option {
	keep := func(c choice) {
		if o := w.option(s, c); s.excess(o.miss) == 0 {
			options = append(options, o)
		}
	}
	keep(choice{})
	for _, j := range s.models {
		for n := range w.mostServers(s, j) {
			keep(buy(j, n+1))
		}
	}
	return options
}

// frontiers lists for each site the options that no other beats on both misses and cost,
// by rising misses and so by falling cost.
func (w *network) frontiers(ctx context.Context) ([][]option, error) {
	all := make([][]option, len(w.sites))
	var options []option
	for i := range w.sites {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		options = w.appendOptions(options[:0], &w.sites[i])
		slices.SortFunc(options, func(x, y option) int {
			if x.miss != y.miss {
				return cmp.Compare(x.miss, y.miss)
			}
			return cmp.Or(cmp.Compare(x.cost, y.cost), cmp.Compare(x.servers, y.servers), cmp.Compare(x.model, y.model))
		})
		kept, cheapest := options[:0], math.Inf(1)
		for _, o := range options {
			if o.cost < cheapest {
				kept, cheapest = append(kept, o), o.cost
			}
		}
		all[i] = slices.Clone(kept)
	}
	return all, nil
}
