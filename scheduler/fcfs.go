package scheduler

func init() { Batching.Register("fcfs", func() BatchingPolicy { return &fcfs{} }) }

// fcfs, first come first served, starts the title of the oldest request.
type fcfs struct{ Ranking }

func (p *fcfs) Observe(queue TitleQueue) { p.Score(queue, 0) }
