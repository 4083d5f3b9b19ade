package unicast

import (
	"maps"
	"slices"

	"github.com/iptvsim/iptvsim/sim"
)

// waitLog keeps the distribution of waits in bounded memory: exact up to 100 s, and rounded up to five digits beyond.
type waitLog struct {
	counts  map[sim.Time]int64
	count   int64
	total   float64
	longest sim.Time
}

func (w *waitLog) add(wait sim.Time) {
	if wait == 0 {
		return
	}
	w.count, w.total, w.longest = w.count+1, w.total+float64(wait), max(w.longest, wait)
	grain := sim.Millisecond
	for wait > 100_000*grain {
		grain *= 10
	}
	if w.counts == nil {
		w.counts = map[sim.Time]int64{}
	}
	w.counts[(wait+grain-1)/grain*grain]++
}

// summarise takes the percentile by nearest rank, over all requests: those not logged did not wait.
func (w *waitLog) summarise(requests int64) Waits {
	if w.count == 0 {
		return Waits{}
	}
	waits := Waits{Count: w.count, MeanS: w.total / 1000 / float64(requests), MaxS: w.longest.Seconds()}
	rank := ceilDiv(99*requests, 100) - (requests - w.count)
	for _, wait := range slices.Sorted(maps.Keys(w.counts)) {
		if rank <= 0 {
			break
		}
		rank, waits.P99S = rank-w.counts[wait], min(wait, w.longest).Seconds()
	}
	return waits
}
