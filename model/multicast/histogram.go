package multicast

import (
	"math"
	"math/bits"

	"github.com/iptvsim/iptvsim/sim"
)

// binBits sets the width of a bin to at most 1/1024 of its value.
const binBits = 10

// Histogram is the distribution of any number of waits, in little memory. Without waits its figures are NaN.
type Histogram struct {
	count int64
	sumS  float64
	bins  []bin
}

type bin struct {
	count   int64
	longest sim.Time
}

func (h *Histogram) add(wait sim.Time) {
	shift := max(0, bits.Len64(uint64(wait))-binBits-1)
	i := shift<<binBits + int(wait>>shift)
	if i >= len(h.bins) {
		h.bins = append(h.bins, make([]bin, i+1-len(h.bins))...)
	}
	h.bins[i].count++
	h.bins[i].longest = max(h.bins[i].longest, wait)
	h.count++
	h.sumS += wait.Seconds()
}

// Count returns the number of waits.
func (h *Histogram) Count() int64 { return h.count }

// Mean returns the exact mean, in seconds.
func (h *Histogram) Mean() float64 { return h.sumS / float64(h.count) }

// Quantile returns, in seconds, the shortest wait that is at least as long as a share q of all, or one up to 0.1%
// longer. Quantile(1) is exactly the longest.
func (h *Histogram) Quantile(q float64) float64 {
	left := max(1, int64(math.Ceil(q*float64(h.count)*(1-1e-15)))) // so that 0.07 * 100 is not above 7
	for _, b := range h.bins {
		if left -= b.count; left <= 0 {
			return b.longest.Seconds()
		}
	}
	return math.NaN()
}
