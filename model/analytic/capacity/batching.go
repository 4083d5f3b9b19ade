package capacity

import "context"

// batch is requests that are served together.
type batch struct {
	slot int32
	size int64
}

// addBatches adds the jobs of one class, in order of arrival, to load at the least concave cost. It returns what it added.
//
// An optimum cuts the jobs into batches, and serves each in the busiest slot that all its windows
// share. With G(b) the least added cost of the first b jobs, R the size of jobs a to b and Z the load of that slot,
//
//	G(b) = min over a of G(a-1) + f(Z + R) - f(Z).
//
// The time is O(N*d) for deadline d, and the memory O(N).
func addBatches(ctx context.Context, load []int64, jobs []job, f *pricer) ([]batch, error) {
	peaks := newPeaks(load, f)
	least, before := make([]float64, len(jobs)+1), make([]int64, len(jobs)+1)
	opener := make([]int32, len(jobs)) // the first job of the best batch that each job closes
	var options []option
	oldest := 0
	for b, closer := range jobs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		before[b+1] = before[b] + closer.size
		for jobs[oldest].end < closer.start {
			oldest++
		}
		options = options[:0]
		for a, slot := oldest, closer.start; a <= b; {
			slot = peaks.busiest(slot, jobs[a].end)
			paid, total, busier := peaks.price[slot], load[slot]+before[b+1], peaks.busier[slot]
			for ; a <= b && jobs[a].end < busier; a++ {
				options = append(options, option{base: least[a] - paid, load: total - before[a]})
			}
		}
		best, cost := f.cheapest(options)
		least[b+1], opener[b] = cost, int32(oldest+best)
	}
	var batches []batch
	for b := len(jobs) - 1; b >= 0; b = int(opener[b]) - 1 {
		a := opener[b]
		batches = append(batches, batch{slot: peaks.busiest(jobs[b].start, jobs[a].end), size: before[b+1] - before[a]})
	}
	for _, b := range batches {
		load[b.slot] += b.size
	}
	return batches, nil
}

// peaks finds the busiest slot of an interval.
type peaks struct {
	busier []int32   // the next slot with a higher load, or N
	price  []float64 // f of each slot's load
}

func newPeaks(load []int64, f *pricer) peaks {
	n := int32(len(load))
	p := peaks{busier: make([]int32, n), price: make([]float64, n)}
	for t := n - 1; t >= 0; t-- {
		next := t + 1
		for next < n && load[next] <= load[t] {
			next = p.busier[next]
		}
		p.busier[t], p.price[t] = next, f.price(load[t])
	}
	return p
}

func (p peaks) busiest(first, last int32) int32 {
	for p.busier[first] <= last {
		first = p.busier[first]
	}
	return first
}
