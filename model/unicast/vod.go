package unicast

import (
	"cmp"
	"slices"

	"github.com/iptvsim/iptvsim/sim"
	"github.com/iptvsim/iptvsim/traces"
)

// This file holds the life of a viewing within the replay: its start, its transfers and its stop.

func (r *replay) startViewing(request *traces.Request) {
	number := r.summary.Requests.VoD
	if r.summary.Requests.VoD++; request.Duration == 0 {
		return
	}
	v := r.newViewer()
	length := max(request.Length, request.Duration)
	*v = viewer{
		client: &r.client, number: number, bitrate: r.bitrateOf(request, 1), offerIndex: -1,
		start: r.now, origin: r.now, updated: r.now, watches: request.Duration, length: length,
		chunks:  int32(ceilDiv(int64(length), int64(r.client.chunk))),
		planned: v.planned[:0], nextPlan: sim.Never,
	}
	v.running, v.ready, v.skipped = v.runningSpace[:0], v.readySpace[:0], v.skippedSpace[:0]
	r.viewers++
	r.wantedVoD++
	r.bound.viewerStarts(r.now)
	// Its rank puts it before the viewer's own stop, after which v is reused.
	r.events.Schedule(r.now+v.watches, 0, event{what: baselineStop, viewer: v})
	r.wake(v)
}

func (r *replay) newViewer() *viewer {
	if len(r.retired) == 0 {
		slab := make([]viewer, min(8+len(r.audience), 1024))
		for i := range slab {
			r.audience, r.retired = append(r.audience, &slab[i]), append(r.retired, &slab[i])
		}
	}
	last := len(r.retired) - 1
	v := r.retired[last]
	r.retired = r.retired[:last]
	return v
}

// wake does what a viewer can do without a new stream, and queues its due chunk if it has one.
func (r *replay) wake(v *viewer) {
	r.update(v)
	stops := !v.stalled && r.now == v.origin+v.watches
	for i := len(v.running) - 1; i >= 0; i-- {
		if stops || v.running[i].end == r.now {
			r.release(v, i)
			v.open--
		}
	}
	if stops {
		r.wasted += v.buffered
		r.viewers--
		v.laneAt = 0
		r.offers.withdraw(v)
		r.retired = append(r.retired, v)
		return
	}
	v.fillWindow(r.now, r.policy)
	if !v.stalled && v.nextDeadline() == r.now {
		if r.unlimited && len(v.ready) == 0 { // nothing else in this instant can change the outcome
			r.send(v, request{index: v.fresh})
			r.setTimer(v)
			return
		}
		v.stalled, v.stalledSince = true, r.now
		r.due = append(r.due, v)
	}
	v.touched, r.touched = true, append(r.touched, v)
}

func (r *replay) update(v *viewer) {
	v.update(r.now)
	v.timed = false
	r.mostBuffered = max(r.mostBuffered, v.buffered)
}

// touch prepares a viewer for a change by the servers. Its timer is set again at the end of the instant.
func (r *replay) touch(v *viewer) {
	if !v.touched {
		if v.timed {
			r.events.Cancel(v.timer)
		}
		r.update(v)
		v.touched, r.touched = true, append(r.touched, v)
	}
}

func (r *replay) setTimers() {
	for _, v := range r.touched {
		v.touched = false
		r.setTimer(v)
	}
	r.touched = r.touched[:0]
}

// setTimer sees that a viewer wakes by its next change. Waking it sooner does no harm, so a timer in the lane
// is left to run, and the kernel is needed only for what comes before that.
func (r *replay) setTimer(v *viewer) {
	v.moveBackIn()
	next, inStep := v.nextChange(r.now), r.now+v.chunk
	if v.laneAt == 0 && (next == inStep || v.nextDeadline() == inStep) {
		r.lane.add(inStep, v)
	}
	if v.timed = next < cmp.Or(v.laneAt, sim.Never); v.timed {
		v.timer = r.events.Schedule(next, 1, event{what: viewerWakes, viewer: v})
	}
}

// sendDue gives a stream to the chunk that a viewer is about to play, or has stalled for.
func (r *replay) sendDue(v *viewer) {
	r.touch(v)
	if v.stalled = false; r.now > v.stalledSince {
		r.summary.Stalls.Count++
		r.stalledFor += float64(r.now - v.stalledSince)
	}
	chunk := mostUrgent(v.ready, v.fresh)
	chunk.yield = false
	r.send(v, chunk)
}

// sendAhead gives a stream to a viewer's first ready chunk.
func (r *replay) sendAhead(v *viewer) {
	r.touch(v)
	chunk := v.ready[0]
	if chunk.sent == 0 {
		r.summary.Chunks.Moved++
	}
	if r.send(v, chunk); chunk.yield {
		r.yielding++
		r.pausable.note(v, chunk.index, len(r.audience)+2*r.yielding)
	}
}

func (r *replay) send(v *viewer, chunk request) {
	if chunk.sent == 0 {
		r.summary.Chunks.Total++
	}
	v.begin(r.now, chunk)
	r.vod++
	r.bitrate += v.bitrate
}

func (r *replay) release(v *viewer, i int) transfer {
	t := v.takeTransfer(i)
	r.vod--
	r.bitrate -= v.bitrate
	if t.yield {
		r.yielding--
	}
	return t
}

// pause takes the stream from a transfer that yields. What it has delivered stays in the buffer.
func (r *replay) pause(v *viewer, index int32) {
	r.touch(v)
	t := r.release(v, slices.IndexFunc(v.running, func(t transfer) bool { return t.index == index }))
	v.makeReady(request{index: index, sent: int32(v.duration(index) - (t.end - r.now)), yield: true})
}
