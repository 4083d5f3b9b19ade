package unicast

import (
	"github.com/iptvsim/iptvsim/sim"
	"github.com/iptvsim/iptvsim/traces"
)

// change is a channel change that needs a record: it waits, can be cancelled, or has its own duration or bit rate.
// All others are alike and end in the order in which they began, so a queue of their ends is enough.
type change struct {
	arrival, duration sim.Time
	bitrate           int64
	client            traces.ID // 0 unless the client's next change cancels it
	wanted            bool      // it would hold a stream now, if servers were unlimited
	state             changeState
}

type changeState uint8

const (
	queued changeState = iota
	servedAtOnce
	servedLate
	finished
)

func (r *replay) changeChannel(request *traces.Request) {
	r.summary.Requests.ICC++
	c := change{arrival: r.now, duration: request.Duration, bitrate: r.bitrateOf(request, r.config.ICC.Speedup), wanted: true}
	if c.duration == 0 && !request.Empty {
		c.duration = r.iccDuration
	}
	if r.config.ICC.CancelOnZap && request.Client != 0 {
		c.client = request.Client
		if earlier := r.changeOf[c.client]; earlier != nil {
			r.endWish(earlier)
			r.endChange(earlier)
		}
	}
	if c.duration == 0 {
		return
	}
	r.wantedICC++
	record := new(c)
	if c.client != 0 {
		r.changeOf[c.client] = record
	}
	r.events.Schedule(r.now+c.duration, 0, event{what: changeExpires, change: record})
	r.changes.Push(record)
	r.queuedChanges++
}

// isPlain reports whether a request is a channel change that needs no record and can be served at once.
func (r *replay) isPlain(request *traces.Request) bool {
	return request.Kind == traces.ICC && request.Duration == 0 && request.BitrateMbps == 0 && !request.Empty &&
		r.plainChanges && r.queuedChanges == 0 && r.roomForICC()
}

func (r *replay) startPlainChange() {
	r.summary.Requests.ICC++
	r.plainEnds.Push(r.now + r.iccDuration)
	r.icc++
	r.wantedICC++
	r.bitrate += r.iccBitrate
}

func (r *replay) endPlainChanges() {
	for r.plainEnds.Len() > 0 && r.plainEnds.Front() == r.now {
		r.plainEnds.Pop()
		r.icc--
		r.wantedICC--
		r.bitrate -= r.iccBitrate
	}
}

// serveChanges gives streams to the queued channel changes, oldest first.
func (r *replay) serveChanges() {
	for r.changes.Len() > 0 && (r.changes.Front().state == finished || r.roomForICC()) {
		c := r.changes.Pop()
		if c.state == finished {
			continue
		}
		r.queuedChanges--
		r.icc++
		r.bitrate += c.bitrate
		if c.state = servedAtOnce; r.now > c.arrival {
			c.state = servedLate
			r.waits.add(r.now - c.arrival)
			r.events.Schedule(r.now+c.duration, 0, event{what: lateChangeEnds, change: c})
		}
	}
}

// expire is called when a change's duration has passed since its arrival.
func (r *replay) expire(c *change) {
	if r.endWish(c); c.state == servedAtOnce {
		r.endChange(c)
	}
}

func (r *replay) endWish(c *change) {
	if c.wanted {
		c.wanted = false
		r.wantedICC--
	}
}

func (r *replay) endChange(c *change) {
	switch c.state {
	case finished:
		return
	case queued:
		r.queuedChanges--
		r.waits.add(r.now - c.arrival)
	default:
		r.icc--
		r.bitrate -= c.bitrate
	}
	if c.state = finished; c.client != 0 {
		delete(r.changeOf, c.client)
	}
}
