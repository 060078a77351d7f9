package physics

import (
	"context"

	"qcmt/internal/sample"
)

// These optional interfaces are those of a periodic body.

// Order is a diffraction order on one Side: 0 in front, and 1 behind. Along the faces its wavenumber is
// M·2π/pitch more than the incident wave's.
type Order struct{ M, Side int }

// Anomaly is a Rayleigh anomaly: a frequency at which an order grazes its face. S has a square-root kink there.
type Anomaly struct {
	Omega float64
	Order Order
}

// Powers is what leaves for unit input, at one frequency.
type Powers struct {
	Sides  [2]float64 // in all orders together. A substrate that absorbs takes power from the closed ones too.
	Orders []float64  // in each of the body's Orders
}

// Diffracting is a Scatterer that also sends power into orders which are none of its channels.
type Diffracting interface {
	// Orders lists those that are open somewhere in the window.
	Orders() []Order
	// Anomalies lists those in the window, from left to right.
	Anomalies() []Anomaly
	// ExactPowers takes ascending frequencies above 0. If ctx ends, the values mean nothing.
	ExactPowers(ctx context.Context, channel int, omegas []float64) []Powers
}

// OrderDrive is the Drive of such a body's expansion. It sums the modes itself, with all their orders.
type OrderDrive interface {
	// Powers needs a real frequency, and the body's Orders.
	Powers(channel int, orders []Order) Powers
	// Field is what [Expansion.FieldMap] gives, with both components. It holds outside the body too.
	Field(channel int, grid Grid) []Field
}

// Truncated is a Yardstick that keeps only some terms of a series. It has an error of its own, and each value is
// costly.
type Truncated interface {
	// ExactCurve returns S at the ascending frequencies x + i·height ≠ 0. If ctx ends, the values mean nothing.
	ExactCurve(ctx context.Context, xs []float64, height float64) []Matrix
	// Lines returns the narrow poles of that curve in the window. They may lie many of their widths from the modes'.
	Lines(ctx context.Context) []complex128
	// ExactPlane returns an element across the window, for |Im ω| ≤ depth, closely enough for a picture.
	ExactPlane(ctx context.Context, el Element, depth float64) func(omega complex128) complex128
	// ExactZeros serves [FindZeros], and may give some more than it asks for.
	ExactZeros(ctx context.Context, el Element, low, high float64) (zeros []complex128, verified bool)
	// Terms says how many are kept. Finer and Coarser return the same body with about twice and half as many.
	Terms() int
	Finer() Scatterer
	Coarser() Scatterer
}

// Blurred returns the frequencies x + i·height at which two approximations of S are compared. On the real axis a line
// of width γ that is moved by δ changes S by δ/γ, which says little of either. At this height S is the spectrum
// smoothed
// to a hundredth of the window, and its error does not grow with Q.
func Blurred(low, high float64) (xs []float64, height float64) {
	const points, share = 200, 0.01
	return sample.Span(points, max(low, nearZero*high), high), share * (high - low)
}
