package scheduler

import "github.com/iptvsim/iptvsim/sim"

// Admission names the policies of a study of kind uvod.
var Admission Registry[AdmissionPolicy]

// AdmissionPolicy decides how a viewer of a unified video-on-demand server begins.
type AdmissionPolicy interface {
	// Admit is called for each request for a title that has multicast channels; the others go by unicast.
	Admit(arrival Arrival) Route
}

// Arrival is what the server knows when a request comes.
type Arrival struct {
	Now       sim.Time
	Title     int      // from 0
	Missed    sim.Time // since the title's last multicast began: how long the viewer would hold a unicast channel
	UntilNext sim.Time // until its next multicast begins
	Latency   sim.Time // the mean wait that the server aims for
	Free      int      // unicast channels that are idle
	Queued    int      // viewers who wait for one
}

// Route is how a viewer is admitted.
type Route uint8

// The routes.
const (
	ByUnicast   Route = iota // cache the last multicast, and queue for a unicast channel that sends the part missed
	ByMulticast              // wait for the next multicast
)
