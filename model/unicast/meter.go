package unicast

import "github.com/iptvsim/iptvsim/sim"

// levels is the state that is measured.
type levels struct {
	icc, vod int // streams held
	// What jit with unlimited servers would hold.
	wantedICC, wantedVoD int

	viewers, waiting, servers int
	bitrate                   int64 // bit/s
}

// span describes a run of equal seconds: the highest levels within each, and their integrals over one, by the ms.
type span struct {
	start, seconds int64

	total, icc, vod, baseline, demand, wantedICC, wantedVoD, viewers, waiting, servers int

	iccWork, vodWork, wantedICCWork, wantedVoDWork int64
	millibits                                      float64
}

// meter turns levels that change at any millisecond into spans.
type meter struct {
	levels
	now, edge sim.Time // edge is the end of the open second
	open      span
	emit      func(*span)
}

// advance accounts for the current levels up to a later time.
func (m *meter) advance(to sim.Time) {
	if to >= m.edge {
		m.closeSeconds(to)
	}
	if to > m.now {
		m.hold(to - m.now)
		m.now = to
	}
}

func (m *meter) closeSeconds(to sim.Time) {
	m.hold(m.edge - m.now)
	m.close(1)
	if whole := int64((to - m.now) / sim.Second); whole > 0 {
		m.hold(sim.Second)
		m.close(whole)
	}
}

func (m *meter) hold(d sim.Time) {
	s, ms := &m.open, int64(d)
	s.total, s.icc, s.vod = max(s.total, m.icc+m.vod), max(s.icc, m.icc), max(s.vod, m.vod)
	s.baseline, s.demand = max(s.baseline, m.wantedICC+m.wantedVoD), max(s.demand, m.wantedICC+m.viewers)
	s.wantedICC, s.wantedVoD = max(s.wantedICC, m.wantedICC), max(s.wantedVoD, m.wantedVoD)
	s.viewers, s.waiting, s.servers = max(s.viewers, m.viewers), max(s.waiting, m.waiting), max(s.servers, m.servers)
	s.iccWork += int64(m.icc) * ms
	s.vodWork += int64(m.vod) * ms
	s.wantedICCWork += int64(m.wantedICC) * ms
	s.wantedVoDWork += int64(m.wantedVoD) * ms
	s.millibits += float64(m.bitrate) * float64(ms)
}

func (m *meter) close(seconds int64) {
	m.open.seconds = seconds
	m.emit(&m.open)
	m.open = span{start: m.open.start + seconds}
	m.now = sim.Time(m.open.start) * sim.Second
	m.edge = m.now + sim.Second
}
