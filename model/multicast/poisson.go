package multicast

import (
	"io"
	"math"
	"math/rand/v2"

	"github.com/iptvsim/iptvsim/model/analytic/catalog"
	"github.com/iptvsim/iptvsim/sim"
	"github.com/iptvsim/iptvsim/traces"
)

// Poisson returns the requests that the formulas assume, from time 0 up to until: a Poisson process at the catalog's
// rate times 1 + amplitude sin(2 pi t / 24 h), each for a title drawn by popularity. The catalog must have passed Check.
func Poisson(demand catalog.Catalog, amplitude float64, until sim.Time, seed uint64) traces.Source {
	return &poisson{
		random: sim.NewStream(seed, "arrivals"), titles: newAliasTable(demand.Shares()),
		meanGapS: 1 / (demand.ArrivalRate * (1 + amplitude)), amplitude: amplitude, untilS: until.Seconds(),
	}
}

// poisson draws at the highest rate of the day, and thins to the rate of the moment.
type poisson struct {
	random              *rand.Rand
	titles              aliasTable
	draws               []aliasDraw
	meanGapS, amplitude float64
	nowS, untilS        float64
}

func (p *poisson) Read(batch []traces.Request) (n int, err error) {
	for n < len(batch) {
		if p.nowS += p.random.ExpFloat64() * p.meanGapS; p.nowS >= p.untilS {
			break
		}
		if p.amplitude == 0 || p.random.Float64()*(1+p.amplitude) < 1+p.amplitude*math.Sin(catalog.DailyFrequency*p.nowS) {
			batch[n] = traces.Request{Time: sim.Time(p.nowS * 1000), Kind: traces.VoD}
			p.draws = append(p.draws[:n], aliasDraw{p.random.Int32N(int32(len(p.titles))), p.random.Float64()})
			n++
		}
	}
	for i, draw := range p.draws[:n] { // a loop of its own lets the cache misses of a large table overlap
		batch[i].Title = traces.ID(p.titles.pick(draw) + 1)
	}
	if n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

// aliasTable draws from a discrete distribution in O(1), by Walker's alias method.
type aliasTable []aliasCell

type aliasCell struct {
	keep  float64 // the chance of the cell's own index
	alias int32
}

// newAliasTable takes shares that sum to 1. It tops up each cell below the mean from one above, in O(len(shares)).
func newAliasTable(shares []float64) aliasTable {
	table := make(aliasTable, len(shares))
	var small, large []int32
	for i, share := range shares {
		if table[i] = (aliasCell{share * float64(len(shares)), int32(i)}); table[i].keep < 1 {
			small = append(small, int32(i))
		} else {
			large = append(large, int32(i))
		}
	}
	for len(small) > 0 && len(large) > 0 {
		taker, giver := small[0], large[0]
		small, table[taker].alias = small[1:], giver
		if table[giver].keep -= 1 - table[taker].keep; table[giver].keep < 1 {
			small, large = append(small, giver), large[1:]
		}
	}
	return table
}

// aliasDraw is a cell and a number from 0 to 1, both uniform.
type aliasDraw struct {
	cell int32
	coin float64
}

func (t aliasTable) pick(draw aliasDraw) int32 {
	cell := t[draw.cell]
	if draw.coin < cell.keep {
		cell.alias = draw.cell
	}
	return cell.alias
}
