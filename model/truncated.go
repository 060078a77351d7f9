package model

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"time"

	"qcmt/internal/cx"
	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/physics"
)

// Where the exact solution is itself a series that is cut off, neither curve is the truth. QCMT's error is then that of
// the smoothed spectrum (see physics.Blurred), and it is not blamed for what more terms of the other would change.

// blurredError is how far the two curves are apart, and how much of that may be the exact one's own error.
type blurredError struct{ apart, ofExact float64 }

// offZero keeps frequencies off 0, by more than the rounding of a mode that lies there.
func (s Scene) offZero(omegas []float64) []float64 {
	const share = 1e-8
	_, high := s.Range()
	moved := slices.Clone(omegas)
	for i, omega := range moved {
		moved[i] = max(omega, share*high)
	}
	return moved
}

func elementCurve(
	ctx context.Context, body physics.Truncated, el physics.Element, xs []float64, height float64,
) []complex128 {
	curve := make([]complex128, len(xs))
	for i, s := range body.ExactCurve(ctx, xs, height) {
		curve[i] = el.Of(s)
	}
	return curve
}

// blurredError is measured once. The exact curve is often the less accurate of the two, so the measure takes twice
// its terms. Where that is slow it does so only at a few points, and only if the two do not already agree.
func (s *Solution) blurredError(ctx context.Context, body physics.Truncated) blurredError {
	if known := s.blurred.Load(); known != nil {
		return *known
	}
	el := s.Scene.Element
	xs, height := physics.Blurred(s.Scene.Range())
	sum, exact := s.Expansion.TotalAbove(ctx, el, xs, height), elementCurve(ctx, body, el, xs, height)
	miss := blurredError{apart: sample.Distance(sum, exact)}
	const quick = 150 * time.Millisecond
	if slow := s.Scene.Cost().Solve > quick; !s.Provisional() && (!slow || !(miss.apart <= s.Scene.Tolerance)) {
		if slow {
			xs, sum, exact = furthestApart(xs, sum, exact)
		}
		finer := elementCurve(ctx, body.Finer().(physics.Truncated), el, xs, height)
		miss = blurredError{sample.Distance(sum, finer), sample.Distance(exact, finer)}
	}
	if ctx.Err() == nil {
		s.blurred.Store(&miss)
	}
	return miss
}

// furthestApart keeps, from each fifth of two curves, the point at which they differ most.
func furthestApart(xs []float64, a, b []complex128) (places []float64, ofA, ofB []complex128) {
	const parts = 5
	for part := range parts {
		worst := part * len(xs) / parts
		for i := worst; i < (part+1)*len(xs)/parts; i++ {
			if cx.Abs2(a[i]-b[i]) > cx.Abs2(a[worst]-b[worst]) {
				worst = i
			}
		}
		places, ofA, ofB = append(places, xs[worst]), append(ofA, a[worst]), append(ofB, b[worst])
	}
	return places, ofA, ofB
}

// judge replaces the error that curves were given on the real axis.
func (s *Solution) judge(ctx context.Context, body physics.Truncated, c *Curves) {
	miss := s.blurredError(ctx, body)
	// What is left of the exact curve's error after doubling is less than what that changed.
	c.Errors.QCMT, c.resolvedError = miss.apart, max(miss.apart-miss.ofExact, min(miss.apart, s.Expansion.Estimate))
}

// Resolving adds to even steps those that show each narrow line, in the modes' curve and in the exact one.
func (s *Solution) Resolving(ctx context.Context, even []float64) []float64 {
	modes := s.Modes()
	omegas := physics.Refined(even, modes)
	body, ok := s.Body.(physics.Truncated)
	if !ok {
		return omegas
	}
	for _, line := range body.Lines(ctx) {
		width := math.Abs(imag(line))
		if !slices.ContainsFunc(modes, func(m *physics.Mode) bool { return cx.Abs(m.Omega-line) < width/4 }) &&
			slices.ContainsFunc(modes, func(m *physics.Mode) bool { return !m.Bound() && -imag(m.Omega) < 2*width }) {
			for _, step := range []float64{-8, -3, -1, -0.4, 0, 0.4, 1, 3, 8} {
				omegas = append(omegas, min(max(real(line)+step*width, even[0]), even[len(even)-1]))
			}
		}
	}
	slices.Sort(omegas)
	return slices.Compact(omegas)
}

