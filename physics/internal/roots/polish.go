// Package roots finds every zero of an analytic function in a rectangle with
// holes. Guesses are polished by the secant method; the argument principle
// counts the zeros; and wherever the count exceeds those found, the rectangle
// is divided until they turn up.
package roots

import (
	"math"

	"qcmt/internal/cx"
)

// Function is analytic everywhere but at its Singular points.
type Function struct {
	// Log returns log f(z) on any branch, so that f may be of any size.
	Log func(z complex128) complex128
	// Spacing returns the typical distance between zeros near z.
	Spacing func(z complex128) float64
	// Singular lists the essential singularities, where zeros gather.
	Singular []complex128
	// Mirror says that −z* is a zero whenever z is.
	Mirror bool
	// Fine tells zeros apart down to the rounding of their positions. It is slower,
	// and where f is noisy it may take one zero for two.
	Fine bool
	// Repeats says that zeros may be multiple. Each is then listed as often as it counts. It excludes Mirror.
	Repeats bool
}

// Polish returns the zero that the secant method reaches from a guess.
func (f *Function) Polish(guess complex128) (complex128, bool) {
	root, ok := f.polish(guess, math.Inf(1), nil)
	return root.at, ok
}

// PolishBeside is Polish for a zero other than the known ones. If rounding hides any other, it returns one of those.
func (f *Function) PolishBeside(guess complex128, known []complex128) (complex128, bool) {
	var near []root
	reach := f.Spacing(guess) / 2
	for _, z := range known {
		if cx.Abs2(z-guess) < reach*reach {
			near = append(near, root{at: z})
		}
	}
	found, ok := f.polish(guess, math.Inf(1), near)
	if near != nil && (!ok || cx.Abs(found.at-guess) > reach) {
		return f.Polish(guess)
	}
	return found.at, ok
}

// root is a zero, and the distance within which another is taken to be the same.
type root struct {
	at     complex128
	radius float64
}

// The secant method closes on twin zeros only linearly, and may take further steps for them.
const maxIterations, twinIterations = 40, 60

// These lengths are shares of the spacing between zeros.
const (
	firstSecant = 1e-4 // and the secant below which twins get further steps
	shortSecant = 1e-3 // from which a step is a fair measure of the error
	stallStep   = 1e-7
	deadSecant  = 1e-9
)

// log|f| must fall by progress in a step, and lie dip below its surroundings at a zero.
const progress, dip = 0.5, 3

// inside is how many of its radii from a zero those surroundings are. Further out they may lie beyond a cluster.
const inside = 10

// polish runs the secant method on f(z)/Π(z − deflated), in steps no longer
// than half the spacing or than reach. If it fails, it returns where it had come to.
func (f *Function) polish(guess complex128, reach float64, deflated []root) (root, bool) {
	spacing := f.Spacing(guess)
	longest := min(spacing/2, reach)
	last, z := guess+complex(max(firstSecant*longest, finest*cx.Size(guess)), 0), guess
	lastLog, lowest, stalls := f.Log(last), math.Inf(1), 0
	for i := 0; i < maxIterations || i < maxIterations+twinIterations && cx.Abs(z-last) < firstSecant*spacing; i++ {
		log := f.Log(z)
		if math.IsInf(real(log), -1) {
			return root{z, f.sameWithin(z, spacing, 0)}, true
		}
		ratio := cx.Exp(lastLog - log)
		for _, known := range deflated {
			ratio *= (z - known.at) * cx.Inv(last-known.at)
		}
		step := (z - last) * cx.Inv(ratio-1)
		length, lastLength := cx.Abs(step), cx.Abs(z-last)
		if !cx.Finite(step) || z == last { // With zeros divided out, rounding may leave that ratio beside 1.
			// The secant has shrunk to nothing: at a zero, or after a visit to a huge value of f.
			found := root{z, f.sameWithin(z, spacing, lastLength)}
			return found, lastLength < deadSecant*spacing && f.dips(found, log, spacing)
		}
		if length > longest {
			step = cx.Scale(longest/length, step)
		}
		last, lastLog, z = z, log, z+step
		// A short step proves nothing unless the secant itself was short.
		if lastLength > shortSecant*spacing {
			continue
		}
		// Rounding errors can keep f from shrinking any further. So can the flat middle of a cluster,
		// but there a short secant gives a long step, and only a long secant a short one.
		if real(log) < lowest-progress {
			lowest, stalls = real(log), 0
		} else if max(length, lastLength) < stallStep*spacing {
			stalls++
		}
		// Between twins the secant wanders for a while too, so longer steps must stall for longer.
		const fewStalls, manyStalls, lastPlace = 3, 16, 4e-16
		stalled := stalls >= fewStalls && length < finest*cx.Size(z) || stalls == manyStalls
		if length >= f.resolution()/1000*spacing+lastPlace*cx.Size(z) && !stalled {
			continue
		}
		// Anywhere in a tight cluster of zeros, a secant from outside it gives no step. One from inside tells.
		found := root{z, f.sameWithin(z, spacing, length)}
		if stalled || lastLength < 2*inside*found.radius {
			return found, true
		}
		last = z + complex(inside*found.radius, 0)
		lastLog = f.Log(last)
	}
	return root{at: z}, false
}

// dips reports whether log f at a point lies far below that beside it.
func (f *Function) dips(r root, log complex128, spacing float64) bool {
	aside := inside * r.radius
	if f.Repeats {
		aside = shortSecant * spacing // Rounding flattens a multiple zero, and its cluster is settled as a whole.
	}
	return real(log) < real(f.Log(r.at+complex(aside, 0)))-dip
}

// resolution is the least distance between two zeros, over their usual spacing.
func (f *Function) resolution() float64 {
	if f.Fine {
		return 1e-12
	}
	return 1e-8
}

func (f *Function) sameWithin(z complex128, spacing, lastStep float64) float64 {
	const slowestClosing = 30 // On twins the error may be so many times the last step.
	return max(2*f.resolution()*spacing, finest*cx.Size(z), slowestClosing*lastStep)
}

// Clearance returns the distance from z to the nearest singular point.
func (f *Function) Clearance(z complex128) float64 {
	nearest := math.Inf(1)
	for _, point := range f.Singular {
		if d := cx.Abs2(z - point); d < nearest {
			nearest = d
		}
	}
	return math.Sqrt(nearest)
}
