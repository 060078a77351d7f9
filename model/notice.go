package model

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/text"
	"qcmt/physics"
)

// Notice is something that the user must be told. A Warning says that a curve is missing or may be wrong.
type Notice struct {
	Text    string
	Warning bool
	Kind    NoticeKind
	Effect  FitEffect // of a FitError
}

// NoticeKind marks the notices that a program may want to treat apart, so that it need not read their words.
type NoticeKind int

// The kinds of Notice. Later releases may give more of the Unmarked ones a kind.
const (
	Unmarked  NoticeKind = iota
	FitError             // how far the fits to measured constants change a result
	NotCausal            // poles lie above the real axis, though nothing has gain
)

func (n Notice) String() string {
	if n.Warning {
		return "warning: " + n.Text
	}
	return "note: " + n.Text
}

func warning(text string) Notice { return Notice{Text: text, Warning: true} }

// Notices returns all that must be said of the solution. It measures QCMT against
// the exact answer, on the Overview and on any further curves, and changes neither.
func (s *Solution) Notices(ctx context.Context, further ...*Curves) ([]Notice, error) {
	notices := problems(s.Expansion)
	if s.Expansion.Usable() && !s.Provisional() {
		overview, err := s.Overview(ctx)
		if err != nil {
			return nil, err
		}
		resolved, all := overview.resolvedError, overview.Errors.QCMT
		for _, c := range further {
			resolved, all = max(resolved, c.resolvedError), max(all, c.Errors.QCMT)
		}
		notices = append(notices, shortfall(s.Expansion, s.Scene, resolved)...)
		if body, ok := s.Body.(physics.Truncated); ok {
			notices = append(notices, s.truncationNotices(ctx, body, overview)...)
		} else {
			notices = append(notices, roundingNote(resolved, all, s.Scene)...)
		}
	}
	return slices.Concat(notices, s.fitNotice(ctx, further), s.Scene.strayLosses(s.Modes()), s.remarks(true)), nil
}

// ModeNotices returns those of the Notices that bear on the window's modes, but for FitOnModes. It needs no sum.
func (s *Solution) ModeNotices() []Notice {
	return slices.Concat(windowProblems(s.Expansion), s.Scene.strayLosses(s.Modes()), s.remarks(false))
}

// NoticesAt returns those that bear on some curves alone, whatever the sum does elsewhere in the window.
func (s *Solution) NoticesAt(c *Curves) []Notice {
	notices := problems(s.Expansion)
	if c.Total != nil {
		notices = append(notices, shortfall(s.Expansion, s.Scene, c.resolvedError)...)
	}
	return notices
}

// shortfall warns if a sum's measured error is more than was asked for.
func shortfall(e *physics.Expansion, s Scene, miss float64) []Notice {
	if miss <= s.Tolerance || (e.Converged || s.Modes == 0) && miss <= slack*s.Tolerance {
		return nil
	}
	return []Notice{warning(fmt.Sprintf("QCMT has not converged with %s (error about %s). %s",
		text.Count(len(e.Modes), "mode"), text.Number(miss, 1), cure(e, s.Modes)))}
}

// roundingNote explains an error that lies only at poles too narrow for double precision.
func roundingNote(resolved, all float64, s Scene) []Notice {
	if all <= slack*max(s.Tolerance, resolved) {
		return nil
	}
	return []Notice{{Text: fmt.Sprintf("The error of %s is rounding, at a pole too narrow for double precision; "+
		"elsewhere it is %s.",
		text.Number(all, 2), text.Number(resolved, 1))}}
}

// remarks explains the modes and, if there are curves to show, their terms.
func (s *Solution) remarks(curves bool) []Notice {
	e := s.Expansion
	var notes []Notice
	if where, ok := e.Collision(); ok {
		notes = append(notes, Notice{Text: "An exceptional point: two poles meet, so their terms are huge and " +
			"cancel. They lie near ω = " + text.Complex(where, 3) + "."})
		if e.Detuned() {
			notes = append(notes, Notice{Text: "To keep their sum right, the two have the residues of a pair " +
				"slightly further apart. Their true mean is ω = " + text.Complex(where, 10) + "."})
		}
	}
	notes = append(notes, s.Scene.ownNotices()...)
	notes = append(notes, s.gatherings()...)
	switch {
	case len(s.Scene.Layers) == 0:
		notes = append(notes, Notice{Text: "A bare interface has nothing to ring: no poles, and S is Fresnel's."})
	case e.Basis == physics.Transparent:
		notes = append(notes, Notice{Text: "The body matches its surroundings, so nothing rings: no poles, " +
			"and S = S_bg."})
	case s.seemsToGrow(curves) && !hasGain(s.Scene):
		notes = append(notes, Notice{Kind: NotCausal, Text: "Some poles lie above the real axis: a constant complex " +
			"or negative ε, or an evanescent wave at a fixed angle, is not causal. QCMT keeps them."})
	case !e.HasWindow() || e.Crowded || !e.WindowVerified && !e.Draft || len(s.Modes()) > 0:
	case curves && e.Usable():
		notes = append(notes, Notice{Text: "No pole lies in the window; the curve comes from those outside it."})
	default:
		notes = append(notes, Notice{Text: "No pole lies in the window."})
	}
	if !curves {
		return notes
	}
	if e.Covered && e.Usable() {
		notes = append(notes, Notice{Text: "The modes cannot resolve an outer layer, so QCMT counts it as background."})
	}
	return append(notes, s.hugeTerms()...)
}