// truncationNotices says what the stated error leaves out.
func (s *Solution) truncationNotices(ctx context.Context, body physics.Truncated, c *Curves) (notices []Notice) {
	const visible = 0.03
	if own := s.blurredError(ctx, body).ofExact; own > s.Scene.Tolerance {
		notices = append(notices, exactError(body, own, own > slack*max(s.Scene.Tolerance, gratingTolerance)))
	}
	var kinks []float64
	for _, a := range s.Anomalies() {
		kinks = append(kinks, a.Omega)
	}
	if kinks = slices.Compact(kinks); kinks != nil {
		gap := 0.0
		for _, omega := range kinks {
			at := complex(omega, 0)
			gap = max(gap, cmplx.Abs(s.Scene.Element.Of(s.Expansion.Scatter(at))-s.Scene.Element.Of(s.Body.Exact(at))))
		}
		notices = append(notices, Notice{Text: fmt.Sprintf("At a Rayleigh anomaly, where an order opens, "+
			"QCMT errs by %s.", text.Number(gap, 1))})
	}
	apart := sample.DistanceBut(c.Total, c.Exact, nearAnomalies(s.Scene, s.Anomalies(), c.Omega))
	if apart > max(visible, slack*c.Errors.QCMT) && c.Errors.QCMT <= slack*s.Scene.Tolerance {
		notices = append(notices, Notice{Text: fmt.Sprintf("The two curves put a narrow line slightly apart, "+
			"and differ on it by %s.", text.Number(apart, 1))})
	}
	return notices
}

func exactError(body physics.Truncated, change float64, warn bool) Notice {
	return Notice{Warning: warn, Text: fmt.Sprintf("The exact curve keeps %d Fourier orders, and twice as many change "+
		"it by %s. QCMT cannot be checked more closely.", body.Terms(), text.Number(change, 1))}
}

// nearAnomalies marks the frequencies at which QCMT rounds off an anomaly's kink.
func nearAnomalies(s Scene, anomalies []physics.Anomaly, omegas []float64) []bool {
	const share = 1e-3
	low, high := s.Range()
	marks := make([]bool, len(omegas))
	for i, omega := range omegas {
		marks[i] = slices.ContainsFunc(anomalies, func(a physics.Anomaly) bool {
			return math.Abs(omega-a.Omega) < share*(high-low)
		})
	}
	return marks
}

// compareOrders measures the error of a diffracting body's efficiencies. It leaves out the anomalies themselves, and
// the lines that are so narrow that a shift which the tolerance allows changes them by more than it does.
func (q *Efficiencies) compareOrders(ctx context.Context, s Scene, body physics.Scatterer, e *physics.Expansion) {
	low, high := s.Range()
	_, height := physics.Blurred(low, high)
	hidden := nearAnomalies(s, body.(physics.Diffracting).Anomalies(), q.Omega)
	for _, m := range e.Window() {
		for i, omega := range q.Omega {
			hidden[i] = hidden[i] || !m.Bound() && m.K.Norm()*m.D.Norm()*height > cx.Abs2(complex(omega, 0)-m.Omega)
		}
	}
	distance := func(a, b Shares) (worst float64) {
		for k := range a {
			for i := range a[k] {
				if !hidden[i] {
					worst = max(worst, math.Abs(a[k][i]-b[k][i]))
				}
			}
		}
		return worst
	}
	limit, _ := s.Geometry.rules.shares.limit(s, q.Exact)
	if q.Error = distance(q.QCMT, q.Exact); q.Error <= limit || e.Draft {
		return
	}
	truncated := body.(physics.Truncated)
	finer := sharesOf(s, exactPowers(ctx, s, truncated.Finer().(physics.Diffracting), q.Omega))
	own := distance(q.Exact, finer)
	if q.Error = distance(q.QCMT, finer); own > limit/2 {
		q.Notices = append(q.Notices, exactError(truncated, own, own > limit))
	}
	if !(q.Error <= limit+own) {
		q.Notices = append(q.Notices, unconvergedShares(q.Error, e, s))
	}
}
