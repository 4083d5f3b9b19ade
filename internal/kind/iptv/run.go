package iptv

import (
	"context"
	"time"

	"github.com/iptvsim/iptvsim/internal/kind"
	"github.com/iptvsim/iptvsim/model/unicast"
	"github.com/iptvsim/iptvsim/sim"
)

// summary is the body of summary.json.
type summary struct {
	Scheduler string `json:"scheduler"`
	Workload  string `json:"workload"` // synthetic, trace or library
	unicast.Summary
	StepS  int64  `json:"step_s"`
	Origin string `json:"origin,omitempty"` // time 0 of a trace with dates
}

// Run implements kind.Runner.
func (s *Settings) Run(ctx context.Context, job *kind.Job) (any, error) {
	in, err := s.open(ctx, job)
	if err != nil {
		return nil, err
	}
	config := s.Config
	env := config.Env(job.Seed)
	env.Warn = func(text string) { job.Note("%s", text) }
	if err := s.policy.Init(env); err != nil {
		return nil, err
	}
	result, err := unicast.Replay(ctx, config, unicast.Inputs{
		Requests: in.source(), ReadAhead: job.Cores > 1, Policy: s.policy, Write: loadWriter(job.Out, in.origin),
		Progress: func(now sim.Time) { job.Progress(float64(now) / float64(in.span)) },
	})
	return summary{Scheduler: s.Scheduler, Workload: "synthetic", Summary: result, StepS: int64(s.Output.Step / time.Second)}, err
}
