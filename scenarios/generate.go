package scenarios

import (
	"github.com/iptvsim/iptvsim/internal/fault"
	"github.com/iptvsim/iptvsim/internal/kind/iptv"
	"github.com/iptvsim/iptvsim/traces"
)

// Generator returns the synthetic workload of a study of kind iptv, and its seed.
// Its requests for that seed are those that Run replays.
func (s *Study) Generator() (generator traces.Generator, seed uint64, err error) {
	r, err := s.resolve("")
	if err != nil {
		return generator, 0, err
	}
	settings, ok := r.settings.(*iptv.Settings)
	if !ok {
		return generator, 0, s.root.Locate(fault.Key("kind", "a study of kind %s has no trace to generate; use one of kind iptv, such as prime-time", r.Kind))
	}
	return settings.Workload.Generator, uint64(r.Seed), nil
}
