package scheduler

import (
	"math"

	"github.com/iptvsim/iptvsim/internal/forecast"
	"github.com/iptvsim/iptvsim/sim"
)

func init() { Unicast.Register("adaptive", func() Policy { return &adaptive{} }) }

const (
	surprise    = 1.5     // a burst may be this many times as high as any recent one
	noiseSigmas = 3       // of Poisson noise, kept free below the peak
	spreadShare = 1.0 / 3 // of the room below the peak, that moved chunks take on average
	planSeconds = 1 << 15 // how far ahead chunks are counted
)

// adaptive learns the bursts of channel changes from the load so far, and moves only those chunks that might
// raise the peak so far. A requested chunk stays on time if, in each second of its transfer,
//
//	base + forecast burst + chunks left on time + noise < peak so far.
//
// Otherwise it is sent shortly before the burst, and yields to a ceiling that is the peak so far. So a chunk sent
// ahead never makes a new peak, and whatever the forecast, the peak is at most that of jit.
//
// A chunk costs O(1), or O(its seconds) if it meets a burst.
type adaptive struct {
	env     Env
	bursts  *forecast.Bursts
	dice    dice
	peak    int
	planned []plannedSecond // a ring, by second

	// Derived once a second.
	room   float64 // for VoD and a burst together
	height float64 // of the burst to guard against
	spare  float64 // room below the peak between bursts, for each viewer
}

// plannedSecond counts the chunks left on time in one second of a burst.
type plannedSecond struct {
	second int64
	chunks int
}

func (a *adaptive) Init(env Env) error {
	*a = adaptive{env: env, bursts: forecast.New(), dice: dice(env.Rand.Uint64()), planned: make([]plannedSecond, planSeconds)}
	return nil
}

func (a *adaptive) Observe(load Load) int {
	a.bursts.Observe(load.ICC, load.Seconds)
	a.peak = max(a.peak, load.Total)
	peak := float64(a.peak)
	a.room = peak - a.bursts.Base() - noiseSigmas*math.Sqrt(peak)
	// A higher burst makes a new peak by itself, which leaves more room on its flanks, not less.
	a.height = min(surprise*a.bursts.Height(), a.room)
	a.spare = (peak - a.bursts.Base() - float64(load.Viewers)) / float64(max(load.Viewers, 1))
	return a.peak
}

func (a *adaptive) Place(now sim.Time, chunk Chunk) Plan {
	first, last := int64(chunk.Due/sim.Second), int64((chunk.Due+chunk.Duration-1)/sim.Second)
	burst, found := a.bursts.Next(first)
	if !found || burst.Start > last || last-int64(now/sim.Second) >= planSeconds {
		return OnTime()
	}
	from, to := max(first, burst.Start), min(last, burst.End()-1)
	if chunk.Due > now && !a.fits(burst, from, to) {
		return Plan{Start: a.before(burst, now, chunk), Yield: true}
	}
	for second := from; second <= to; second++ {
		a.plannedAt(second).chunks++
	}
	return OnTime()
}

func (a *adaptive) fits(burst forecast.Burst, from, to int64) bool {
	for second := from; second <= to; second++ {
		if float64(a.plannedAt(second).chunks+1)+a.height*burst.Shape[second-burst.Start] > a.room {
			return false
		}
	}
	return true
}

func (a *adaptive) plannedAt(second int64) *plannedSecond {
	slot := &a.planned[second%planSeconds]
	if slot.second != second {
		*slot = plannedSecond{second: second}
	}
	return slot
}

// before draws a start that ends the transfer ahead of the burst. Starts are spread no wider than the room below
// the peak asks for, since the earlier a chunk is sent, the likelier its viewer leaves before it plays.
func (a *adaptive) before(burst forecast.Burst, now sim.Time, chunk Chunk) sim.Time {
	latest := sim.Time(burst.Start)*sim.Second - chunk.Duration
	spread := float64(latest - now)
	if a.spare > 0 {
		perViewer := float64(sim.Time(len(burst.Shape))*sim.Second + a.env.Chunk)
		spread = min(spread, perViewer/(a.spare*spreadShare))
	}
	_, where := a.dice.roll(chunk)
	return max(now, latest-sim.Time(where*max(spread, 0)))
}
