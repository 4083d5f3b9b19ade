package unicast

import (
	"cmp"
	"slices"
)

// limits says how many streams the servers may hold now.
type limits struct{ icc, vod, total int }

// firm returns the streams that will not be paused.
func (r *replay) firm() int { return r.icc + r.vod - r.yielding }

func (r *replay) roomForICC() bool { return r.icc < r.limits.icc && r.firm() < r.limits.total }

func (r *replay) roomForDue() bool {
	return r.vod-r.yielding < r.limits.vod && r.firm() < r.limits.total
}

// roomAhead returns how many streams are free to fetch ahead; it is negative if transfers must be paused.
func (r *replay) roomAhead() int {
	return min(r.limits.vod, min(r.limits.total, r.ceiling)-r.icc) - r.vod
}

// dispatch hands out streams at the end of an instant, in the order that the package comment gives.
func (r *replay) dispatch() {
	if len(r.due) > 1 {
		slices.SortFunc(r.due, func(a, b *viewer) int { return cmp.Compare(a.number, b.number) })
	}
	for _, v := range r.due {
		r.stalledViewers.Push(v)
	}
	r.due = r.due[:0]
	if r.fleet != nil {
		r.adjustFleet()
	}
	r.handOut()
	for r.fleet != nil && r.adjustFleet() { // servers that boot in no time
		r.handOut()
	}
	r.waiting = r.queuedChanges + r.stalledViewers.Len()
	r.setTimers()
}

func (r *replay) handOut() {
	if r.changes.Len() > 0 {
		r.serveChanges()
	}
	for r.stalledViewers.Len() > 0 && r.roomForDue() {
		r.sendDue(r.stalledViewers.Pop())
	}
	for r.yielding > 0 && r.roomAhead() < 0 {
		r.pause(r.pausable.latest(r.audience))
	}
	if r.offers.Len() == 0 && len(r.touched) == 1 { // a lone viewer needs no heap
		for v := r.touched[0]; r.roomAhead() > 0; r.sendAhead(v) {
			if !v.canFetchAhead(r.now) {
				return
			}
		}
	}
	for _, v := range r.touched {
		if len(v.ready) > 0 || v.offerIndex >= 0 {
			r.offers.review(v, r.now)
		}
	}
	for r.offers.Len() > 0 && r.roomAhead() > 0 {
		v := r.offers.earliest()
		if v.canFetchAhead(r.now) { // the link's last slot may have become too risky while it waited
			r.sendAhead(v)
		}
		r.offers.review(v, r.now)
	}
}

// adjustFleet lets the servers follow the load, and reports whether the limits changed.
func (r *replay) adjustFleet() bool {
	before := r.limits
	r.limits, r.servers = r.fleet.adjust(r.now, demand{
		icc: r.icc, vod: r.vod - r.yielding,
		queuedICC: r.queuedChanges, queuedVoD: r.stalledViewers.Len() + min(r.offers.firm, max(0, r.ceiling-r.firm())),
	})
	return r.limits != before
}
