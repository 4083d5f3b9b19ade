package unicast_test

import (
	"testing"

	"github.com/iptvsim/iptvsim/model/unicast"
	"github.com/iptvsim/iptvsim/traces"
)

// BenchmarkPolicies generates and replays the whole synthetic day on one core.
func BenchmarkPolicies(b *testing.B) {
	for _, policy := range []string{"jit", "shift", "adaptive", "edf"} {
		b.Run(policy, func(b *testing.B) {
			config := unicast.DefaultConfig()
			if policy == "edf" {
				config.Pool.Capacity = new(25400)
			}
			for b.Loop() {
				_, err := unicast.Replay(b.Context(), config, unicast.Inputs{Requests: traces.PrimeTime().Requests(1, false), Policy: newPolicy(b, config, policy, "")})
				must(b, err)
			}
		})
	}
}
