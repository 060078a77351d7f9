package model

// This file says what the fits to measured materials do to a result.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"qcmt/internal/cx"
	"qcmt/internal/text"
	"qcmt/physics"
)

// negligible is the share of a warning's limit below which nothing is said.
const negligible = 0.05

// inWindow is the most frequencies at which an effect is measured across a window, as it is at each keystroke.
const inWindow = 128

// FitEffect is the largest change that the fits make in one quantity of a result.
type FitEffect struct {
	// Brief is like "R ±0.04".
	Brief string
	// Severity is the change as a share of what makes it a warning.
	Severity float64
}

// measureEffect finds the fits' effect on a gauge's quantities at some frequencies. If there are none, it looks across
// the window.
func (s Scene) measureEffect(ctx context.Context, g gauge, omegas []float64) effect {
	const ofTables, ofLibrary = 512, 40 // probes: the library's errors are smooth, and each costs more
	materials := s.fittedMaterials()
	if materials == nil {
		return effect{}
	}
	if omegas == nil {
		omegas = s.probes(ctx, g, materials, s.surveyed(materials), s.Cost().Points(inWindow))
	}
	count := ofLibrary
	if slices.ContainsFunc(materials, func(f fitted) bool { return f.table != nil }) {
		count = ofTables
	}
	omegas = s.probes(ctx, g, materials, omegas, s.Cost().probes(count))
	if len(omegas) == 0 {
		return effect{}
	}
	return s.effectOf(ctx, g, materials, omegas)
}

// fitNotice states an effect, unless it is negligible.
func (s Scene) fitNotice(ctx context.Context, g gauge, e effect) []Notice {
	if e.share < negligible {
		return nil
	}
	size := func(k int) string {
		if g.relative {
			return percent(e.sizes[k])
		}
		return text.Number(e.sizes[k], 2)
	}
	named := e.worst
	if e.sizes[0] >= negligible*g.limits[0] {
		named = 0 // It is the one that is shown first.
	}
	changes := g.names[named] + " by up to " + size(named)
	if named != e.worst {
		changes += ", and " + g.names[e.worst] + " by " + size(e.worst)
	}
	blamed := culprits(s.fittedMaterials(), func(f fitted) float64 {
		return s.effectOf(ctx, g, []fitted{f}, []float64{e.omega}).sizes[e.worst]
	})
	return effectNotice(blamed, "change", changes, FitEffect{g.names[e.worst] + " ±" + size(e.worst), e.share})
}

func percent(share float64) string { return text.Number(text.Round(100*share, 2), 6) + "%" }

// culprits returns the materials that have much of an effect, the worst first.
func culprits(materials []fitted, effect func(fitted) float64) []fitted {
	const much, most = 0.25, 2
	if len(materials) == 1 {
		return materials
	}
	sizes := map[fitted]float64{}
	for _, f := range materials {
		sizes[f] = effect(f)
	}
	materials = slices.Clone(materials)
	slices.SortStableFunc(materials, func(a, b fitted) int { return cmp.Compare(sizes[b], sizes[a]) })
	least := much * sizes[materials[0]]
	return slices.DeleteFunc(materials[:most], func(f fitted) bool { return sizes[f] < least })
}

// effectNotice words an effect. That of a library's fit is an estimate, and "may" be so large.
func effectNotice(blamed []fitted, verb, changes string, e FitEffect) []Notice {
	var names []string
	for _, f := range blamed {
		names = append(names, f.name)
	}
	subject := "The fit to "
	if len(blamed) > 1 {
		subject = "The fits to "
	}
	switch {
	case slices.ContainsFunc(blamed, func(f fitted) bool { return f.table == nil }):
		verb = "may " + verb
	case len(blamed) == 1:
		verb += "s"
	}
	words := subject + strings.Join(names, " and ") + " " + verb + " " + changes + "."
	return []Notice{{Text: words, Warning: e.Severity > 1, Kind: FitError, Effect: e}}
}

// fitNotice is the effect on the scene's element of S, at some curves' frequencies or else across the window.
func (s *Solution) fitNotice(ctx context.Context, shown []*Curves) []Notice {
	if s.Expansion.Draft { // Its body is too slow to probe between two keys.
		return nil
	}
	var omegas []float64
	for _, c := range shown {
		omegas = append(omegas, c.Omega...)
	}
	g := s.Scene.elementGauge()
	if omegas == nil {
		return s.Scene.fitNotice(ctx, g, s.effectInWindow(ctx))
	}
	slices.Sort(omegas)
	return s.Scene.fitNotice(ctx, g, s.Scene.measureEffect(ctx, g, omegas))
}

// effectInWindow is measured once.
func (s *Solution) effectInWindow(ctx context.Context) (e effect) {
	if known := s.windowEffect.Load(); known != nil {
		return *known
	}
	if materials := s.Scene.fittedMaterials(); materials != nil {
		g, omegas := s.Scene.elementGauge(), physics.Refined(s.Scene.surveyed(materials), s.Modes())
		e = s.Scene.measureEffect(ctx, g, s.Scene.probes(ctx, g, materials, omegas, s.Scene.Cost().Points(inWindow)))
	}
	if ctx.Err() == nil {
		s.windowEffect.Store(&e)
	}
	return e
}

