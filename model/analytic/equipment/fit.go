package equipment

import "math"

// Fit estimates the worst weekly hit ratio of a cache that holds a share X of a library of Y files
// with Z new ones a week, after Thouin's (3.3) to (3.5):
//
//	H = a + b ln X,   a = k1 + k2 Z + k3 ln Y + k4 Z ln Y,   b = k5 + k6 Z + k7 Y + k8 Z Y
type Fit struct {
	K1 float64 `json:"k1"`
	K2 float64 `json:"k2"`
	K3 float64 `json:"k3"`
	K4 float64 `json:"k4"`
	K5 float64 `json:"k5"`
	K6 float64 `json:"k6"`
	K7 float64 `json:"k7"`
	K8 float64 `json:"k8"`
}

// The libraries that DefaultFit was made on.
const (
	fitLeastFiles   = 1000
	fitMostFiles    = 10000
	fitMostNewFiles = 100
)

// DefaultFit is a fit to simulations of Thouin's grid: 1,000 to 10,000 files and up to 100 new ones a week.
// The thesis does not print its own coefficients.
func DefaultFit() Fit {
	return Fit{0.87955, -0.0046462, 0.013656, 0.0004871, 0.14989, -0.00053753, -3.2236e-6, 3.8656e-8}
}

// Line returns a and b for one library.
func (f Fit) Line(files int, newFilesPerWeek float64) (a, b float64) {
	y, z := float64(files), newFilesPerWeek
	return f.K1 + f.K2*z + (f.K3+f.K4*z)*math.Log(y), f.K5 + f.K6*z + (f.K7+f.K8*z)*y
}
