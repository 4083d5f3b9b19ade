package scheduler

import "math"

func init() { Batching.Register("mfql", func() BatchingPolicy { return &mfql{} }) }

// mfql, maximum factored queue length, divides each queue by the square root of its title's popularity.
// Titles then start at rates near those that minimise the mean wait.
type mfql struct{ Ranking }

func (p *mfql) Observe(queue TitleQueue) {
	p.Score(queue, float64(queue.Waiting)/math.Sqrt(queue.Popularity))
}
