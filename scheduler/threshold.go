package scheduler

func init() { Admission.Register("threshold", func() AdmissionPolicy { return &threshold{} }) }

// threshold is Lee's rule: wait for a multicast that is at most twice the latency away.
// Those who do so wait for the latency on average.
type threshold struct{}

func (*threshold) Admit(arrival Arrival) Route {
	if arrival.UntilNext <= 2*arrival.Latency {
		return ByMulticast
	}
	return ByUnicast
}
