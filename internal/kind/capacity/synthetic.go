package capacity

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/iptvsim/iptvsim/internal/fault"
	"github.com/iptvsim/iptvsim/model/analytic/capacity"
)

const (
	day      = 24 * time.Hour
	maxHumps = 100
)

// pulse is a train of rectangular bursts. Its lengths are in slots.
type pulse struct {
	Width  int   `json:"width" study:"required"`
	Height int64 `json:"height" study:"required"`
	Period int   `json:"period" study:"required"`
	Offset int   `json:"offset"`         // slots before the first pulse
	Base   int64 `json:"base"`           // arrivals between pulses
	Slots  int   `json:"slots,omitzero"` // 0: as many as the longest class that is no pulse train
}

func (p *pulse) check() error {
	switch {
	case p.Period < 1:
		return fault.Key("period", "%d must be 1 or more: it is the slots from one pulse to the next", p.Period)
	case p.Width < 1 || p.Width > p.Period:
		return fault.Key("width", "%d must be from 1 to the period, %d slots", p.Width, p.Period)
	case p.Slots > capacity.MaxSlots:
		return fault.Key("slots", "%d is more than the limit of %d; use longer slots", p.Slots, capacity.MaxSlots)
	}
	return cmp.Or(notNegative("height", p.Height), notNegative("offset", p.Offset), notNegative("base", p.Base), notNegative("slots", p.Slots))
}

func (p *pulse) counts(longest int) ([]int64, error) {
	counts := make([]int64, cmp.Or(p.Slots, longest))
	if len(counts) == 0 {
		return nil, fault.Key("slots", "is missing, and no list, file or daily curve gives the length; add the number of slots")
	}
	for t := range counts {
		counts[t] = p.Base
		if t >= p.Offset && (t-p.Offset)%p.Period < p.Width {
			counts[t] = p.Height
		}
	}
	return counts, nil
}

// daily is a smooth day that starts at midnight: level(t) * (base + burst(t)), where the level is floor plus the humps.
type daily struct {
	Days   float64 `json:"days"`
	Base   float64 `json:"base" study:"required"`
	Floor  float64 `json:"floor"`
	Humps  []hump  `json:"humps"`
	Bursts *bursts `json:"bursts"`
}

// hump is a bell curve around a time of day.
type hump struct {
	At     time.Duration `json:"at" study:"required"`
	Width  time.Duration `json:"width" study:"required"` // its standard deviation
	Height float64       `json:"height" study:"required"`
}

// bursts is a bell curve in every period.
type bursts struct {
	Period  time.Duration `json:"period" study:"required"`
	At      time.Duration `json:"at"`                       // of the top, from the start of the period
	Width   time.Duration `json:"width" study:"required"`   // its standard deviation
	Heights []float64     `json:"heights" study:"required"` // taken in turn
}

// SetDefaults gives the curve of a television day: a high evening, a lower noon.
func (d *daily) SetDefaults() {
	d.Days, d.Floor = 1, 0.18
	d.Humps = []hump{{At: 21 * time.Hour, Width: 3 * time.Hour, Height: 0.82}, {At: 13 * time.Hour, Width: 3 * time.Hour, Height: 0.2}}
}

func (d *daily) slots(slot time.Duration) float64 {
	return math.Round(d.Days * float64(day) / float64(slot))
}

func (d *daily) check(slot time.Duration) error {
	if slots := d.slots(slot); slots < 1 || slots > capacity.MaxSlots {
		return fault.Key("days", "%v days are %.0f slots of %v, outside the limits of 1 to %d; change days or slot", d.Days, slots, slot, capacity.MaxSlots)
	}
	if len(d.Humps) > maxHumps {
		return fault.Key("humps", "%d humps are more than the limit of %d; give the curve as a file", len(d.Humps), maxHumps)
	}
	for i, h := range d.Humps {
		if err := cmp.Or(notNegative("at", h.At), aboveZero("width", h.Width), notNegative("height", h.Height)); err != nil {
			return fault.Under(fmt.Sprintf("humps[%d]", i), err)
		}
	}
	return cmp.Or(notNegative("base", d.Base), notNegative("floor", d.Floor), fault.Under("bursts", d.Bursts.check(slot)))
}

func (b *bursts) check(slot time.Duration) error {
	if b == nil {
		return nil
	}
	if len(b.Heights) == 0 {
		return fault.Key("heights", "is empty; give one height, or several to take in turn")
	}
	for i, height := range b.Heights {
		if err := notNegative(fmt.Sprintf("heights[%d]", i), height); err != nil {
			return err
		}
	}
	if b.Width < slot {
		return fault.Key("width", "%v is less than a slot of %v, so slots would miss the bursts; widen them or shorten the slot", b.Width, slot)
	}
	return cmp.Or(aboveZero("period", b.Period), notNegative("at", b.At))
}

// counts takes the curve at the start of each slot, to the nearest whole number.
func (d *daily) counts(ctx context.Context, slot time.Duration) ([]int64, error) {
	counts := make([]int64, int(d.slots(slot)))
	for i := range counts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t, level := float64(i)*slot.Seconds(), d.Floor
		for _, h := range d.Humps {
			level += h.Height * bell(math.Remainder(t-h.At.Seconds(), day.Seconds()), h.Width)
		}
		count := math.Round(level * (d.Base + d.Bursts.height(t)))
		if !(count <= capacity.MaxRequests) {
			return nil, fault.Input("reaches %.3g requests in a slot, past the limit of 2^53; lower the base or the heights", count)
		}
		counts[i] = int64(count)
	}
	return counts, nil
}

// height is that of the nearest burst at second t.
func (b *bursts) height(t float64) float64 {
	if b == nil {
		return 0
	}
	t -= b.At.Seconds()
	nearest, turns := math.Round(t/b.Period.Seconds()), float64(len(b.Heights))
	turn := int(math.Mod(math.Mod(nearest, turns)+turns, turns))
	return b.Heights[turn] * bell(t-nearest*b.Period.Seconds(), b.Width)
}

func bell(seconds float64, width time.Duration) float64 {
	z := seconds / width.Seconds()
	return math.Exp(-z * z / 2)
}

func notNegative[T ~int | ~int64 | ~float64](key string, value T) error {
	if value < 0 {
		return fault.Key(key, "%v is negative; give 0 or more", value)
	}
	return nil
}

func aboveZero(key string, value time.Duration) error {
	if value <= 0 {
		return fault.Key(key, "%v is no length of time; give one such as 30m", value)
	}
	return nil
}
