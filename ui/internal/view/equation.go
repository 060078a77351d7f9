package view

import (
	"fmt"
	"math/cmplx"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// term is a symbol of an equation with its value, after the sign that joins it on.
func term(sign, symbol string, ink figure.Ink, value complex128) figure.Span {
	return figure.Span{Text: fmt.Sprintf("%s%s [%s] ", sign, symbol, briefComplex(value)), Ink: ink}
}

func subscript(m study.Mode) string { return subscripts.Replace(fmt.Sprint(m.Label)) }

// state sets the equations, and says where they are evaluated.
func (d *drawing) state(where string, equations ...figure.Line) {
	if d.State.Equation {
		d.Equation = Equation{where, equations}
	}
}

func (d *drawing) stateAtFocus(equations ...figure.Line) {
	d.state(d.ruler.Format(d.focusFrequency(), Digits(d.scene)), equations...)
}

func (d *drawing) splitEquation(at *study.Curves) {
	if at.Total == nil {
		return
	}
	resonances, background := at.Parts()
	split := figure.Line{term("", d.element(), figure.QCMT, at.Total[0]),
		term("= ", splitWords[at.Split].background, figure.Background, background[0])}
	rest := resonances[0]
	if m := d.Picked; m.ID != 0 && d.State.Switches.On(m.ID) {
		own := d.term(m, at.Omega)[0]
		split, rest = append(split, term("+ ", fmt.Sprintf("Res/(ω-ω%s)", subscript(m)), Ink(m), own)), rest-own
	}
	d.stateAtFocus(append(split, term("+ ", "Σ other modes", figure.Resonant, rest)), d.overlapTerms(at))
}

// overlapTerms is the paper's equation for S.
func (d *drawing) overlapTerms(at *study.Curves) figure.Line {
	bare := d.scene.Element.Of(d.Solution.Body.Drive(complex(at.Omega[0], 0)).Background())
	return figure.Line{
		{Text: d.element() + " ", Ink: figure.QCMT},
		term("= ", "S_bg", figure.Plain, bare), term("+ ", "Born", figure.Born, at.Born[0]),
		term("+ ", "static", figure.Static, at.Static[0]),
		term("- ", "iK(Ω-ω)⁻¹Dᵀ", figure.Resonant, bare+at.Born[0]+at.Static[0]-at.Total[0]),
	}
}

func (d *drawing) overlapEquation(at *study.Curves) {
	if at.Total != nil {
		line := d.overlapTerms(at)
		line[0] = term("", d.element(), figure.QCMT, at.Total[0])
		d.stateAtFocus(line)
	}
}

func (d *drawing) modelEquations(at *study.Curves) {
	if at.Total == nil {
		return
	}
	line := func(formula string, ink figure.Ink, value complex128) figure.Line {
		return figure.Say(ink, formula+" ["+briefComplex(value)+"]")
	}
	if d.State.Model == display.CMT3 && at.CMT3 != nil {
		d.stateAtFocus(line("CMT₃  e^(iτ(ω-ω₀)) [C - iK(Ω-ω)⁻¹Dᵀ], C and τ fitted", figure.CMT3, at.CMT3[0]))
		return
	}
	d.stateAtFocus(
		line("QCMT  S_bg + Born + static - iK(ω)(Ω-ω)⁻¹Dᵀ(ω)", figure.QCMT, at.Total[0]),
		line("CMT₁  C - iK(Ω-ω)⁻¹Kᵀ, with K constant", figure.CMT1, at.CMT1[0]),
		line("CMT₂  (1 + iM/2)(1 - iM/2)⁻¹C, M = K(Ω′-ω)⁻¹K†", figure.CMT2, at.CMT2[0]))
}

func (d *drawing) fieldEquation(omega float64, driven *study.Driven) {
	if m := d.Picked; m.ID != 0 && len(driven.Amplitudes) > 0 {
		a := driven.Amplitudes[m.Number-1]
		d.stateAtFocus(figure.Line{
			{Text: "E = incident + static + Σ aψ;  ", Ink: figure.QCMT},
			term("", "a"+subscript(m), Ink(m), a),
			term("= ", "D(ω)", figure.Background, a*1i*(m.Omega-complex(omega, 0))),
			{Text: "/ i(ω" + subscript(m) + "-ω)"},
		})
	}
}

func (d *drawing) timeEquations(r *response, now int) {
	if r.QCMT == nil {
		return
	}
	m := d.Picked
	kernels := r.kernelsOf(m)
	d.state("t "+d.ruler.Time(r.Times[now]).Format(3),
		figure.Line{{Text: "da/dt "}, term("= ", "-iω"+subscript(m)+" a", Ink(m), -1i*m.Omega*r.amplitude(m)[now]),
			term("+ ", "D∗in", figure.Background, kernels[0][now])},
		figure.Line{term("", "out", figure.QCMT, r.QCMT[now]), term("= ", "E∗in", figure.Born, kernels[2][now]),
			term("+ ", "S_bg∗in + Σ K∗a", figure.Other, r.QCMT[now]-kernels[2][now])})
}

func (d *drawing) couplingEquation() {
	omega := d.focusFrequency()
	actual, constant := d.Solution.Coupling(d.Picked.Mode, []float64{omega})
	born := d.scene.Element.Of(d.Solution.Body.Drive(complex(omega, 0)).Born())
	d.stateAtFocus(figure.Line{
		{Text: "CMT needs  "}, term("", "|Born|", figure.Born, complex(cmplx.Abs(born), 0)), {Text: "≈ 0  and  "},
		term("", "|K(ω)|", Ink(d.Picked), complex(actual[0], 0)),
		term("≈ ", "√(2γ)", figure.CMT1, complex(constant, 0)),
	})
}

func (d *drawing) poleEquation() {
	if m := d.Picked; m.ID != 0 {
		d.state(fmt.Sprint("mode ", m.Label), figure.Line{
			{Text: d.element() + " ≈ "}, term("", "Res", figure.Resonant, d.ruler.Pole(m.Residue(d.scene.Element))),
			term("/ (ω - ", "ω"+subscript(m), Ink(m), d.ruler.Pole(m.Omega)), {Text: ") near the pole"},
		})
	}
}

func (d *drawing) efficiencyEquation(q *model.Efficiencies) {
	line, balance := figure.Line{}, d.scene.Geometry.Words().Balance
	for k, symbol := range balance[:len(q.Exact)] {
		value := complex(d.interpolated(q.Omega, q.Exact[k]), 0)
		line = append(line, term("", symbol, efficiencyInks[k], value))
	}
	d.stateAtFocus(append(line, figure.Span{Text: balance[len(q.Exact)]}))
}
