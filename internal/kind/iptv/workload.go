package iptv

import (
	"context"
	"time"

	"github.com/iptvsim/iptvsim/internal/kind"
	"github.com/iptvsim/iptvsim/sim"
	"github.com/iptvsim/iptvsim/traces"
)

// Workload is the generator's settings, or else trace files.
type Workload struct {
	traces.Generator
}

func (w Workload) check() error { return w.Check() }

func (w Workload) span() sim.Time { return sim.FromSeconds(w.Days * sim.Day.Seconds()) }

// requests is an opened workload.
type requests struct {
	source func() traces.Source
	origin time.Time
	span   sim.Time
}

func (s *Settings) open(_ context.Context, job *kind.Job) (*requests, error) {
	return &requests{span: s.Workload.span(), source: func() traces.Source { return s.Workload.Requests(job.Seed, s.ICC.CancelOnZap) }}, nil
}
