package equipment

import (
	"fmt"
	"math"

	"github.com/iptvsim/iptvsim/internal/fault"
)

// NoDesignError says that a method found no design within the limits.
type NoDesignError struct {
	reason string
	proven bool
}

func (e *NoDesignError) Error() string { return e.reason }

// Unwrap classes the error as a valid problem without a solution.
func (e *NoDesignError) Unwrap() error { return fault.ErrInfeasible }

// Proven reports whether the method shows that no design exists. A heuristic can miss one.
func (e *NoDesignError) Proven() bool { return e.proven }

// obstacle names the limit that no design can keep, or returns "" if there is a design.
// Every limit caps misses, so it is enough to try the least misses at every site.
func (w *network) obstacle() string {
	var load sum
	for i := range w.sites {
		s := &w.sites[i]
		miss := s.demand
		for _, j := range s.models {
			miss = min(miss, w.option(s, buy(j, w.mostServers(s, j))).miss)
		}
		if s.excess(miss) > 0 {
			return s.obstacle(miss)
		}
		load.add(miss)
	}
	fewest := math.MaxInt
	for _, j := range w.originModels {
		fewest = min(fewest, w.originServers(j, load.total))
	}
	if fewest <= w.originCap {
		return ""
	}
	return fmt.Sprintf("the origin needs at least %d servers to store %.4g TB and stream %.4g Gbps of misses, but origin.max_servers is %d; "+
		"raise it or allow a larger model", fewest, w.libraryTB, load.total, w.originCap)
}

func (s *site) obstacle(leastMiss float64) string {
	remedy := "loosen that limit"
	if len(s.models) == 0 {
		remedy += " or allow a server model there"
	}
	if leastMiss > s.maxMiss+slack {
		return fmt.Sprintf("site %q needs at least %.6g Gbps from the origin, but its max_origin_gbps is %g; %s",
			s.name, leastMiss, s.maxMiss, remedy)
	}
	return fmt.Sprintf("site %q reaches a hit ratio of at most %.6g, but its min_hit_ratio is %g; %s",
		s.name, 1-leastMiss/s.demand, s.minHit, remedy)
}
