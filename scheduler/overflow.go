package scheduler

func init() { Admission.Register("overflow", func() AdmissionPolicy { return &overflow{} }) }

// overflow is threshold, but sends a viewer to the next multicast when no unicast channel is free.
// However heavy the load, nobody whose title is multicast waits longer than its offset.
type overflow struct{ threshold }

func (p *overflow) Admit(arrival Arrival) Route {
	if arrival.Free == 0 {
		return ByMulticast
	}
	return p.threshold.Admit(arrival)
}
