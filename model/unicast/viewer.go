package unicast

import (
	"slices"

	"github.com/iptvsim/iptvsim/scheduler"
	"github.com/iptvsim/iptvsim/sim"
)

// client holds the settings that all set-top boxes share.
type client struct {
	chunk, buffer sim.Time
	window, link  int
}

// viewer is one VoD viewing: its playback, its requests and its buffer. It knows nothing of the servers.
// A chunk that is to be sent on time needs no record, which is what keeps a viewer small and quick.
type viewer struct {
	*client
	origin          sim.Time // chunk k is due at origin + k*chunk; a stall moves it
	updated         sim.Time
	buffered        sim.Time // delivered and not yet played, as of updated
	committed       sim.Time // the whole length of every chunk begun
	watches, length sim.Time
	number          int64

	chunks      int32
	requested   int32
	open        int32 // requested and not yet arrived
	fresh       int32 // the first chunk that has not begun
	offerIndex  int32 // in the servers' heap of offers, or -1
	offerYields bool
	stalled     bool // also for the instant in which a due chunk gets its stream
	touched     bool
	timed       bool     // timer is pending
	laneAt      sim.Time // of its timer in the lane, or 0
	nextPlan    sim.Time // the time of the first planned chunk, or Never; kept here to spare a cache miss
	bitrate     int64

	running []transfer
	ready   []request // to be sent early as soon as there is room, in order of index
	skipped []int32   // chunks after fresh that have begun, in order

	// The lists start out here, which is enough for most viewers.
	runningSpace [2]transfer
	readySpace   [2]request
	skippedSpace [6]int32

	planned                       []plan // to be ready from a later time, in order of that time
	timer                         sim.Timer
	start, stalledSince, offerKey sim.Time
}

// request is a chunk that waits to be sent early or to be resumed, and the like ones that follow it.
type request struct {
	index int32
	sent  int32 // milliseconds, before it was paused
	more  int16
	yield bool
}

type plan struct {
	from sim.Time
	request
}

type transfer struct {
	end   sim.Time
	index int32
	yield bool
}

func (v *viewer) due(index int32) sim.Time { return v.origin + sim.Time(index)*v.chunk }

func (v *viewer) duration(index int32) sim.Time {
	return min(v.chunk, v.length-sim.Time(index)*v.chunk)
}

// deadline is when playback reaches the part of a chunk that is still missing.
func (v *viewer) deadline(r request) sim.Time {
	if r.index == v.chunks {
		return sim.Never
	}
	return v.due(r.index) + sim.Time(r.sent)
}

// mostUrgent returns the first chunk that is neither in transfer nor delivered, given the first that has not begun.
func mostUrgent(ready []request, fresh int32) request {
	if len(ready) > 0 && ready[0].index <= fresh {
		return ready[0]
	}
	return request{index: fresh}
}

func (v *viewer) nextDeadline() sim.Time { return v.deadline(mostUrgent(v.ready, v.fresh)) }

// update brings playback and the buffer up to now.
func (v *viewer) update(now sim.Time) {
	elapsed := now - v.updated
	v.updated = now
	if v.buffered += elapsed * sim.Time(len(v.running)); v.stalled {
		v.origin += elapsed
	} else {
		v.buffered -= elapsed
	}
}

// fillWindow requests chunks until the window is full, and files them as the policy plans.
func (v *viewer) fillWindow(now sim.Time, policy scheduler.Policy) {
	for ; int(v.open) < v.window && v.requested < v.chunks; v.requested, v.open = v.requested+1, v.open+1 {
		index, due := v.requested, v.due(v.requested)
		placed := policy.Place(now, scheduler.Chunk{
			Viewer: v.number, Index: int(index), Due: due, Duration: v.duration(index), TitleLength: v.length,
		})
		switch r := (request{index: index, yield: placed.Yield}); {
		case max(placed.Start, now) >= due:
		case placed.Start <= now:
			v.makeReady(r)
		default:
			i := len(v.planned)
			for i > 0 && v.planned[i-1].from > placed.Start {
				i--
			}
			v.planned = slices.Insert(v.planned, i, plan{placed.Start, r})
			v.nextPlan = min(v.nextPlan, placed.Start)
		}
	}
	for v.nextPlan <= now {
		v.makeReady(v.planned[0].request)
		if v.planned, v.nextPlan = dropFirst(v.planned), sim.Never; len(v.planned) > 0 {
			v.nextPlan = v.planned[0].from
		}
	}
}

