// Package sim is a deterministic discrete-event kernel: an integer clock, an event queue and named random streams.
package sim

import (
	"fmt"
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

// FromDuration rounds to the nearest millisecond.
func FromDuration(d time.Duration) Time { return Time(d.Round(time.Millisecond) / time.Millisecond) }

// String writes t in hours, minutes and seconds, and leaves out those that are zero: 1h30m, 15.25s.
func (t Time) String() string {
	if t < 0 {
		return "-" + (-max(t, -Never)).String()
	}
	text := ""
	if t >= Hour {
		text = fmt.Sprintf("%dh", t/Hour)
	}
	if t%Hour >= Minute {
		text += fmt.Sprintf("%dm", t%Hour/Minute)
	}
	if t%Minute > 0 || t == 0 {
		text += fmt.Sprintf("%gs", (t % Minute).Seconds())
	}
	return text
}

// Seconds returns t in seconds.
func (t Time) Seconds() float64 { return float64(t) / 1000 }

// Duration converts t, which must be under 292 years.
func (t Time) Duration() time.Duration { return time.Duration(t) * time.Millisecond }
