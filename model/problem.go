package model

import (
	"fmt"

	"qcmt/physics"
)

// slack is the factor by which a sum may miss its tolerance without a warning.
const slack = 3

// Problems returns those of the Notices that need no curve: why there is no sum, or why poles may be missing.
func (s *Solution) Problems() []Notice { return problems(s.Expansion) }

// problems returns the reasons why an expansion gives no curve, or may lack poles.
func problems(e *physics.Expansion) (found []Notice) {
	const onlyExact = "Only the exact curve is given; change the angle."
	crowded := fmt.Sprintf("The window holds over %d poles", physics.MaxWindowModes)
	unreachable := fmt.Sprintf("QCMT cannot converge within the limit of %d modes", physics.MaxModes)
	switch {
	case e.Basis == physics.Brewster:
		return []Notice{warning("At Brewster's angle nothing reflects: there are no poles, so QCMT has no basis. " +
			onlyExact)}
	case e.Basis == physics.Critical:
		return []Notice{warning("A layer is at its critical angle, where its poles are at infinity: " +
			"QCMT has no basis. " + onlyExact)}
	case e.Crowded && !e.Usable():
		return []Notice{warning(crowded + ", and " + unreachable +
			", so only the exact curve is given. Narrow the window, or shrink the body.")}
	case e.Crowded:
		found = append(found, warning(crowded+", so none is listed. Narrow the window, or shrink the body."))
	case e.Unreachable:
		found = append(found, warning(unreachable+", so there is no QCMT curve: only the exact one, "+
			"the window's modes and CMT. Lower the window, or shrink the body."))
	}
	const risk = ", so QCMT may be wrong. Change a parameter slightly."
	switch {
	case e.Draft: // Its poles are not counted yet.
	case !e.WindowVerified:
		found = append(found, warning("Poles may be missing: their count could not be verified"+risk))
	case !e.Verified:
		found = append(found,
			warning("Poles may be missing outside the window: their count could not be verified there"+risk))
	}
	return found
}

// cure says how to get a better sum, given the scene's number of modes, or 0 for auto.
func cure(e *physics.Expansion, modes int) string {
	switch {
	case modes > 0:
		return "Raise modes, or set it to auto."
	case len(e.Modes) > physics.MaxModes*3/4:
		return fmt.Sprintf("The limit is %d: lower the window, or loosen the tolerance.", physics.MaxModes)
	case e.Converged:
		return "Tighten the tolerance, or set modes."
	}
	return "More would not help: loosen the tolerance."
}