func dropFirst[T request | plan | int32](list []T) []T { return list[:copy(list, list[1:])] }

func (v *viewer) makeReady(r request) {
	if n := len(v.ready); n > 0 {
		if last := &v.ready[n-1]; last.index+int32(last.more)+1 == r.index && last.sent|r.sent == 0 && last.yield == r.yield {
			last.more++
			return
		}
	}
	v.ready = append(v.ready, r)
	for i := len(v.ready) - 1; i > 0 && v.ready[i-1].index > r.index; i-- {
		v.ready[i], v.ready[i-1] = v.ready[i-1], r
	}
}

// begin starts or resumes the transfer of the first ready chunk, or of the fresh one.
func (v *viewer) begin(now sim.Time, r request) {
	if len(v.ready) > 0 && v.ready[0].index == r.index {
		if first := &v.ready[0]; first.more > 0 {
			first.index, first.more = first.index+1, first.more-1
		} else {
			v.ready = dropFirst(v.ready)
		}
	}
	duration := v.duration(r.index)
	v.running = append(v.running, transfer{end: now + duration - sim.Time(r.sent), index: r.index, yield: r.yield})
	if r.sent > 0 {
		return
	}
	v.committed += duration
	if r.index != v.fresh {
		i, _ := slices.BinarySearch(v.skipped, r.index)
		v.skipped = slices.Insert(v.skipped, i, r.index)
		return
	}
	for v.fresh++; len(v.skipped) > 0 && v.skipped[0] == v.fresh; v.fresh++ {
		v.skipped = dropFirst(v.skipped)
	}
}

// takeTransfer removes one of the running transfers, whose order means nothing.
func (v *viewer) takeTransfer(i int) transfer {
	t, last := v.running[i], len(v.running)-1
	v.running[i], v.running = v.running[last], v.running[:last]
	return t
}

// moveBackIn returns lists that had outgrown their space to it, once they are short again.
func (v *viewer) moveBackIn() {
	if cap(v.running) > len(v.runningSpace) && len(v.running) < len(v.runningSpace) {
		v.running = append(v.runningSpace[:0], v.running...)
	}
	if cap(v.ready) > len(v.readySpace) && len(v.ready) < len(v.readySpace) {
		v.ready = append(v.readySpace[:0], v.ready...)
	}
}

// fitsFrom returns when the first ready chunk fits in the buffer, with all that is unplayed or in flight.
func (v *viewer) fitsFrom() sim.Time {
	if r := v.ready[0]; r.sent == 0 {
		return v.origin + v.committed + v.duration(r.index) - v.buffer
	}
	return 0
}

// canFetchAhead reports whether the buffer and the link have room for the first ready chunk.
func (v *viewer) canFetchAhead(now sim.Time) bool {
	return len(v.ready) > 0 && !v.stalled && v.fitsFrom() <= now && (v.link == 0 || v.linkHasRoom(now))
}

// linkHasRoom gives away the link's last slot only if one comes free again before another chunk is due,
// so that fetching ahead never causes a stall.
func (v *viewer) linkHasRoom(now sim.Time) bool {
	if len(v.running) != v.link-1 {
		return len(v.running) < v.link
	}
	r, fresh := v.ready[0], v.fresh
	if r.index == fresh {
		for fresh++; slices.Contains(v.skipped, fresh); {
			fresh++
		}
	}
	return min(v.firstEnd(), now+v.duration(r.index)-sim.Time(r.sent)) <= v.deadline(mostUrgent(v.ready[1:], fresh))
}

func (v *viewer) firstEnd() sim.Time {
	first := sim.Never
	for _, t := range v.running {
		first = min(first, t.end)
	}
	return first
}

// nextChange returns when the viewer next needs attention, if the servers do nothing meanwhile.
func (v *viewer) nextChange(now sim.Time) sim.Time {
	next := min(v.firstEnd(), v.nextPlan)
	if v.stalled {
		return next
	}
	if len(v.ready) > 0 && v.fitsFrom() > now {
		next = min(next, v.fitsFrom())
	}
	return min(next, v.nextDeadline(), v.origin+v.watches)
}
