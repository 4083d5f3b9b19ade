package capacity

import "context"

// level returns the feasible schedule whose loads, sorted downwards, are lexicographically least. It minimises the peak
// and every convex cost at once.
//
// The method is divide and conquer on the mean load. If EDF meets every deadline with the mean in each slot, the mean
// is the answer, rounded evenly. If not, the overloaded slots must carry the jobs wholly inside them and, at an optimum,
// no others; they and the rest are two smaller problems. A level of the recursion takes nearly linear time in slots
// plus jobs. There are fewer than N levels, and about log2 N on real series.
func level(ctx context.Context, d demand) ([]int64, error) {
	jobs, slots := d.jobs(d.classes...), make([]int32, d.slots)
	for t := range slots {
		slots[t] = int32(t)
	}
	l := leveller{
		servers:    make([]int64, d.slots),
		edf:        newEDF(make([]int64, d.slots)),
		highBefore: make([]int32, d.slots+1),
		lowSlots:   make([]int32, 0, d.slots),
		lowJobs:    make([]job, 0, len(jobs)),
	}
	return l.servers, l.solve(ctx, slots, jobs)
}

// leveller holds the answer, and scratch space that all parts of the recursion share.
type leveller struct {
	servers    []int64
	edf        *edf
	highBefore []int32 // the number of overloaded slots before each slot of the part
	lowSlots   []int32
	lowJobs    []job
}

// solve fills in the servers of slots. The windows of jobs are positions in slots. It reorders both.
func (l *leveller) solve(ctx context.Context, slots []int32, jobs []job) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var work int64
	for _, j := range jobs {
		work += j.size
	}
	// A capacity of work with sizes times the number of slots is the mean load, in integers.
	for t := range slots {
		l.edf.free[t] = work
	}
	if l.edf.run(jobs, len(slots), uint64(len(slots))) {
		l.spread(slots, work)
		return nil
	}
	l.markOverloaded(len(slots))
	highSlots, highJobs := l.partitionSlots(slots), l.partitionJobs(jobs)
	if err := l.solve(ctx, slots[:highSlots], jobs[:highJobs]); err != nil {
		return err
	}
	return l.solve(ctx, slots[highSlots:], jobs[highJobs:])
}

// spread gives the first i slots floor(i*work/len(slots)) servers, so no interval has less than its share rounded down.
func (l *leveller) spread(slots []int32, work int64) {
	n := int64(len(slots))
	each, extra := work/n, work%n
	var owed int64
	for _, t := range slots {
		l.servers[t] = each
		if owed += extra; owed >= n {
			l.servers[t]++
			owed -= n
		}
	}
}

func (l *leveller) markOverloaded(slots int) {
	high := l.highBefore[:slots+1]
	clear(high)
	for t := int32(slots) - 1; t >= 0; t-- {
		if l.edf.missed[t] > 0 {
			start := l.edf.overloaded(t)
			for u := start; u <= t; u++ {
				high[u+1] = 1
			}
			t = start
		}
	}
	for t := range slots {
		high[t+1] += high[t]
	}
}

// partitionSlots moves the overloaded slots to the front, keeping the order in both parts, and returns their number.
func (l *leveller) partitionSlots(slots []int32) int {
	high, low := slots[:0], l.lowSlots
	for i, t := range slots {
		if l.highBefore[i+1] > l.highBefore[i] {
			high = append(high, t)
		} else {
			low = append(low, t)
		}
	}
	copy(slots[len(high):], low)
	return len(high)
}

// partitionJobs does the same for the jobs wholly inside overloaded slots, and renumbers each window within its part.
func (l *leveller) partitionJobs(jobs []job) int {
	high, low := jobs[:0], l.lowJobs
	for _, j := range jobs {
		before, through := l.highBefore[j.start], l.highBefore[j.end+1]
		if through-before == j.end+1-j.start {
			high = append(high, job{start: before, end: through - 1, size: j.size})
		} else {
			low = append(low, job{start: j.start - before, end: j.end - through, size: j.size})
		}
	}
	copy(jobs[len(high):], low)
	return len(high)
}
