package equipment

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// Random draws a synthetic network uniformly from the ranges of Thouin's Table 4.3, to two decimals.
// The sites are drawn last, so a larger network from the same source extends a smaller one.
func Random(source *rand.Rand, sites, models int) Problem {
	between := func(low, high float64) float64 { return math.Round(100*(low+(high-low)*source.Float64())) / 100 }
	p := Defaults()
	p.Library.Files = 1000 + source.IntN(9001)
	p.Library.NewFilesPerWeek = float64(source.IntN(101))
	p.Prices = &Prices{KUSDPerGbps: between(0, 4), KUSDPerTB: between(0, 3)}
	p.Origin.StartupKUSD = between(6, 36)
	for j := range models {
		p.Models = append(p.Models, Model{Name: fmt.Sprint("model-", j+1), StreamingGbps: between(1, 5), StorageTB: between(1, 11)})
	}
	for i := range sites {
		p.Sites = append(p.Sites, Site{
			Name: fmt.Sprint("site-", i+1), DemandGbps: between(1, 20), StartupKUSD: between(6, 36),
			OriginKm: between(0, 50), ClientKm: between(0, 5),
		})
	}
	return p
}
