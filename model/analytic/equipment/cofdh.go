package equipment

import "context"

// centralOrDistributed is Thouin's Algorithms 4.1 and 4.2: one model everywhere, with no replica or with the
// largest at every site. It takes O(models * sites).
func (w *network) centralOrDistributed(ctx context.Context) record {
	best := noRecord()
	best.plan = w.everywhere(0, false) // stands, and breaks a limit, only if all do
	for j := 0; j < len(w.models) && ctx.Err() == nil; j++ {
		for _, filled := range []bool{false, true} {
			if p := w.everywhere(j, filled); w.keepsLimits(p) {
				best = cheaper(best, w.walkFrom(p).record())
			}
		}
	}
	return best
}
