package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/model/units"
	"qcmt/physics"
	"qcmt/ui/internal/study"
)

func in(unit units.Unit, omegas []float64) []float64 {
	return collect(omegas, func(omega float64) float64 { return unit.FromOmega(omega).Value })
}

// frequencyUnits adds the wavelength and the energy, if the scene has units.
func (t *Table) frequencyUnits(s model.Scene, omegas []float64) {
	if s.HasUnits() {
		t.Real("wavelength_nm", in(units.Nanometre, omegas))
		t.Real("energy_ev", in(units.ElectronVolt, omegas))
	}
}

// complexUnits does the same for complex frequencies.
func (t *Table) complexUnits(s model.Scene, omegas []complex128) {
	if s.HasUnits() {
		eV := complex(units.ElectronVolt.FromOmega(1).Value, 0)
		t.Real("wavelength_nm", collect(omegas, func(z complex128) float64 {
			return units.Nanometre.FromOmega(real(z)).Value
		}))
		t.Complex("energy_ev", collect(omegas, func(z complex128) complex128 { return z * eV }))
	}
}

// poleUnits adds the energy's lifetime too.
func (t *Table) poleUnits(s model.Scene, poles []complex128) {
	t.complexUnits(s, poles)
	if s.HasUnits() {
		t.Real("lifetime_fs", collect(poles, func(z complex128) float64 {
			return units.Femtoseconds * study.Lifetime(z)
		}))
	}
}

// Modes lists some of a solution's modes. Only those in the window have a number.
func Modes(s *study.Solution, modes []*physics.Mode) *Table {
	t := Poles(s.Scene, collect(modes, func(m *physics.Mode) complex128 { return m.Omega }),
		collect(modes, func(m *physics.Mode) complex128 { return m.Residue(s.Scene.Element) }))
	numbers := map[*physics.Mode]float64{}
	for i, m := range s.Modes() {
		numbers[m] = float64(i + 1)
	}
	t.columns[0].numbers = collect(modes, func(m *physics.Mode) float64 { return cmp.Or(numbers[m], math.NaN()) })
	t.kinds(collect(modes, func(m *physics.Mode) string {
		if m.Continuum() && s.Expansion.Level > 0 {
			return "stand-in"
		} else if m.Continuum() {
			return "continuum"
		}
		return kindOf(m.Omega)
	}))
	t.Real("gamma_rad", collect(modes, func(m *physics.Mode) float64 { radiated, _ := m.Rates(); return radiated }))
	t.Real("gamma_abs", collect(modes, func(m *physics.Mode) float64 { _, absorbed := m.Rates(); return absorbed }))
	t.Real("strength", collect(modes, (*physics.Mode).Peak))
	return t
}

const plainKind = "mode"

func kindOf(pole complex128) string {
	if imag(pole) > 0 {
		return "growing"
	} else if imag(pole) == 0 {
		return "bound"
	}
	return plainKind
}

// kinds adds a column that says what each pole is, unless all are plain modes.
func (t *Table) kinds(kinds []string) {
	if slices.ContainsFunc(kinds, func(kind string) bool { return kind != plainKind }) {
		t.Text("kind", kinds)
	}
}

// quality is a pole's Q. One that grows has none.
func quality(pole complex128) float64 { return math.Abs(real(pole)) * study.Lifetime(pole) }

// Spectrum lists every curve.
func Spectrum(s model.Scene, c *model.Curves) *Table {
	var t Table
	t.Real("omega", c.Omega)
	for _, curve := range []struct {
		name   string
		values []complex128
	}{
		{"exact", c.Exact}, {"qcmt", c.Total}, {"resonant", c.Resonant}, {"background", c.Background}, {"born", c.Born},
		{"pole", c.PoleExpansion}, {"cmt1", c.CMT1}, {"cmt2", c.CMT2}, {"static", c.Static},
	} {
		t.Complex(curve.name, curve.values)
	}
	t.frequencyUnits(s, c.Omega)
	t.Complex("local", c.Local)
	t.Complex("rest", c.Rest)
	t.Complex("cmt3", c.CMT3)
	return &t
}

// Efficiencies lists a sphere's efficiencies, or a stack's R, T and A.
func Efficiencies(s model.Scene, q *model.Efficiencies) *Table {
	var t Table
	t.efficiencies(s, q)
	return &t
}

func (t *Table) efficiencies(s model.Scene, q *model.Efficiencies) {
	t.Real("omega", q.Omega)
	for k, name := range s.Geometry.Efficiencies {
		t.Real(shareKey(name)+"_exact", q.Exact[k])
		t.Real(shareKey(name)+"_qcmt", q.QCMT[k])
	}
	t.frequencyUnits(s, q.Omega)
}

