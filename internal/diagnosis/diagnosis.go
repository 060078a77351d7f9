// Package diagnosis words what is wrong with an expansion, so that every command and view warns alike.
package diagnosis

import (
	"fmt"

	"qcmt/physics"
)

// Slack is the factor by which a sum may miss its tolerance.
const Slack = 3

// HasWindow reports whether the window's modes are known, even if the others are not.
func HasWindow(e *physics.Expansion) bool {
	return e.Usable() || e.Basis == physics.Complete && !e.Crowded
}

// Problems returns the reasons why an expansion gives no curve, or may lack poles.
func Problems(e *physics.Expansion) (found []string) {
	const onlyExact = "Only the exact curve is given; change the angle."
	crowded := fmt.Sprintf("The window holds over %d poles", physics.MaxWindowModes)
	unreachable := fmt.Sprintf("QCMT cannot converge within the limit of %d modes", physics.MaxModes)
	switch {
	case e.Basis == physics.Brewster:
		return []string{"At Brewster's angle nothing reflects: there are no poles, so QCMT has no basis. " + onlyExact}
	case e.Basis == physics.Critical:
		return []string{"A layer is at its critical angle, where its poles are at infinity: QCMT has no basis. " +
			onlyExact}
	case e.Crowded && !e.Usable():
		return []string{crowded + ", and " + unreachable +
			", so only the exact curve is given. Narrow the window, or shrink the body."}
	case e.Crowded:
		found = append(found, crowded+", so none is listed. Narrow the window, or shrink the body.")
	case e.Unreachable:
		found = append(found, unreachable+", so there is no QCMT curve: only the exact one, "+
			"the window's modes and CMT. "+
			"Lower the window, or shrink the body.")
	}
	const risk = ", so QCMT may be wrong. Change a parameter slightly."
	switch {
	case !e.WindowVerified:
		found = append(found, "Poles may be missing: their count could not be verified"+risk)
	case !e.Verified:
		found = append(found, "Poles may be missing outside the window: their count could not be verified there"+risk)
	}
	return found
}

// Cure says how to get a better sum, given the scene's number of modes, or 0 for auto.
func Cure(e *physics.Expansion, modes int) string {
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

// StateColumns begins the cure for a table whose columns are in doubt. The explorer asks for them when it meets it.
const StateColumns = "state the columns"

// NotCausal explains poles that seem to grow in a body without gain.
const NotCausal = "Some poles lie above the real axis: a constant complex or negative ε, " +
	"or an evanescent wave at a fixed angle, is not causal. QCMT keeps them."

// OfAFit begins the notice of a fit's error.
const OfAFit = "The fit to "
