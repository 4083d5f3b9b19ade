package scheduler

import "github.com/iptvsim/iptvsim/sim"

func init() { Batching.Register("tvod", func() BatchingPolicy { return &tvod{} }) }

// tvod, true video on demand, does not batch: each viewer gets a channel, in order of arrival.
type tvod struct{ fcfs }

func (p *tvod) Next(now sim.Time) (Batch, bool) {
	batch, ok := p.fcfs.Next(now)
	batch.Unicast = true
	return batch, ok
}