// FitOnElement says how far the fits change the scene's element of S across the window, or only its power.
func (s *Solution) FitOnElement(ctx context.Context, onlyPower bool) []Notice {
	g, e := s.Scene.elementGauge(), s.effectInWindow(ctx)
	if onlyPower {
		e.sizes[0], e.worst, e.share = 0, 1, e.sizes[1]/g.limits[1]
	}
	return s.Scene.fitNotice(ctx, g, e)
}

// FitOnModes says how far the fits move the window's strongest poles. It stands in for the Notices of the kind
// FitError, where the result is the poles and no curve.
func (s *Solution) FitOnModes() []Notice {
	modes := slices.Clone(s.Modes())
	slices.SortStableFunc(modes, func(a, b *physics.Mode) int { return cmp.Compare(b.Peak(), a.Peak()) })
	var poles []complex128
	for _, m := range modes {
		if !m.Continuum() {
			poles = append(poles, m.Omega)
		}
	}
	return s.Scene.rootNotice("the main poles", poles, func(z complex128) complex128 { return 1 / z })
}

// FitOnZeros is FitOnModes for zeros of the scene's element.
func (s Scene) FitOnZeros(zeros []complex128) []Notice {
	zeros = slices.Clone(zeros)
	slices.SortStableFunc(zeros, func(a, b complex128) int { return cmp.Compare(math.Abs(imag(a)), math.Abs(imag(b))) })
	return s.rootNotice("the main zeros", zeros, func(z complex128) complex128 { return z })
}

// rootNotice states how far the fits move the first few roots of a function of S.
func (s Scene) rootNotice(what string, roots []complex128, of func(complex128) complex128) []Notice {
	const most, frequencyLimit, widthLimit = 6, 0.005, 0.1
	const broadest, narrowest = 0.5, 1e-9 // |Im ω|/Re ω; the data say nothing of the one, and rounding hides the other
	materials := s.fittedMaterials()
	roots = slices.DeleteFunc(roots, func(z complex128) bool {
		return !(math.Abs(imag(z)) < broadest*real(z) && math.Abs(imag(z)) > narrowest*real(z))
	})
	roots = roots[:min(len(roots), most)]
	moves := func(materials ...fitted) (frequency, width, severity float64) {
		for _, root := range roots {
			re, im := s.rootShift(materials, root, of)
			frequency, width = max(frequency, re/real(root)), max(width, im/math.Abs(imag(root)))
			// A move by part of a linewidth is worth a note.
			severity = max(severity, min(re/math.Abs(2*imag(root)), 1))
		}
		return frequency, width, max(severity, frequency/frequencyLimit, width/widthLimit)
	}
	if materials == nil {
		return nil
	}
	frequency, width, severity := moves(materials...)
	if !(severity >= negligible) {
		return nil
	}
	blamed := culprits(materials, func(f fitted) float64 {
		_, _, own := moves(f)
		return own
	})
	changes := fmt.Sprintf("%s by up to %s in Re ω, and %s in Im ω", what, percent(frequency), percent(width))
	return effectNotice(blamed, "move", changes, FitEffect{"Im ω ±" + percent(width), severity})
}

// rootShift returns the sizes of both parts of a root's shift, to first order: Δω = −Δε·(∂f/∂ε)/(∂f/∂ω).
// Data have no value at a complex frequency, so Δε is that at its real part.
func (s Scene) rootShift(materials []fitted, root complex128, of func(complex128) complex128) (re, im float64) {
	step := min(1e-6, 1e-3*math.Abs(imag(root))/real(root)) // relative, and well within the root's width
	h := complex(step*real(root), 0)
	f := func(s *Scene, omega complex128) complex128 {
		body, err := s.Scatterer()
		if err != nil {
			return cmplx.NaN()
		}
		return of(s.Element.Of(body.Exact(omega)))
	}
	beside := f(&s, root+h) // At a pole itself S may overflow.
	slope := (f(&s, root+2*h) - beside) / h
	for _, group := range departures(materials) {
		var sumRe, sumIm float64
		for _, d := range group {
			var shift complex128
			for _, m := range d.materials {
				index := m.fit.Index(real(root))
				other, nudge := d.index(m, index, real(root)), complex(step*cmplx.Abs(index*index), 0)
				nudged, layers := s.madeOf(m)
				for _, l := range layers[m.fit] {
					l.Constant += nudge
				}
				shift -= (other*other - index*index) * (f(nudged, root+h) - beside) / nudge / slope
			}
			if cx.Finite(shift) {
				sumRe, sumIm = math.Hypot(sumRe, real(shift)), math.Hypot(sumIm, imag(shift))
			}
		}
		re, im = re+sumRe, im+sumIm
	}
	return re, im
}

// rowNotices tells of each fit that has more numbers than its table's rows give.
func (l Layer) rowNotices() []Notice {
	if l.source.table == nil || l.source.fit == nil {
		return nil
	}
	rows, isShort := l.source.fit.Shortage(l.source.table.Constants)
	if !isShort {
		return nil
	}
	words := fmt.Sprintf("%s has %s from %s, too few for the fit's %s: between rows the index is a guess.",
		l.Name, text.Count(rows, "row"), l.source.fit.Band, text.Count(len(l.source.fit.Terms), "term"))
	return []Notice{{Text: words}}
}