// seemsToGrow looks for a pole above the real axis. A dispersive substrate is approximated over the window alone,
// so the poles outside it are then no evidence; nor are they with a cover.
func (s *Solution) seemsToGrow(anywhere bool) bool {
	grows := func(m *physics.Mode) bool { return imag(m.Omega) > 0 && !m.Continuum() }
	if !anywhere || s.Scene.Substrate.matter != nil || s.Expansion.Covered {
		return slices.ContainsFunc(s.Modes(), grows)
	}
	return slices.ContainsFunc(s.Expansion.Modes, func(m physics.Mode) bool { return grows(&m) })
}

func (s *Solution) hugeTerms() []Notice {
	largest := 0.0
	for _, m := range s.Modes() {
		if !m.Bound() {
			largest = max(largest, cmplx.Abs(m.Residue(s.Scene.Element))/math.Abs(imag(m.Omega)))
		}
	}
	advice := ""
	if s.Scene.echoLeads() {
		advice = " Try the phase at the surface."
	}
	switch {
	case !(largest < 1e290):
		return []Notice{warning("Some residues are too large for double precision, " +
			"so the window's split is not given." + advice)}
	case largest > 1e3:
		return []Notice{{Text: "Some modes' terms are far larger than S, and cancel." + advice}}
	}
	return nil
}

func (l Layer) negativeLoss() bool { return imag(l.epsilon()) < 0 }

func hasGain(s Scene) bool {
	return slices.ContainsFunc(s.Layers, Layer.negativeLoss) || s.termsWithGain() != nil
}

// termsWithGain tells of each layer whose own terms are not passive. A fit always is.
func (s Scene) termsWithGain() (notes []Notice) {
	for i, l := range s.Layers {
		if l.Measured() || l.negativeLoss() {
			continue
		}
		if omega, found := l.amplifiesAt(); found {
			notes = append(notes, Notice{Text: fmt.Sprintf("Layer %d's terms are not passive: they give gain near %s. "+
				"Check the signs of strength and skew.", i+1, s.frequencyUnit().FromOmega(omega).Format(3))})
		}
	}
	return notes
}

// tableNotices says how a layer's table was read.
func (l Layer) tableNotices() (notes []Notice) {
	if l.source.table == nil && l.columns != "" {
		return []Notice{{Text: "The columns are not used, since the material is not a file."}}
	}
	if l.source.table == nil {
		return nil
	}
	for _, words := range l.source.table.Warnings {
		notes = append(notes, warning(l.Name+": "+words))
	}
	for _, note := range l.source.table.Notes {
		notes = append(notes, Notice{Text: l.Name + ": " + note})
	}
	return append(notes, l.rowNotices()...)
}

// Notices returns what must be said of a scene, however it is solved. The fits' effect is that on its powers or
// efficiencies across the window. A Solution and Efficiencies say the same, with the effect on their own curves.
func (s Scene) Notices() []Notice { return s.sharesNotices(context.Background(), nil) }

func (s Scene) sharesNotices(ctx context.Context, omegas []float64) []Notice {
	g := s.sharesGauge()
	return slices.Concat(s.fitNotice(ctx, g, s.measureEffect(ctx, g, omegas)), s.strayLosses(nil), s.ownNotices())
}

func (s Scene) ownNotices() (notes []Notice) {
	for _, reading := range s.readings {
		notes = append(notes, Notice{Text: reading})
	}
	for _, m := range s.outOfRange() {
		words := fmt.Sprintf("The window is outside the range in which %s holds, %s to %s nm.",
			m.Name, text.Exact(m.From), text.Exact(m.To))
		for _, name := range m.Kin {
			kin, _ := findMaterial(name) // A test holds that they all exist.
			if m.Name != s.Ambient.Name && kin.library.Widest().Covers(s.windowBand()) {
				words += " " + name + " covers it."
				break
			}
		}
		notes = append(notes, warning(words))
	}
	for _, l := range s.materials() {
		for _, note := range l.tableNotices() {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	if s.Geometry.rules.notices != nil {
		notes = append(notes, s.Geometry.rules.notices(&s)...)
	}
	notes = slices.Concat(notes, s.termsWithGain(), s.loneRepeats(), s.dataNotices())
	if slices.ContainsFunc(s.Layers, Layer.negativeLoss) {
		notes = append(notes, Notice{Text: "A negative k means gain here (time factor exp(-iωt)). " +
			"For absorption write n + ik."})
	}
	return notes
}
