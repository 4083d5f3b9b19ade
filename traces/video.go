package traces

import (
	"math"
	"time"
)

// maxVideoFrames bounds the frames or segments of one video.
const maxVideoFrames = 10_000_000

// Video is the sizes of the frames, or of the segments, of a stored video.
type Video struct {
	Frames  []Frame
	Seconds float64 // the playing time
}

// Frame is a frame or a segment, all of which is needed at one moment.
type Frame struct {
	Due   float64 // seconds from the start of playing
	Bytes float64
}

// timeSlack, in seconds, keeps a frame whose time was printed a little short in the step that it begins.
const timeSlack = 1e-5

// Playback says when and how often a video is played, on a clock of equal steps.
type Playback struct {
	Step   time.Duration
	Delay  time.Duration // before the first frame
	Repeat int           // times played, one after the other; at least 1
}

// Steps returns the length of Demand for a video of some seconds. It is a float so that a caller can refuse any length.
func (p Playback) Steps(seconds float64) float64 {
	step := p.Step.Seconds()
	return max(math.Ceil((p.Delay.Seconds()+float64(p.Repeat)*seconds-p.slack())/step), math.Floor((p.Delay.Seconds()+p.slack())/step)+1)
}

func (p Playback) slack() float64 { return min(timeSlack, p.Step.Seconds()/100) }

// Demand sums the bytes that fall due in each step.
func (v Video) Demand(p Playback) []float64 {
	demand := make([]float64, int(p.Steps(v.Seconds)))
	step := p.Step.Seconds()
	for play := range p.Repeat {
		begin := p.Delay.Seconds() + float64(play)*v.Seconds + p.slack()
		for _, f := range v.Frames {
			demand[min(int((begin+f.Due)/step), len(demand)-1)] += f.Bytes
		}
	}
	return demand
}

// spaceEvenly times the frames in the order in which they are stored.
func (v *Video) spaceEvenly(seconds float64) {
	for i := range v.Frames {
		v.Frames[i].Due = float64(i) * seconds
	}
	v.Seconds = float64(len(v.Frames)) * seconds
}
