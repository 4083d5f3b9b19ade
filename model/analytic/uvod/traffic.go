package uvod

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// traffic is the demand on the unicast channels: the sums of rate times mean holding time, and times its mean square.
type traffic struct{ first, second sum }

// add takes a negative rate to withdraw what was added before.
func (t *traffic) add(rate, mean, square float64) {
	t.first.add(float64(rate * mean)) // the conversions forbid a fused multiply-add, so that a withdrawal is exact
	t.second.add(float64(rate * square))
}

// load is in erlangs: the mean number of busy channels.
func (t *traffic) load() float64 { return max(0, t.first.value()) }

// wait is Allen and Cunneen's approximation of the mean wait in an M/G/n queue: Lee's Eq. 13.
// His Eqs. 20 and 21 for the mean square are misprinted; it is taken from the uniform distribution of his Eq. 5.
func (t *traffic) wait(channels int) float64 {
	load, n := t.load(), float64(channels)
	switch {
	case load >= n:
		return math.Inf(1)
	case load == 0:
		return 0
	}
	return erlangC(n, load) / (n - load) * t.second.value() / (2 * load)
}

// erlangC is the chance of waiting in an M/M/n queue with a load below n. Erlang's B formula is the Poisson probability
// of n over that of at most n, which takes O(1) at any size; Eq. 14 as written overflows at 171 channels.
func erlangC(n, load float64) float64 {
	busy := distuv.Poisson{Lambda: load}
	blocking := busy.Prob(n) / busy.CDF(n)
	return n * blocking / (n - load*(1-blocking))
}

// sum is Neumaier's compensated sum. The traffic falls by many orders of magnitude in millions of small withdrawals,
// after which a plain sum would hold mostly rounding error.
type sum struct{ total, lost float64 }

func (s *sum) add(x float64) {
	total := s.total + x
	if math.Abs(s.total) >= math.Abs(x) {
		s.lost += (s.total - total) + x
	} else {
		s.lost += (x - total) + s.total
	}
	s.total = total
}

func (s *sum) value() float64 { return s.total + s.lost }
