package scheduler

func init() { Batching.Register("mql", func() BatchingPolicy { return &mql{} }) }

// mql, maximum queue length, starts the title for which most viewers wait. It can starve rare titles.
type mql struct{ Ranking }

func (p *mql) Observe(queue TitleQueue) { p.Score(queue, float64(queue.Waiting)) }
