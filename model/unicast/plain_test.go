package unicast_test

import (
	"cmp"
	"container/heap"
	"errors"
	"io"
	"slices"

	"github.com/iptvsim/iptvsim/model/unicast"
	"github.com/iptvsim/iptvsim/scheduler"
	"github.com/iptvsim/iptvsim/sim"
	"github.com/iptvsim/iptvsim/traces"
)

// plain is the same model written the obvious way, as the oracle of the tests and the yardstick of the benchmarks:
// one container/heap of events, an object for each channel change and chunk, and a search for each decision.
// It shares no code with the replay, has fixed limits only, and finds neither baseline nor bound.
type plain struct {
	config                         unicast.Config
	policy                         scheduler.Policy
	chunk, buffer                  sim.Time
	iccLimit, vodLimit, totalLimit int
	ceiling                        int

	now      sim.Time
	events   plainHeap
	icc, vod int
	watching int
	mbps     float64
	queue    []*plainChange
	latest   map[traces.ID]*plainChange
	audience map[*plainViewer]bool
	alert    []*plainViewer // viewers that want a stream, or may

	rows            []unicast.Row
	viewers, demand int // the most in this second
	summary         unicast.Summary
	waits           []sim.Time
	wasted          sim.Time
	stalled         sim.Time
}

type plainEvent struct {
	at     sim.Time
	change *plainChange
	viewer *plainViewer
}

type plainHeap []plainEvent

