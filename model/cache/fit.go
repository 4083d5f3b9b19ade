package cache

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/iptvsim/iptvsim/model/analytic/equipment"
)

// Point is the lowest weekly hit ratio of one cache in one simulation.
type Point struct {
	Files           int
	NewFilesPerWeek int
	Share           float64 // of the initial library that the cache holds; above 0
	HitRatio        float64
}

// Estimate is the fit's hit ratio at the point, not clamped to [0, 1].
func (p Point) Estimate(fit equipment.Fit) float64 {
	a, b := fit.Line(p.Files, float64(p.NewFilesPerWeek))
	return a + b*math.Log(p.Share)
}

// terms are what k1 to k8 multiply.
func (p Point) terms() [8]float64 {
	y, z, x := float64(p.Files), float64(p.NewFilesPerWeek), math.Log(p.Share)
	return [8]float64{1, z, math.Log(y), z * math.Log(y), x, z * x, y * x, z * y * x}
}

// Fit finds the coefficients with the least squared error over a grid of points, by QR factorisation in O(points).
// If all points have one library size, one arrival rate or one share, the coefficients of that quantity are 0.
func Fit(points []Point) (equipment.Fit, error) {
	terms := identifiable(points)
	if len(points) < len(terms) {
		return equipment.Fit{}, errors.New("too few points to fit the hit ratio")
	}
	design, observed := mat.NewDense(len(points), len(terms), nil), mat.NewVecDense(len(points), nil)
	for row, p := range points {
		values := p.terms()
		for column, term := range terms {
			design.Set(row, column, values[term])
		}
		observed.SetVec(row, p.HitRatio)
	}
	// The terms span six orders of magnitude; unit columns keep the system well conditioned.
	norms := make([]float64, len(terms))
	for column := range terms {
		values := mat.Col(nil, column, design)
		norms[column] = floats.Norm(values, 2)
		floats.Scale(1/norms[column], values)
		design.SetCol(column, values)
	}
	var solution mat.VecDense
	if err := solution.SolveVec(design, observed); err != nil {
		return equipment.Fit{}, fmt.Errorf("the points are too close together to fit the hit ratio: %w", err)
	}
	var k [8]float64
	for column, term := range terms {
		k[term] = solution.AtVec(column) / norms[column]
	}
	return equipment.Fit{K1: k[0], K2: k[1], K3: k[2], K4: k[3], K5: k[4], K6: k[5], K7: k[6], K8: k[7]}, nil
}

// identifiable lists the terms whose quantities all vary among the points.
func identifiable(points []Point) []int {
	y := slices.ContainsFunc(points, func(p Point) bool { return p.Files != points[0].Files })
	z := slices.ContainsFunc(points, func(p Point) bool { return p.NewFilesPerWeek != points[0].NewFilesPerWeek })
	x := slices.ContainsFunc(points, func(p Point) bool { return p.Share != points[0].Share })
	var terms []int
	for term, varies := range []bool{true, z, y, z && y, x, z && x, y && x, z && y && x} {
		if varies {
			terms = append(terms, term)
		}
	}
	return terms
}

// Errors describes how far a fit lies from simulated hit ratios. The shares are of points with an error under
// 0.015, 0.02 and 0.05, the thresholds that Thouin quotes.
type Errors struct {
	Points   int     `json:"points"`
	RMS      float64 `json:"rms"`
	Worst    float64 `json:"worst"`
	Under015 float64 `json:"under_0_015"`
	Under02  float64 `json:"under_0_02"`
	Under05  float64 `json:"under_0_05"`
}

// Measure compares a fit with one or more points.
func Measure(fit equipment.Fit, points []Point) Errors {
	sizes := make([]float64, len(points))
	for i, p := range points {
		sizes[i] = math.Abs(p.Estimate(fit) - p.HitRatio)
	}
	n := float64(len(points))
	under := func(limit float64) float64 {
		return float64(floats.Count(func(size float64) bool { return size < limit }, sizes)) / n
	}
	return Errors{len(points), floats.Norm(sizes, 2) / math.Sqrt(n), floats.Norm(sizes, math.Inf(1)), under(0.015), under(0.02), under(0.05)}
}
