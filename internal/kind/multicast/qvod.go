package multicast

import (
	"context"
	"slices"

	"github.com/iptvsim/iptvsim/internal/fault"
	"github.com/iptvsim/iptvsim/internal/kind"
	"github.com/iptvsim/iptvsim/model/analytic/nvod"
	"github.com/iptvsim/iptvsim/model/multicast"
	"github.com/iptvsim/iptvsim/results"
)

// startRule says when a title may start again.
type startRule string

const (
	spaced startRule = "spaced"
	pooled startRule = "pooled"
)

type qvodStudy struct {
	nvod.QVoDProblem
	Starts startRule `json:"starts"`
	simulation
}

type qvodSolution struct {
	performance
	Thresholds     []int   `json:"thresholds"`
	NVoDThroughput float64 `json:"nvod_throughput"`
	GainOverNVoD   float64 `json:"gain_over_nvod"`
}

type qvodRun struct {
	Channels int       `json:"channels"`
	Starts   startRule `json:"starts"`
	measured
	GainOverNVoD float64      `json:"gain_over_nvod"`
	Predicted    qvodSolution `json:"predicted"`
}

func newQVoD() kind.Settings {
	s := &qvodStudy{Starts: spaced, simulation: newSimulation()}
	s.Allocation.Rule, s.Threshold.Rule = nvod.TOpt, nvod.Optimal
	return s
}

// listed is the length of the study's lists by title, or 0.
func (s *qvodStudy) listed() int { return max(len(s.Allocation.ByTitle), len(s.Threshold.ByTitle)) }

func (s *qvodStudy) Check(command kind.Command) error {
	p := s.QVoDProblem
	p.Catalog = s.standIn(p.Catalog, s.listed())
	if err := p.Check(); err != nil {
		return err
	}
	if s.Starts != spaced && s.Starts != pooled {
		return fault.Key("starts", "%s", fault.Unknown("rule", string(s.Starts), []string{string(spaced), string(pooled)}))
	}
	return s.check(command, s.ArrivalRate)
}

func (s *qvodStudy) Solve(ctx context.Context, job *kind.Job) (any, error) {
	return s.withDemand(ctx, job, s.Catalog, s.Audience, func(d *demand) (any, error) {
		solution, err := s.solve(ctx, job, d)
		if err != nil {
			return nil, err
		}
		return s.describe(job, d, solution), writeTitles(job.Out, d, qvodColumns(d, solution))
	})
}

func (s *qvodStudy) solve(ctx context.Context, job *kind.Job, d *demand) (nvod.QVoDSolution, error) {
	p := s.QVoDProblem
	p.Problem = d.carry(job, p.Problem, s.listed())
	if d.trace != nil {
		p.DailyProfile = d.trace.dailyProfile()
	}
	return nvod.SolveQVoD(ctx, p)
}

// describe summarises a solution, and notes why its formulas are not exact.
func (s *qvodStudy) describe(job *kind.Job, d *demand, solution nvod.QVoDSolution) qvodSolution {
	d.noteTraceFormulas(job)
	asSpaced := s.Starts == spaced || slices.Max(solution.Allocation) == 1
	if !asSpaced {
		job.Note("The formulas and the thresholds that they choose are for spaced starts. For pooled starts they are an approximation that can be far off; trust the simulation.")
	}
	if d.Amplitude > 0 {
		job.Note("The formulas are an approximation when the rate changes: they average the steady states of the day's 48 half hours.")
	}
	return qvodSolution{
		performance: describePerformance(d, s.Channels, solution.Performance, asSpaced && d.Amplitude == 0),
		Thresholds:  solution.Thresholds, NVoDThroughput: solution.NVoDThroughput, GainOverNVoD: solution.Throughput/solution.NVoDThroughput - 1,
	}
}

func qvodColumns(d *demand, solution nvod.QVoDSolution) []column {
	return append(channelColumns(d, solution.Allocation),
		wholeColumn("threshold", solution.Thresholds), floatColumn("predicted_throughput", solution.TitleThroughput))
}

func (s *qvodStudy) Run(ctx context.Context, job *kind.Job) (any, error) {
	return s.withDemand(ctx, job, s.Catalog, s.Audience, func(d *demand) (any, error) {
		solution, err := s.solve(ctx, job, d)
		if err != nil {
			return nil, err
		}
		r, err := s.simulate(ctx, job, d, multicast.QVoD{
			Allocation: solution.Allocation, Thresholds: solution.Thresholds, Schedule: solution.Schedule, Pooled: s.Starts == pooled,
		})
		if err != nil {
			return nil, err
		}
		run := qvodRun{Channels: s.Channels, Starts: s.Starts, measured: measure(d, r), Predicted: s.describe(job, d, solution)}
		run.GainOverNVoD = run.Throughput/solution.NVoDThroughput - 1
		return run, writeTitles(job.Out, d, append(qvodColumns(d, solution), measuredColumns(d, r)...))
	})
}

func summariseQVoD(summary results.Summary) (results.Page, error) {
	const scheme = "Quasi video on demand"
	if !isRun(summary) {
		var s qvodSolution
		err := summary.Decode(&s)
		return results.Page{Subtitle: s.describe(scheme, s.Channels), Facts: append(s.facts(),
			listFact("Thresholds by title", s.Thresholds),
			results.Fact{Label: "Gain over NVoD", Value: percent(&s.GainOverNVoD), Detail: "which serves " + perSecond(&s.NVoDThroughput) + " on the same channels"},
		)}, err
	}
	var r qvodRun
	err := summary.Decode(&r)
	p := r.Predicted
	page := r.page(scheme+", "+string(r.Starts), r.Channels, p.Formulas, append(p.compare(&r.measured),
		comparison{"Gain over NVoD's formula", percent, &r.GainOverNVoD, &p.GainOverNVoD},
	))
	page.Facts = append(page.Facts, listFact("Channels by title", p.Allocation), listFact("Thresholds by title", p.Thresholds))
	return page, err
}
