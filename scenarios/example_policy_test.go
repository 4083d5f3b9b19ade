package scenarios_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/iptvsim/iptvsim/scenarios"
	"github.com/iptvsim/iptvsim/scheduler"
	"github.com/iptvsim/iptvsim/sim"
	"github.com/iptvsim/iptvsim/traces"
)

// early sends each chunk some time before it is due.
type early struct {
	Lead time.Duration `json:"lead"` // the study key early.lead
}

func (e *early) Init(scheduler.Env) error { return nil }

func (e *early) Place(_ sim.Time, chunk scheduler.Chunk) scheduler.Plan {
	return scheduler.Plan{Start: chunk.Due - sim.FromDuration(e.Lead)}
}

func init() {
	scheduler.Unicast.Register("early", func() scheduler.Policy { return &early{Lead: time.Minute} })
}

func Example_policy() {
	study, err := scenarios.Parse("mine", []byte("{kind: iptv, scheduler: early, early: {lead: 30s}}"), ".")
	if err != nil {
		log.Fatal(err)
	}
	viewer := traces.Request{Kind: traces.VoD, Duration: 2 * sim.Minute}
	zap := traces.Request{Kind: traces.ICC, Time: 100 * sim.Second}
	result, err := scenarios.Run(context.Background(), study, scenarios.Options{Requests: traces.Slice([]traces.Request{viewer, zap})})
	if err != nil {
		log.Fatal(err)
	}
	moved, _ := result.Summary.Number("chunks.moved")
	fmt.Println(moved, "of 4 chunks moved")
	// Output: 3 of 4 chunks moved
}
