package cache

import (
	"math"
	"math/rand/v2"
)

// zipf holds the harmonic numbers H(0), H(1), ... It draws from libraries of any size up to its own,
// which an alias table could not.
type zipf []float64

func newZipf(files int) zipf {
	z := make(zipf, files+1)
	for k := 1; k <= files; k++ {
		z[k] = z[k-1] + 1/float64(k)
	}
	return z
}

// draw returns r in [0, files) with weight 1/(r+1), by inversion in O(1): H(r) is close to ln(r + 1/2) + γ,
// and the table corrects that guess.
func (z zipf) draw(random *rand.Rand, files int) int {
	const gamma = 0.5772156649015329
	u := random.Float64() * z[files]
	r := min(int(math.Exp(u-gamma)-0.5), files-1)
	for z[r] > u {
		r--
	}
	for r+1 < files && z[r+1] <= u {
		r++
	}
	return r
}
