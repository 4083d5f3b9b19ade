package unicast_test

import (
	"container/heap"
	"slices"

	"github.com/iptvsim/iptvsim/scheduler"
	"github.com/iptvsim/iptvsim/sim"
)

// plainViewer follows its position in the title, where the replay follows deadlines.
type plainViewer struct {
	number                        int64
	watches, length               sim.Time
	mbps                          float64
	position, delivered, promised sim.Time
	requested                     sim.Time // the position up to which chunks have been requested
	open                          []*plainChunk
	updated, since, wakes         sim.Time
	stalled, alert                bool
}

type plainChunk struct {
	position, duration, sent sim.Time
	from                     sim.Time // Never if it is to be sent on time
	yield, running           bool
}

// slack is how long playback can go on before it reaches what a chunk still lacks.
func (v *plainViewer) slack(c *plainChunk) sim.Time { return c.position + c.sent - v.position }

func (p *plain) update(v *plainViewer) {
	elapsed := p.now - v.updated
	if elapsed == 0 {
		return
	}
	for _, c := range v.open {
		if c.running {
			c.sent += elapsed
			v.delivered += elapsed
		}
	}
	if v.updated = p.now; !v.stalled {
		v.position += elapsed
	}
	p.summary.Prefetch.MaxBufferS = max(p.summary.Prefetch.MaxBufferS, (v.delivered - v.position).Seconds())
}

func (p *plain) raise(v *plainViewer) {
	if p.update(v); !v.alert {
		v.alert, p.alert = true, append(p.alert, v)
	}
}

func (p *plain) wake(v *plainViewer) {
	if v.position == v.watches {
		return // stopped
	}
	p.raise(v)
	stops := v.position == v.watches
	v.open = slices.DeleteFunc(v.open, func(c *plainChunk) bool {
		if c.running && (stops || c.sent == c.duration) {
			p.release(v, c)
		}
		return stops || c.sent == c.duration
	})
	if stops {
		p.wasted += v.delivered - v.position
		p.watching--
		delete(p.audience, v)
		return
	}
	for len(v.open) < p.config.VoD.Window && v.requested < v.length {
		c := &plainChunk{position: v.requested, duration: min(p.chunk, v.length-v.requested), from: sim.Never}
		due := p.now + v.slack(c)
		plan := p.policy.Place(p.now, scheduler.Chunk{
			Viewer: v.number, Index: int(c.position / p.chunk), Due: due, Duration: c.duration, TitleLength: v.length,
		})
		if max(plan.Start, p.now) < due {
			c.from, c.yield = plan.Start, plan.Yield
		}
		v.open, v.requested = append(v.open, c), v.requested+c.duration
	}
	if c := firstIdle(v, nil); !v.stalled && c != nil && v.slack(c) == 0 {
		v.stalled, v.since = true, p.now
	}
}

func firstIdle(v *plainViewer, except *plainChunk) *plainChunk {
	for _, c := range v.open {
		if !c.running && c != except {
			return c
		}
	}
	return nil
}

func (p *plain) firstReady(v *plainViewer) *plainChunk {
	for _, c := range v.open {
		if !c.running && c.from <= p.now {
			return c
		}
	}
	return nil
}

// excess is by how much a chunk would overfill the buffer.
func (p *plain) excess(v *plainViewer, c *plainChunk) sim.Time {
	if c.sent > 0 {
		return 0
	}
	return v.promised - v.position + c.duration - p.buffer
}

// offer returns the slack of the chunk that a viewer could fetch ahead now.
func (p *plain) offer(v *plainViewer) (sim.Time, bool) {
	p.update(v)
	c := p.firstReady(v)
	if c == nil || v.stalled || p.excess(v, c) > 0 {
		return 0, false
	}
	busy, freedIn, neededIn := 1, c.duration-c.sent, sim.Never
	for _, other := range v.open {
		if other.running {
			busy, freedIn = busy+1, min(freedIn, other.duration-other.sent)
		}
	}
	if other := firstIdle(v, c); other != nil {
		neededIn = v.slack(other)
	} else if v.requested < v.length {
		neededIn = v.requested - v.position
	}
	link := p.config.VoD.Link
	return v.slack(c), link == 0 || busy < link || busy == link && freedIn <= neededIn
}

func (p *plain) sendDue(v *plainViewer) {
	p.update(v)
	if v.stalled = false; p.now > v.since {
		p.summary.Stalls.Count++
		p.stalled += p.now - v.since
	}
	p.send(v, firstIdle(v, nil), false)
}

func (p *plain) send(v *plainViewer, c *plainChunk, ahead bool) {
	if c.sent == 0 {
		v.promised += c.duration
		if p.summary.Chunks.Total++; ahead {
			p.summary.Chunks.Moved++
		}
	}
	c.running, c.yield = true, c.yield && ahead
	p.vod++
	p.mbps += v.mbps
}

func (p *plain) release(v *plainViewer, c *plainChunk) {
	c.running = false
	p.vod--
	p.mbps -= v.mbps
}

func (p *plain) pauseOne() bool {
	var victim *plainViewer
	var chunk *plainChunk
	var latest sim.Time
	for v := range p.audience {
		p.update(v)
		for _, c := range v.open {
			dueIn := c.position - v.position
			if c.running && c.yield && (chunk == nil || dueIn > latest || dueIn == latest && v.number > victim.number) {
				victim, chunk, latest = v, c, dueIn
			}
		}
	}
	if chunk != nil {
		p.release(victim, chunk)
		p.raise(victim)
	}
	return chunk != nil
}

func (p *plain) scheduleWake(v *plainViewer) {
	p.update(v)
	if v.position == v.watches {
		return
	}
	wait := sim.Never - p.now
	for _, c := range v.open {
		if c.running {
			wait = min(wait, c.duration-c.sent)
		} else if c.from > p.now {
			wait = min(wait, c.from-p.now)
		}
	}
	if !v.stalled {
		wait = min(wait, v.watches-v.position)
		if c := firstIdle(v, nil); c != nil {
			wait = min(wait, v.slack(c))
		}
		if c := p.firstReady(v); c != nil && p.excess(v, c) > 0 {
			wait = min(wait, p.excess(v, c))
		}
	}
	if at := p.now + wait; at < sim.Never && at != v.wakes {
		v.wakes = at
		heap.Push(&p.events, plainEvent{at: at, viewer: v})
	}
}