func shareKey(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

// Parts adds a column for each part of the efficiencies.
func (t *Table) Parts(s model.Scene, parts []model.Part) {
	for _, part := range parts {
		t.Real(shareKey(s.Geometry.Efficiencies[part.Of])+"_"+part.Key, part.Values)
	}
}

// Formulas are those that Convergence lists, in order.
var Formulas = []physics.Formula{physics.Simplified, physics.Green, physics.Overlap, physics.Yan, physics.PoleSum,
	physics.Tapered}

// Convergence lists the errors of the Formulas.
func Convergence(c model.Convergence) *Table {
	var t Table
	t.Real("modes", collect(c.Counts, func(n int) float64 { return float64(n) }))
	for k, name := range []string{"simplified", "green", "overlap", "yan", "pole", "tapered"} {
		t.Real(name, c.Errors[k])
	}
	return &t
}

// Validity lists the verdict on each window mode.
func Validity(s *study.Solution, verdicts []study.Verdict) *Table {
	var t Table
	t.Real("mode", collect(s.Window, func(m study.Mode) float64 { return float64(m.Number) }))
	t.Complex("omega", collect(s.Window, func(m study.Mode) complex128 { return m.Omega }))
	t.Real("q", collect(s.Window, func(m study.Mode) float64 { return quality(m.Omega) }))
	t.Real("born", collect(verdicts, func(v study.Verdict) float64 { return v.Born }))
	t.Real("drift", collect(verdicts, func(v study.Verdict) float64 { return v.Drift }))
	t.Real("cmt_error", collect(verdicts, func(v study.Verdict) float64 { return v.Error }))
	t.Real("overlap", collect(verdicts, func(v study.Verdict) float64 { return v.Overlap }))
	t.Real("reciprocity", collect(verdicts, func(v study.Verdict) float64 { return v.Reciprocity }))
	t.Real("energy", collect(verdicts, func(v study.Verdict) float64 { return v.Energy }))
	t.Real("reversal", collect(verdicts, func(v study.Verdict) float64 { return v.Reversal }))
	t.Text("verdict", collect(verdicts, func(v study.Verdict) string { return v.Words }))
	t.Real("cmt3_error", collect(verdicts, func(v study.Verdict) float64 { return v.Textbook }))
	t.Text("cmt3_verdict", collect(verdicts, func(v study.Verdict) string { return v.TextbookWords }))
	return &t
}

// Positions starts a table of fields.
func Positions(s model.Scene, positions []float64) *Table {
	var t Table
	t.Real("position", positions)
	if s.HasUnits() {
		t.Real("position_nm", collect(positions, func(x float64) float64 {
			return units.Nanometre.FromLength(x).Value
		}))
	}
	return &t
}

// Profile adds a normalised mode's electric field, along the interfaces and across them.
func (t *Table) Profile(m study.Mode, positions []float64) {
	profile := m.Profile(positions)
	t.Complex("field", collect(profile, func(f physics.Field) complex128 { return f.Along }))
	t.Complex("across", collect(profile, func(f physics.Field) complex128 { return f.Across }))
}

// Driven lists the driven field, exact and from the modes.
func Driven(s model.Scene, d *study.Driven, positions []float64) *Table {
	t := Positions(s, positions)
	t.Complex("exact", d.Exact)
	t.Complex("qcmt", d.QCMT)
	return t
}

// Pulse lists the waves in time.
func Pulse(s model.Scene, r *study.Response) *Table {
	var t Table
	t.Real("t", r.Times)
	t.Complex("input", r.Input)
	t.Complex("exact", r.Exact)
	t.Complex("qcmt", r.QCMT)
	t.Complex("cmt1", r.CMT1)
	t.Complex("cmt2", r.CMT2)
	if s.HasUnits() {
		t.Real("t_fs", collect(r.Times, func(time float64) float64 { return time * units.Femtoseconds }))
	}
	t.Complex("cmt3", r.CMT3)
	return &t
}

// Sweep lists the window's poles at each value reached, or only the strong ones.
func Sweep(w *study.Sweep, strong bool) *Table {
	var values, tracks []float64
	var poles, residues []complex128
	for _, stop := range w.Stops {
		for _, pole := range stop.Poles {
			if !strong || !pole.Weak {
				values, tracks = append(values, stop.Value), append(tracks, float64(pole.Track))
				poles, residues = append(poles, pole.Omega), append(residues, pole.Residue)
			}
		}
	}
	var t Table
	t.Real("value", values)
	t.Real("track", tracks)
	t.Complex("omega", poles)
	t.poleUnits(w.Scene, poles)
	t.Real("q", collect(poles, quality))
	t.Complex("residue", residues)
	t.kinds(collect(poles, kindOf))
	return &t
}

// Scan lists the response at each value reached. The efficiencies' columns follow, if it has read them.
func Scan(c *study.Scan) *Table {
	var t Table
	t.Real("value", collect(c.Readings, func(r study.Reading) float64 { return r.Value }))
	add := func(which display.Model) {
		t.Complex(display.ModelNames[which], collect(c.Readings, func(r study.Reading) complex128 {
			return r.S[which]
		}))
	}
	for which := range display.CMT3 {
		add(which)
	}
	q := model.Efficiencies{Omega: slices.Repeat([]float64{c.Omega}, len(c.Readings))}
	for k := range q.Exact {
		q.Exact[k] = collect(c.Readings, func(r study.Reading) float64 { return r.Exact[k] })
		q.QCMT[k] = collect(c.Readings, func(r study.Reading) float64 { return r.QCMT[k] })
	}
	if c.WithEfficiencies {
		t.efficiencies(c.Scene, &q)
	} else {
		t.Real("omega", q.Omega)
		t.frequencyUnits(c.Scene, q.Omega)
	}
	add(display.CMT3)
	return &t
}

// Optics lists n and k of some materials across the window, numbered in their order.
func Optics(s model.Scene, all []model.Optics) *Table {
	const points = 401
	var t Table
	omegas := s.Frequencies(points)
	t.Real("omega", omegas)
	t.frequencyUnits(s, omegas)
	for i, o := range all {
		t.Real(fmt.Sprint("n", i+1), collect(omegas, func(omega float64) float64 { return real(o.Index(omega)) }))
		t.Real(fmt.Sprint("k", i+1), collect(omegas, func(omega float64) float64 { return imag(o.Index(omega)) }))
	}
	return &t
}
