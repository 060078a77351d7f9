package model

import (
	"fmt"

	"qcmt/internal/text"
	"qcmt/physics"
)

// slack is the factor by which a sum may miss its tolerance without a warning.
const slack = 3

// useless reports whether an error in S, or in a share of the power, is too large for a curve to be worth showing.
func (s Scene) useless(miss float64) bool {
	const most = 0.1
	return s.Modes == 0 && !(miss <= max(most, 4*slack*s.Tolerance))
}

// Problems returns those of the Notices that need no curve: why there is no sum, or why poles may be missing.
func (s *Solution) Problems() []Notice { return problems(s.Expansion) }

// problems returns the reasons why an expansion gives no curve, or may lack poles.
func problems(e *physics.Expansion) (found []Notice) {
	const onlyExact = "Only the exact curve is given; change the angle."
	unreachable := fmt.Sprintf("QCMT cannot converge within the limit of %d modes", physics.MaxModes)
	switch {
	case e.Basis == physics.Brewster:
		return []Notice{warning("At Brewster's angle nothing reflects: there are no poles, so QCMT has no basis. " +
			onlyExact)}
	case e.Basis == physics.Critical:
		return []Notice{warning("A layer is at its critical angle, where its poles are at infinity: " +
			"QCMT has no basis. " + onlyExact)}
	case e.Withheld != 0:
		found = append(found, warning("QCMT's sum has failed (error about "+text.Number(e.Withheld, 1)+
			"), so there is no QCMT curve. "+cure(e, 0)))
	case e.Crowded && e.Unreachable:
		return []Notice{warning(crowded + ", and " + unreachable +
			", so only the exact curve is given. " + lessBody)}
	case e.Crowded:
		found = append(found, warning(crowded+", so none is listed. "+lessBody))
	case e.Unreachable:
		found = append(found, warning(unreachable+", so there is no QCMT curve: only the exact one, "+
			"the window's modes and CMT. Lower the window, or shrink the body."))
	}
	switch {
	case e.Draft: // Its poles are not counted yet.
	case !e.WindowVerified:
		found = append(found, uncounted)
	case !e.Verified && e.Usable():
		found = append(found, warning("Poles may be missing outside the window: their count could not be verified "+
			"there, so QCMT may be wrong. Compare it with the exact curve."))
	}
	return found
}

var uncounted = warning("Poles may be missing: their count could not be verified. " +
	"Narrow the window, or change a parameter slightly.")

// windowProblems returns the reasons why the list of the window's modes may be short.
func windowProblems(e *physics.Expansion) []Notice {
	switch {
	case e.Basis != physics.Complete:
		return problems(e)
	case e.Crowded:
		return []Notice{warning(crowded + ", so none is listed. " + lessBody)}
	case !e.WindowVerified && !e.Draft:
		return []Notice{uncounted}
	}
	return nil
}

const lessBody = "Narrow the window, or shrink the body."

var crowded = fmt.Sprintf("The window holds over %d poles", physics.MaxWindowModes)

// cure says what stands in the way of a better sum and what helps, given the scene's number of modes, or 0 for auto.
func cure(e *physics.Expansion, modes int) string {
	switch {
	case modes > physics.MaxModes/2:
		return "Set modes to auto, which tapers the sum."
	case modes > 0:
		return "Raise modes, or set it to auto."
	case e.Converged && e.Obstacle != physics.ModeLimit:
		return "Tighten the tolerance, which keeps more modes."
	case e.Level > 0:
		return "No finer level can be had."
	}
	switch e.Obstacle {
	case physics.ModeLimit:
		return fmt.Sprintf("The limit is %d modes, and a thinner body needs fewer.", physics.MaxModes)
	case physics.ThinLayer:
		return "A layer is too thin beside the others for the modes to resolve: thin the thickest."
	case physics.Misfit:
		return "The modes rest on a rational fit across the window: narrow it."
	case physics.MergedPoles:
		return "Two poles all but coincide: change the angle, or one size, by a few percent."
	case physics.Undamped:
		return "An undamped Drude term costs digits: give it some damping."
	case physics.Rounding:
		return "Its arithmetic can come no closer: use the exact curve."
	}
	return "Use the exact curve."
}
