package physics

import (
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/aberth"
	"qcmt/physics/internal/roots"
)

// Both CMTs are C + i K (H − ω)⁻¹ K†C. For CMT₁, H = Ω. For CMT₂, H = Ω′ − iγ_abs − iK†K/2.
// Their poles are the roots of det(H − ω), and an element's zeros those of its product with that.
// H is diagonal but for a rank of a few channels, so Aberth's iteration finds them all in O(modes²).

// FirstZeros returns all the zeros of an element of CMT₁, by Re ω. An element that vanishes everywhere has none.
// With a DirectPath, which has zeros of its own, it returns only the one beside each mode.
func (c *CMT) FirstZeros(el Element) []complex128 {
	poles := make([]complex128, len(c.modes))
	for i := range c.modes {
		poles[i] = c.modes[i].omega
	}
	return c.zeros(el, poles, c.First, c.applyFirst, func(omega complex128) complex128 {
		value, slope, ofPoles := c.traits.Direct[el.Out][el.In], 0i, 0i
		for i := range c.modes {
			m := &c.modes[i]
			response := overDetuning(m.omega, omega)
			term := cx.I(m.k[el.Out] * m.d[el.In] * response)
			value, slope, ofPoles = value+term, slope+term*response, ofPoles-response
		}
		return slope/value + ofPoles
	})
}

// SecondPoles returns CMT₂'s poles, one for each mode, by Re ω.
func (c *CMT) SecondPoles() []complex128 {
	poles := c.guesses(len(c.modes), func(m *cmtMode) complex128 { return m.omega })
	aberth.Refine(poles, func(omega complex128) complex128 {
		_, _, ofPoles := c.secondSlopes(Element{}, omega)
		return ofPoles
	})
	slices.SortFunc(poles, roots.Compare)
	return poles
}

// SecondResidues returns an element's residues at the SecondPoles. Poles that coincide share theirs evenly.
func (c *CMT) SecondResidues(el Element, poles []complex128) []complex128 {
	const beside = 1e-6 // of the pole's width, to either side, so that the errors cancel
	residues := make([]complex128, len(poles))
	for i, pole := range poles {
		for _, side := range []float64{1 - beside, 1 + beside} {
			// There the logarithmic derivative of det(H − ω) is 1/(ω − pole), with the same rounding as S.
			value, _, ofPoles := c.at(pole).secondSlopes(el, complex(real(pole), side*imag(pole)))
			residues[i] += value / ofPoles * c.phase(el, pole) / 2
		}
	}
	return residues
}

// SecondZeros is FirstZeros for CMT₂.
func (c *CMT) SecondZeros(el Element) []complex128 {
	return c.zeros(el, c.SecondPoles(), c.Second, c.applySecond, func(omega complex128) complex128 {
		value, slope, ofPoles := c.secondSlopes(el, omega)
		return slope/value + ofPoles
	})
}

// centre is the mode's entry in Ω′ − iγ_abs.
func (m *cmtMode) centre() complex128 { return complex(real(m.omega), -m.absorbed) }

// overDetuning is 1/(centre − ω), kept finite at the centre itself.
func overDetuning(centre, omega complex128) complex128 {
	const lastPlace = 1e-16
	if centre == omega {
		return cx.Inv(cx.Scale(lastPlace, centre))
	}
	return cx.Inv(centre - omega)
}

// secondSlopes returns an element of CMT₂ = (2A⁻¹ − 1)C, where A = 1 − iM/2; its
// derivative; and that of log det(H − ω) = log det A + Σ log(centre − ω).
//
// The nearest mode's term would swamp the others, so it is kept apart. With B for the rest of A,
//
//	A⁻¹ = B⁻¹ + i u k†B⁻¹/2w,  (centre − ω) det A = w det B,  u = B⁻¹k,  w = centre − ω − ik†u/2.
func (c *CMT) secondSlopes(el Element, omega complex128) (value, slope, ofPoles complex128) {
	n, nearest := c.traits.Channels, c.nearest(omega)
	var rest, change Matrix // B and B′
	for i := range c.modes {
		if m := &c.modes[i]; m != nearest {
			response := overDetuning(m.centre(), omega)
			rest.addOuter(n, -0.5i*response, &m.k, &m.kConj)
			change.addOuter(n, -0.5i*response*response, &m.k, &m.kConj)
			ofPoles -= response
		}
	}
	for i := range n {
		rest[i][i]++
	}
	solved := func(v Vector) Vector {
		scratch := rest
		scratch.solve(n, &v)
		return v
	}
	for i := range n {
		ofPoles += solved(change.column(i))[i]
	}
	u, x := solved(nearest.k), solved(c.traits.Direct.column(el.In))
	uSlope, xSlope := solved(change.times(u)).scaled(-1), solved(change.times(x)).scaled(-1)
	w, wSlope := nearest.centre()-omega-0.5i*nearest.kConj.dot(u), -1-0.5i*nearest.kConj.dot(uSlope)
	amplitude := nearest.kConj.dot(x) / w
	amplitudeSlope := (nearest.kConj.dot(xSlope) - amplitude*wSlope) / w
	return 2*x[el.Out] + 1i*u[el.Out]*amplitude - c.traits.Direct[el.Out][el.In],
		2*xSlope[el.Out] + 1i*(uSlope[el.Out]*amplitude+u[el.Out]*amplitudeSlope), ofPoles + wSlope/w
}

