package model

import (
	"context"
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

// Notices returns all that must be said of the solution. It measures QCMT against
// the exact answer, on the Overview and on any further curves, and changes neither.
func (s *Solution) Notices(ctx context.Context, further ...*Curves) ([]Notice, error) {
	notices := doubts(s.Expansion)
	if s.Expansion.Usable() {
		overview, err := s.Overview(ctx)
		if err != nil {
			return nil, err
		}
		resolved, all := overview.resolvedError, overview.Errors.QCMT
		for _, c := range further {
			resolved, all = max(resolved, c.resolvedError), max(all, c.Errors.QCMT)
		}
		notices = slices.Concat(notices, shortfall(s.Expansion, s.Scene, resolved), roundingNote(resolved, all, s.Scene))
	}
	return append(notices, s.remarks()...), nil
}

// doubts returns the reasons why an expansion gives no curve, or may lack poles.
func doubts(e *physics.Expansion) (found []Notice) {
	switch {
	case e.Basis == physics.Brewster:
		return []Notice{warning("At Brewster's angle nothing reflects: there are no poles, so QCMT has no basis. Only the exact curve is given; change the angle.")}
	case e.Basis == physics.Critical:
		return []Notice{warning("A layer is at its critical angle, where its poles are at infinity: QCMT has no basis. Only the exact curve is given; change the angle.")}
	case e.Crowded && !e.Usable():
		return []Notice{warning(fmt.Sprintf("The window holds over %d poles, and QCMT cannot converge within the limit of %d modes, so only the exact curve is given. Narrow the window, or shrink the body.", physics.MaxWindowModes, physics.MaxModes))}
	case e.Crowded:
		found = append(found, warning(fmt.Sprintf("The window holds over %d poles, so none is listed. Narrow the window, or shrink the body.", physics.MaxWindowModes)))
	case e.Unreachable:
		found = append(found, warning(fmt.Sprintf("QCMT cannot converge within the limit of %d modes, so there is no QCMT curve: only the exact one, the window's modes and CMT. Lower the window, or shrink the body.", physics.MaxModes)))
	}
	switch {
	case !e.WindowVerified:
		found = append(found, warning("Poles may be missing: their count could not be verified, so QCMT may be wrong. Change a parameter slightly."))
	case !e.Verified:
		found = append(found, warning("Poles may be missing outside the window: their count could not be verified there, so QCMT may be wrong. Change a parameter slightly."))
	}
	return found
}

// slack is the factor by which a sum may miss its tolerance.
const slack = 3

// shortfall warns if a sum's measured error is more than was asked for.
func shortfall(e *physics.Expansion, s scene.Scene, miss float64) []Notice {
	if miss <= s.Tolerance || (e.Converged || s.Modes == 0) && miss <= slack*s.Tolerance {
		return nil
	}
	return []Notice{warning(fmt.Sprintf("QCMT has not converged with %s (error about %s). %s",
		text.Count(len(e.Modes), "mode"), text.Number(miss, 1), cure(e, s)))}
}

// cure says how to get a better sum.
func cure(e *physics.Expansion, s scene.Scene) string {
	switch {
	case s.Modes > 0:
		return "Raise modes, or set it to auto."
	case len(e.Modes) > physics.MaxModes*3/4:
		return fmt.Sprintf("The limit is %d: lower the window, or loosen the tolerance.", physics.MaxModes)
	case e.Converged:
		return "Tighten the tolerance, or set modes."
	}
	return "More would not help: loosen the tolerance."
}

// roundingNote explains an error that lies only at poles too narrow for double precision.
func roundingNote(resolved, all float64, s scene.Scene) []Notice {
	if all <= slack*max(s.Tolerance, resolved) {
		return nil
	}
	return []Notice{{Text: fmt.Sprintf("The error of %s is rounding, at a pole too narrow for double precision; elsewhere it is %s.",
		text.Number(all, 2), text.Number(resolved, 1))}}
}

// SplitNotices says if the paper's split has no limit.
func (s *Solution) SplitNotices() []Notice {
	if e := s.Expansion; !e.Usable() || e.HasSplit(s.Scene.Element) {
		return nil
	}
	return []Notice{{Text: "The sum of all modes' terms reaches no limit here, so the split into resonant and background is the window's."}}
}

func (s *Solution) remarks() []Notice {
	e := s.Expansion
	var notes []Notice
	if where, ok := e.Collision(); ok {
		notes = append(notes, Notice{Text: fmt.Sprintf("Two poles all but merge near ω = %s, an exceptional point: their terms are huge and cancel.", text.Complex(where, 3))})
	}
	notes = append(notes, MaterialNotices(s.Scene)...)
	switch {
	case e.Basis == physics.Transparent:
		notes = append(notes, Notice{Text: "The body matches its surroundings, so nothing rings: no poles, and S = S_bg."})
	case slices.ContainsFunc(e.Modes, func(m physics.Mode) bool { return imag(m.Omega) > 0 }) && !hasGain(s.Scene):
		notes = append(notes, Notice{Text: "Some poles lie above the real axis: a constant complex or negative ε, or an evanescent wave at a fixed angle, is not causal. QCMT keeps them."})
	case s.hasWindow() && !e.Crowded && len(s.Window) == 0:
		notes = append(notes, Notice{Text: "No pole lies in the window; the curve comes from those outside it."})
	}
	return append(notes, s.hugeTerms()...)
}

func (s *Solution) hugeTerms() []Notice {
	largest := 0.0
	for _, m := range s.Window {
		largest = max(largest, cmplx.Abs(m.Residue(s.Scene.Element))/math.Abs(imag(m.Omega)))
	}
	cure := ""
	if s.Scene.Geometry == scene.Sphere && !s.Scene.SurfacePhase {
		cure = " Try the phase at the surface."
	}
	switch {
	case !(largest < 1e290):
		return []Notice{warning("Some residues are too large for double precision, so the window's split is not given." + cure)}
	case largest > 1e3:
		return []Notice{{Text: "Some modes' terms are far larger than S, and cancel." + cure}}
	}
	return nil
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
