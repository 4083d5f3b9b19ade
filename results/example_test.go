package results_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/iptvsim/iptvsim/results"
	"github.com/iptvsim/iptvsim/scenarios"
)

func must(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func ExampleOpen() {
	dir, err := os.MkdirTemp("", "results")
	must(err)
	defer func() { must(os.RemoveAll(dir)) }()

	// Six requests that may each wait for two slots need two servers.
	const text = "{kind: capacity, cost: {type: max}, classes: [{name: vod, deadline: 2, arrivals: [6, 0, 0]}]}"
	study, err := scenarios.Parse("burst", []byte(text), "")
	must(err)
	_, err = scenarios.Solve(context.Background(), study, scenarios.Options{Out: dir, NoReport: true})
	must(err)

	stored, err := results.Open(dir)
	must(err)
	fmt.Println(stored.Summary.Number("peak"))
	fmt.Println(stored.Numbers("servers", "servers"))
	// Output:
	// 2 true
	// [2 2 2] <nil>
}
