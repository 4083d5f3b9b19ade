package equipment_test

import (
	"context"
	"fmt"
	"log"

	"github.com/iptvsim/iptvsim/model/analytic/equipment"
)

func ExampleSolve() {
	p := equipment.Defaults()
	p.Library.Files = 4000
	p.Models = []equipment.Model{{Name: "edge", StreamingGbps: 4, StorageTB: 6, PriceKUSD: new(15.0)}}
	p.Sites = []equipment.Site{
		{Name: "city", DemandGbps: 20, StartupKUSD: 10},
		{Name: "village", DemandGbps: 1, StartupKUSD: 10},
	}
	design, err := equipment.Solve(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	for _, site := range design.Sites {
		fmt.Println(site.Name, site.Servers)
	}
	// Output:
	// city 4
	// village 0
}
