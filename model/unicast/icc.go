package unicast

import (
	"github.com/iptvsim/iptvsim/sim"
	"github.com/iptvsim/iptvsim/traces"
)

// plainEnd ends a plain channel change. Those are all alike and end in the order in which they began, so a queue
// of their ends is enough. One that waits has two: of the stream that it wanted, and of the one that it got.
type plainEnd struct {
	at           sim.Time
	held, wanted int32
}

// hasRecord stands in the queue of arrivals for a change that is not plain.
const hasRecord = sim.Never

// change is the record of a channel change that can be cancelled, or has its own duration or bit rate.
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
	r.changes.Push(hasRecord)
	r.records.Push(record)
	r.queuedChanges++
}

// isPlain reports whether a request is a channel change that needs no record.
func (r *replay) isPlain(request *traces.Request) bool {
	return request.Kind == traces.ICC && request.Duration == 0 && request.BitrateMbps == 0 && !request.Empty && r.plainChanges
}

func (r *replay) changeChannelPlainly() {
	r.summary.Requests.ICC++
	if r.queuedChanges == 0 && r.roomForICC() {
		r.beginPlain(1, 1)
		return
	}
	r.beginPlain(0, 1)
	r.changes.Push(r.now)
	r.queuedChanges++
}

func (r *replay) beginPlain(held, wanted int32) {
	r.plainEnds.Push(plainEnd{r.now + r.iccDuration, held, wanted})
	r.countPlain(held, wanted)
}

func (r *replay) countPlain(held, wanted int32) {
	r.icc += int(held)
	r.wantedICC += int(wanted)
	r.bitrate += int64(held) * r.iccBitrate
}

func (r *replay) endPlainChanges() {
	for r.plainEnds.Len() > 0 && r.plainEnds.Front().at == r.now {
		end := r.plainEnds.Pop()
		r.countPlain(-end.held, -end.wanted)
	}
}

// serveChanges gives streams to the queued channel changes, oldest first.
func (r *replay) serveChanges() {
	for r.changes.Len() > 0 {
		switch arrival := r.changes.Front(); {
		case arrival == hasRecord && r.records.Front().state == finished:
			r.records.Pop()
		case !r.roomForICC():
			return
		case arrival == hasRecord:
			r.serve(r.records.Pop())
		default:
			r.queuedChanges--
			r.waits.add(r.now - arrival)
			r.beginPlain(1, 0)
		}
		r.changes.Pop()
	}
}

func (r *replay) serve(c *change) {
	r.queuedChanges--
	r.icc++
	r.bitrate += c.bitrate
	if c.state = servedAtOnce; r.now > c.arrival {
		c.state = servedLate
		r.waits.add(r.now - c.arrival)
		r.events.Schedule(r.now+c.duration, 0, event{what: lateChangeEnds, change: c})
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
