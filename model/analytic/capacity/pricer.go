package capacity

import (
	"math"
	"math/bits"
)

// priceTableBits keeps the table of a pricer within the processor's cache.
const priceTableBits = 15

// pricer finds the cheapest of many options, which is the inner loop of the concave solvers. Evaluating f for each
// would take most of their time, so a table of f at rounded-down loads rules nearly all of them out first.
type pricer struct {
	cost    Cost
	shift   int
	atLeast []float64 // f(i << shift)
}

// option costs base + f(load).
type option struct {
	base float64
	load int64
}

// newPricer prepares for loads up to heaviest.
func newPricer(cost Cost, heaviest int64) *pricer {
	p := &pricer{cost: cost, shift: max(bits.Len64(uint64(heaviest))-priceTableBits, 0)}
	p.atLeast = make([]float64, heaviest>>p.shift+1)
	for i := range p.atLeast {
		p.atLeast[i] = cost.Slot(int64(i) << p.shift)
	}
	return p
}

func (p *pricer) price(load int64) float64 {
	if p.shift == 0 {
		return p.atLeast[load]
	}
	return p.cost.Slot(load)
}

// cheapest returns the index and the exact cost of the cheapest of options, which must not be empty.
func (p *pricer) cheapest(options []option) (best int, least float64) {
	atLeast, shift := p.atLeast, p.shift&63
	least = math.Inf(1)
	for i, o := range options {
		if bound := o.base + atLeast[o.load>>shift]; bound < least {
			best, least = i, bound
		}
	}
	if shift == 0 {
		return best, least
	}
	least = options[best].base + p.cost.Slot(options[best].load)
	for i, o := range options {
		if o.base+atLeast[o.load>>shift] < least {
			if cost := o.base + p.cost.Slot(o.load); cost < least {
				best, least = i, cost
			}
		}
	}
	return best, least
}
