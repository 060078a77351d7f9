package model

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/scene"
	"qcmt/internal/text"
	"qcmt/physics"
)

// Notice is something that the user must be told. A Warning says that a curve is missing or may be wrong.
type Notice struct {
	Text    string
	Warning bool
}

func (n Notice) String() string {
	if n.Warning {
		return "warning: " + n.Text
	}
	return "note: " + n.Text
}

func warning(text string) Notice { return Notice{text, true} }

// doubts returns the reasons why an expansion gives no curve, or may give a wrong one.
func doubts(e *physics.Expansion, s scene.Scene) (found []Notice) {
	switch {
	case e.Basis == physics.Brewster:
		return []Notice{warning("At Brewster's angle nothing reflects: there are no poles, so QCMT has no basis. Only the exact curve is given; change the angle.")}
	case e.Basis == physics.Critical:
		return []Notice{warning("A layer is at its critical angle, where its poles are at infinity: QCMT has no basis. Only the exact curve is given; change the angle.")}
	case e.Unreachable:
		return []Notice{warning(fmt.Sprintf("QCMT cannot converge within the limit of %d modes, so only the exact curve is given. Lower the window, or shrink the body.", physics.MaxModes))}
	}
	if !e.Verified {
		found = append(found, warning("Poles may be missing: their count could not be verified, so QCMT may be wrong. Change a parameter slightly."))
	}
	if e.Converged {
		return found
	}
	problem := "QCMT has not converged with " + text.Count(len(e.Modes), "mode")
	if e.Estimate > s.Tolerance && e.Estimate < 0.5 {
		problem += fmt.Sprintf(" (error about %s)", text.Number(e.Estimate, 1))
	}
	if s.Modes > 0 {
		return append(found, warning(problem+". Raise modes, or set it to auto."))
	}
	return append(found, warning(fmt.Sprintf("%s; the limit is %d. Lower the window, or loosen the tolerance.", problem, physics.MaxModes)))
}

func (s *Solution) remarks() []Notice {
	e := s.Expansion
	var notes []Notice
	if where, ok := e.Collision(); ok {
		notes = append(notes, warning(fmt.Sprintf("Two poles all but merge near ω = %s, an exceptional point: their terms are huge and cancel.", text.Complex(where, 3))))
	}
	notes = append(notes, MaterialNotices(s.Scene)...)
	switch {
	case e.Basis == physics.Transparent:
		notes = append(notes, Notice{Text: "The body matches its surroundings, so nothing rings: no poles, and S = S_bg."})
	case slices.ContainsFunc(e.Modes, func(m physics.Mode) bool { return imag(m.Omega) > 0 }) && !hasGain(s.Scene):
		notes = append(notes, Notice{Text: "Some poles lie above the real axis: a constant complex or negative ε, or an evanescent wave at a fixed angle, is not causal. QCMT keeps them."})
	case e.Usable() && len(s.Window) == 0:
		notes = append(notes, Notice{Text: "No pole lies in the window; the curve comes from those outside it."})
	}
	largest := 0.0
	for i := range e.Modes {
		m := &e.Modes[i]
		largest = max(largest, cmplx.Abs(m.Residue(s.Scene.Element))/math.Abs(imag(m.Omega)))
	}
	cure := ""
	if s.Scene.Geometry == scene.Sphere && !s.Scene.SurfacePhase {
		cure = " Try the phase at the surface."
	}
	if !(largest < 1e290) {
		notes = append(notes, warning("Some residues are too large for double precision, so there is no split into resonant and background parts."+cure))
	} else if largest > 1e3 {
		notes = append(notes, Notice{Text: "Some modes' terms are far larger than S, and cancel." + cure})
	}
	return notes
}

func hasGain(s scene.Scene) bool {
	return slices.ContainsFunc(s.Layers, func(l scene.Layer) bool { return imag(l.Epsilon()) < 0 })
}

// MaterialNotices returns what must be said of a scene's materials, however it is solved.
func MaterialNotices(s scene.Scene) (notes []Notice) {
	for _, m := range s.OutOfRange() {
		notes = append(notes, warning(fmt.Sprintf("The window is outside the range in which %s holds, %s to %s nm.", m.Name, text.Exact(m.From), text.Exact(m.To))))
	}
	if hasGain(s) {
		notes = append(notes, Notice{Text: "A negative k means gain here (time factor exp(-iωt)). For absorption write n + ik."})
	}
	return notes
}

// surprise is the safety net: it compares a finished curve with the exact one, and changes neither.
func (s *Solution) surprise(miss float64) []Notice {
	if e := s.Expansion; !e.Converged || !e.Verified || miss <= 3*s.Scene.Tolerance {
		return nil
	}
	return []Notice{warning(fmt.Sprintf("QCMT has not converged: it misses the exact curve by %s, more than its tail suggested. Tighten the tolerance, or set modes.", text.Number(miss, 1)))}
}
