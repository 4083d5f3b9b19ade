package unicast

import (
	"container/heap"
	"slices"

	"github.com/iptvsim/iptvsim/sim"
)

// offers holds the viewers that could fetch a chunk ahead now, as a heap by its deadline.
type offers struct {
	viewers []*viewer
	firm    int // offers that do not yield
}

func (o *offers) earliest() *viewer { return o.viewers[0] }

// review adds, moves or withdraws a viewer's offer.
func (o *offers) review(v *viewer, now sim.Time) {
	if o.withdraw(v); v.canFetchAhead(now) {
		v.offerKey, v.offerYields = v.deadline(v.ready[0]), v.ready[0].yield
		heap.Push(o, v)
	}
}

func (o *offers) withdraw(v *viewer) {
	if v.offerIndex >= 0 {
		heap.Remove(o, int(v.offerIndex))
	}
}

func (o *offers) Len() int { return len(o.viewers) }

func (o *offers) Less(i, j int) bool {
	a, b := o.viewers[i], o.viewers[j]
	return a.offerKey < b.offerKey || a.offerKey == b.offerKey && a.number < b.number
}

func (o *offers) Swap(i, j int) {
	o.viewers[i], o.viewers[j] = o.viewers[j], o.viewers[i]
	o.viewers[i].offerIndex, o.viewers[j].offerIndex = int32(i), int32(j)
}

func (o *offers) Push(item any) {
	v := item.(*viewer)
	v.offerIndex, o.viewers = int32(len(o.viewers)), append(o.viewers, v)
	if !v.offerYields {
		o.firm++
	}
}

func (o *offers) Pop() any {
	v := o.viewers[len(o.viewers)-1]
	v.offerIndex, o.viewers = -1, o.viewers[:len(o.viewers)-1]
	if !v.offerYields {
		o.firm--
	}
	return v
}

// pausable finds the running transfer that yields and is due latest. Most of a day needs none, so the heap is built
// on demand, and given up once it has taken more entries than building it again would cost.
type pausable struct {
	entries latestFirst // with those of transfers that have ended since
	built   bool
}

type pausableEntry struct {
	due    sim.Time // no viewer stalls while any transfer can be paused, so it stands
	number int64
	viewer *viewer
	index  int32
}

// note hears of a new transfer that yields.
func (p *pausable) note(v *viewer, index int32, mostEntries int) {
	if p.built = p.built && len(p.entries) < mostEntries; p.built {
		p.entries = append(p.entries, pausableEntry{v.due(index), v.number, v, index})
		heap.Fix(&p.entries, len(p.entries)-1)
	}
}

// latest removes and returns the transfer to pause. There must be one.
func (p *pausable) latest(audience []*viewer) (*viewer, int32) {
	if !p.built {
		p.build(audience)
	}
	for {
		e := p.entries[0]
		heap.Pop(&p.entries)
		if e.viewer.number == e.number && slices.ContainsFunc(e.viewer.running, func(t transfer) bool { return t.index == e.index && t.yield }) {
			return e.viewer, e.index
		}
	}
}

func (p *pausable) build(audience []*viewer) {
	p.entries, p.built = p.entries[:0], true
	for _, v := range audience {
		for _, t := range v.running {
			if t.yield {
				p.entries = append(p.entries, pausableEntry{v.due(t.index), v.number, v, t.index})
			}
		}
	}
	heap.Init(&p.entries)
}

// latestFirst is a heap whose entries never pass through an interface, which would allocate.
type latestFirst []pausableEntry

func (h *latestFirst) Len() int { return len(*h) }

func (h *latestFirst) Less(i, j int) bool {
	a, b := &(*h)[i], &(*h)[j]
	return a.due > b.due || a.due == b.due && a.number > b.number
}

func (h *latestFirst) Swap(i, j int) { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }

func (h *latestFirst) Push(entry any) { *h = append(*h, entry.(pausableEntry)) }

func (h *latestFirst) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