// nearest returns the mode whose term in M is largest.
func (c *CMT) nearest(omega complex128) *cmtMode {
	best := &c.modes[0]
	for i := range c.modes {
		if m := &c.modes[i]; m.radiated*cx.Size(best.centre()-omega) > best.radiated*cx.Size(m.centre()-omega) {
			best = m
		}
	}
	return best
}

func (m *Matrix) column(in int) (v Vector) {
	for out := range m {
		v[out] = m[out][in]
	}
	return v
}

// guesses returns distinct points, each a fraction of its radiative width from where one of the modes puts it.
func (c *CMT) guesses(count int, near func(*cmtMode) complex128) []complex128 {
	const ofWidth = 0.3
	points := make([]complex128, count)
	for i := range points {
		m := &c.modes[i*len(c.modes)/count]
		points[i] = aberth.Guess(i, near(m), ofWidth*max(m.radiated, negligibleShare*math.Abs(m.absorbed)))
	}
	return points
}

// A sum below negligibleShare of its terms is zero, and a zero within cancelledShare of a pole's width cancels it.
const negligibleShare, cancelledShare = 1e-11, 1e-7

// zeros returns the roots of S·det(H − ω), given its logarithmic derivative, but for those that only cancel a pole.
func (c *CMT) zeros(
	el Element, poles []complex128, model func(Element, complex128) complex128,
	apply func(v []complex128), logSlope func(complex128) complex128,
) (zeros []complex128) {
	mirrored := func(m *cmtMode) complex128 { return m.centre() + complex(0, m.radiated) }
	if c.path == nil {
		zeros = c.guesses(c.degree(el, apply), mirrored)
		aberth.Refine(zeros, logSlope)
	} else {
		zeros = roots.Near(func(omega complex128) complex128 { return model(el, omega) }, poles,
			func(omega complex128) float64 { return cx.Abs(omega) / 4 }, c.guesses(len(c.modes), mirrored))
	}
	zeros = slices.DeleteFunc(zeros, func(zero complex128) bool {
		return slices.ContainsFunc(poles, func(pole complex128) bool {
			return cx.Size(zero-pole) < cancelledShare*math.Abs(imag(pole))
		})
	})
	slices.SortFunc(zeros, roots.Compare)
	return zeros
}

// degree is how many roots S·det(H − ω) has: one for each mode, less one for each
// leading term that vanishes in S = C − i Σ_j K H^j K†C / ω^(j+1). apply multiplies by H.
func (c *CMT) degree(el Element, apply func(v []complex128)) int {
	if cx.Abs(c.traits.Direct[el.Out][el.In]) > negligibleShare {
		return len(c.modes)
	}
	const mostVanishing = 12 // Beyond so many terms rounding decides, and the element is as good as zero.
	v := make([]complex128, len(c.modes))
	for i := range v {
		v[i] = c.modes[i].d[el.In]
	}
	for j := range min(len(v), mostVanishing) {
		sum, size := 0i, 0.0
		for i := range v {
			term := c.modes[i].k[el.Out] * v[i]
			sum, size = sum+term, size+cx.Abs(term)
		}
		if cx.Abs(sum) > negligibleShare*size {
			return len(v) - 1 - j
		}
		apply(v)
	}
	return 0
}

// applyFirst multiplies by CMT₁'s H, measured from a frequency among the modes.
func (c *CMT) applyFirst(v []complex128) {
	for i := range v {
		v[i] *= c.modes[i].omega - c.middle()
	}
}

// applySecond does the same for CMT₂.
func (c *CMT) applySecond(v []complex128) {
	var out Vector
	for i := range v {
		out = out.plus(c.modes[i].k.scaled(v[i]))
	}
	for i := range v {
		v[i] = (c.modes[i].centre()-c.middle())*v[i] - 0.5i*c.modes[i].kConj.dot(out)
	}
}

func (c *CMT) middle() complex128 { return c.modes[len(c.modes)/2].centre() }