func (h plainHeap) Len() int           { return len(h) }
func (h plainHeap) Less(i, j int) bool { return h[i].at < h[j].at }
func (h plainHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *plainHeap) Push(e any)        { *h = append(*h, e.(plainEvent)) }
func (h *plainHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

type plainChange struct {
	arrival, duration sim.Time
	mbps              float64
	running           bool
}

func replayPlainly(config unicast.Config, policy scheduler.Policy, source traces.Source) *plain {
	p := &plain{
		config: config, policy: policy, chunk: sim.FromDuration(config.VoD.Chunk), buffer: sim.FromDuration(config.VoD.Buffer),
		iccLimit: scheduler.Unlimited, vodLimit: scheduler.Unlimited, totalLimit: scheduler.Unlimited, ceiling: scheduler.Unlimited,
		latest: map[traces.ID]*plainChange{}, audience: map[*plainViewer]bool{},
	}
	if pool := config.Pool; pool.Capacity != nil {
		p.totalLimit = *pool.Capacity
	} else if pool.Mode == unicast.Dedicated {
		p.iccLimit, p.vodLimit = *pool.ICCServers*pool.StreamsPerServer, (*pool.Servers-*pool.ICCServers)*pool.StreamsPerServer
	}
	buffer := make([]traces.Request, 4096)
	read := func() []traces.Request {
		n, err := source.Read(buffer)
		if err != nil && !errors.Is(err, io.EOF) {
			panic(err)
		}
		return buffer[:n]
	}
	for batch := read(); len(batch) > 0 || len(p.events) > 0; {
		next := (p.now/sim.Second + 1) * sim.Second
		if len(batch) > 0 {
			next = min(next, batch[0].Time)
		}
		if len(p.events) > 0 {
			next = min(next, p.events[0].at)
		}
		p.record(next)
		for len(p.events) > 0 && p.events[0].at == p.now {
			if e := heap.Pop(&p.events).(plainEvent); e.change != nil {
				p.endChange(e.change)
			} else {
				p.wake(e.viewer)
			}
		}
		for len(batch) > 0 && batch[0].Time == p.now {
			p.arrive(batch[0])
			if batch = batch[1:]; len(batch) == 0 {
				batch = read()
			}
		}
		p.dispatch()
	}
	for len(p.rows) > 0 && p.rows[len(p.rows)-1].Total == 0 {
		p.rows = p.rows[:len(p.rows)-1]
	}
	return p
}

// record accounts for the load up to a time in the same second, or at its end.
func (p *plain) record(until sim.Time) {
	if until == p.now {
		return
	}
	second := int(p.now / sim.Second)
	if second == len(p.rows) {
		p.rows, p.viewers, p.demand = append(p.rows, unicast.Row{T: int64(second)}), 0, 0
	}
	row, share := &p.rows[second], (until - p.now).Seconds()
	row.Total, row.ICC, row.VoD = max(row.Total, p.icc+p.vod), max(row.ICC, p.icc), max(row.VoD, p.vod)
	row.TotalMean += float64(p.icc+p.vod) * share
	row.ICCMean += float64(p.icc) * share
	row.VoDMean += float64(p.vod) * share
	row.Mbps += p.mbps * share
	waiting := len(p.queue)
	for _, v := range p.alert {
		if v.stalled {
			waiting++
		}
	}
	row.Waiting, p.viewers, p.demand = max(row.Waiting, waiting), max(p.viewers, p.watching), max(p.demand, p.icc+p.watching)
	p.now = until
	if observer, ok := p.policy.(scheduler.Observer); ok && until%sim.Second == 0 {
		// ICC is what was asked for only while nothing waits, so the tests' policies use it only then.
		p.ceiling = observer.Observe(scheduler.Load{
			Start: until - sim.Second, Seconds: 1, Total: row.Total, VoD: row.VoD, ICC: row.ICC, Viewers: p.viewers, Demand: p.demand,
		})
	}
}

func (p *plain) arrive(request traces.Request) {
	mbps := cmp.Or(request.BitrateMbps, p.config.BitrateMbps)
	if request.Kind == traces.VoD {
		if p.summary.Requests.VoD++; request.Duration > 0 {
			v := &plainViewer{
				number: p.summary.Requests.VoD - 1, watches: request.Duration, length: max(request.Length, request.Duration),
				mbps: mbps, updated: p.now,
			}
			p.audience[v] = true
			p.watching++
			p.wake(v)
		}
		return
	}
	p.summary.Requests.ICC++
	c := &plainChange{arrival: p.now, duration: request.Duration, mbps: mbps * p.config.ICC.Speedup}
	if c.duration == 0 && !request.Empty {
		c.duration = sim.FromDuration(p.config.ICC.Duration)
	}
	if p.config.ICC.CancelOnZap && request.Client != 0 {
		if earlier := p.latest[request.Client]; earlier != nil {
			p.endChange(earlier)
			if i := slices.Index(p.queue, earlier); i >= 0 {
				p.queue = slices.Delete(p.queue, i, i+1)
				p.noteWait(earlier)
			}
		}
		p.latest[request.Client] = c
	}
	if c.duration > 0 {
		p.queue = append(p.queue, c)
	}
}

func (p *plain) noteWait(c *plainChange) {
	if p.now > c.arrival {
		p.waits = append(p.waits, p.now-c.arrival)
	}
}

func (p *plain) endChange(c *plainChange) {
	if c.running {
		c.running = false
		p.icc--
		p.mbps -= c.mbps
	}
}

// makeRoom pauses transfers until one more stream fits, and reports whether it does.
func (p *plain) makeRoom(forVoD bool) bool {
	for p.icc+p.vod >= p.totalLimit || forVoD && p.vod >= p.vodLimit {
		if !p.pauseOne() {
			return false
		}
	}
	return true
}

func (p *plain) dispatch() {
	served := 0
	for ; served < len(p.queue) && p.icc < p.iccLimit && p.makeRoom(false); served++ {
		c := p.queue[served]
		c.running = true
		p.icc++
		p.mbps += c.mbps
		p.noteWait(c)
		heap.Push(&p.events, plainEvent{at: p.now + c.duration, change: c})
	}
	p.queue = slices.Delete(p.queue, 0, served)
	for {
		v := p.first(func(v *plainViewer) (sim.Time, bool) { return v.since, v.stalled })
		if v == nil || !p.makeRoom(true) {
			break
		}
		p.sendDue(v)
	}
	for p.icc+p.vod > p.ceiling {
		if !p.pauseOne() {
			break
		}
	}
	for p.icc+p.vod < min(p.totalLimit, p.ceiling) && p.vod < p.vodLimit {
		v := p.first(p.offer)
		if v == nil {
			break
		}
		p.send(v, p.firstReady(v), true)
	}
	p.alert = slices.DeleteFunc(p.alert, func(v *plainViewer) bool {
		p.scheduleWake(v)
		v.alert = v.stalled || p.firstReady(v) != nil
		return !v.alert
	})
}

// first returns the viewer with the least key among those that have one.
func (p *plain) first(key func(*plainViewer) (sim.Time, bool)) (best *plainViewer) {
	var least sim.Time
	for _, v := range p.alert {
		if k, ok := key(v); ok && (best == nil || k < least || k == least && v.number < best.number) {
			best, least = v, k
		}
	}
	return best
}
