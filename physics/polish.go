package physics

import (
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/roots"
	"qcmt/physics/internal/series"
)

// The sum may be over the modes of a changed body, or of one with a stand-in. The window's modes are the true body's.

// polishWindow moves each of the window's poles to that of the body as it was given.
func (e *Expansion) polishWindow() {
	changed := e.series.Binding > 0 || e.series.Detuning > 0
	if !changed && e.series.Surveys[0].Cut == nil {
		return
	}
	for i, family := range e.given.Families() {
		if _, fitted := family.(Fitted); !fitted && !changed {
			continue
		}
		modes := slices.DeleteFunc(slices.Clone(e.window), func(m *Mode) bool { return m.Family != i })
		if len(modes) > 0 {
			polishModes(family, modes)
		}
	}
	e.sortWindow()
}

func polishModes(family Family, modes []*Mode) {
	// The terms of two close poles may be huge and cancel, which they do only if both are of one body.
	const ofGap, near = 1e-3, 0.1 // of the distance between the two, and of the usual one
	spacing := survey(family, DefaultTolerance).Spacing
	var before, polished []complex128
	for _, m := range modes {
		before = append(before, m.Omega)
	}
	for _, m := range modes {
		local, pole, ok := truePole(family, spacing, m.Omega-m.polish, polished)
		if !ok {
			continue
		}
		polished = append(polished, pole)
		var exact Mode
		exact.normalise(local, Pole{pole, m.Family})
		shift, gap := exact.Omega-m.Omega, roots.Spacing(before, m.Omega)
		if (cx.Abs(shift) > ofGap*gap || !cx.Finite(exact.K.dot(exact.D))) && gap < near*spacing(pole) {
			m.Omega, m.polish, m.paired = exact.Omega, m.polish+shift, true
			continue
		}
		m.become(&exact)
	}
}

// truePole returns the family's pole near a guess, other than the known ones if there is another, and a family that
// has its mode. A stand-in is replaced by its tangent at each estimate in turn, which converges as Newton's method
// does.
func truePole(
	family Family, spacing func(complex128) float64, guess complex128, known []complex128,
) (local Family, pole complex128, ok bool) {
	const mostTangents, settled = 8, 1e-8 // The error left is the square of the last step.
	fitted, hasStandIn := family.(Fitted)
	local, pole = family, guess
	for range mostTangents {
		if hasStandIn {
			local, hasStandIn = fitted.Tangent(pole)
		}
		from, f := pole, roots.Function{Log: local.LogDenominator, Spacing: spacing}
		if pole, ok = f.PolishBeside(from, known); !ok {
			return nil, 0, false
		}
		if !hasStandIn || cx.Abs(pole-from) < settled*spacing(pole) {
			return local, pole, cx.Abs(pole-guess) < max(spacing(guess), math.Abs(imag(guess)))/2
		}
	}
	return nil, 0, false
}

// become gives a mode of the sum the pole, couplings and field of the true one that it stands for.
func (m *Mode) become(exact *Mode) {
	if !cx.Finite(exact.K.dot(exact.D)) {
		return
	}
	m.polish += exact.Omega - m.Omega
	m.Omega, m.K, m.D, m.exact = exact.Omega, exact.K, exact.D, exact.own()
}

// takeWindowOf lists the whole body's modes as the window's, where the sum is over those of its core.
// One that rings in a cover may have no part in the sum.
func (e *Expansion) takeWindowOf(s *series.Solution) {
	whole := &Expansion{given: e.given}
	whole.take(s)
	e.Gathering = whole.Gathering
	for _, exact := range whole.window {
		const ofWidth, ofSize = 0.05, 1e-7
		var match *Mode
		least := max(ofWidth*math.Abs(imag(exact.Omega)), ofSize*cx.Abs(exact.Omega))
		for i := range e.Modes {
			m := &e.Modes[i]
			if gap := m.Omega - exact.Omega; m.Family == exact.Family && !m.inWindow && cx.Abs2(gap) < least*least {
				match, least = m, cx.Abs(gap)
			}
		}
		if match == nil {
			exact.weight = 0
			e.unkept = append(e.unkept, *exact)
			continue
		}
		match.become(exact)
		match.inWindow = true
	}
}
