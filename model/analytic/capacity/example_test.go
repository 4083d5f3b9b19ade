package capacity_test

import (
	"context"
	"fmt"
	"log"

	"github.com/iptvsim/iptvsim/model/analytic/capacity"
)

// The two-service example of Aggarwal et al.: a convex cost levels the load, and a concave one piles it up.
func ExampleSolve() {
	problem := capacity.Problem{Classes: []capacity.Class{
		{Name: "vod", Deadline: 1, Arrivals: []int64{10, 0, 10, 0}},
		{Name: "icc", Deadline: 0, Arrivals: []int64{4, 10, 4, 10}},
	}}
	for _, exponent := range []float64{2, 0.5} {
		problem.Cost = capacity.Cost{Type: capacity.Power, Exponent: &exponent}
		solution, err := capacity.Solve(context.Background(), problem)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v %.2f\n", solution.Servers, solution.Cost)
	}
	// Output:
	// [12 12 12 12] 576.00
	// [4 20 4 20] 12.94
}

// Fig. 3 of Aggarwal et al. allows the schedule (6, 4), but the last slot's own arrivals cannot wait.
func ExampleCheck() {
	problem := capacity.Problem{Classes: []capacity.Class{
		{Deadline: 0, Arrivals: []int64{2, 4}},
		{Deadline: 1, Arrivals: []int64{2, 2}},
	}}
	violation, err := capacity.Check(problem, []int64{6, 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(violation)
	// Output: slots 2 to 2 must serve 6 requests, but have 4 servers in all
}
