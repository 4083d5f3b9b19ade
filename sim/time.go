// Package sim is a deterministic discrete-event kernel: an integer clock, an event queue and named random streams.
package sim

import (
	"math"
	"time"
)

// Time is an instant or a span of simulated time, in whole milliseconds.
type Time int64

// Common spans.
const (
	Millisecond Time = 1
	Second           = 1000 * Millisecond
	Minute           = 60 * Second
	Hour             = 60 * Minute
	Day              = 24 * Hour
)

// Never is later than any event, yet far enough from overflow to add a span to.
const Never Time = math.MaxInt64 / 4

// FromSeconds rounds to the nearest millisecond, and saturates at plus or minus Never.
func FromSeconds(s float64) Time {
	const limit = float64(Never)
	return max(-Never, min(Never, Time(math.Round(max(-limit, min(limit, s*1000))))))
}

// Seconds returns t in seconds.
func (t Time) Seconds() float64 { return float64(t) / 1000 }

// Duration converts t, which must be under 292 years.
func (t Time) Duration() time.Duration { return time.Duration(t) * time.Millisecond }
