package physics

import (
	"context"
	"errors"
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/drude"
	"qcmt/physics/internal/layered"
	"qcmt/physics/internal/meromorphic"
	"qcmt/physics/internal/series"
	"qcmt/physics/material"
)

// takeSeries fills in the expansion from the roots of a layered body's denominators.
func (e *Expansion) takeSeries(ctx context.Context, warm *Expansion) error {
	problem, err := e.problem()
	if err != nil || e.Basis != Complete {
		return err
	}
	if warm != nil && !warm.Covered {
		problem.Warm, problem.WarmPoles = &warm.series, warm.polesOf
	}
	s := series.Solve(ctx, problem)
	if err := ctx.Err(); err != nil {
		return err
	}
	e.take(s)
	return nil
}

func (e *Expansion) take(s *series.Solution) {
	body := s.Body.(*seriesBody)
	e.drive, e.Gathering = body.Drive, s.Surveys[len(s.Surveys)-1].Singular
	e.Verified, e.WindowVerified, e.Estimate, e.Converged = s.Verified, s.WindowVerified, s.Estimate, s.Converged
	e.Unreachable, e.Deferred, e.Crowded, e.Tapered = s.Unreachable, s.Deferred, s.Crowded, s.Taper != nil
	e.Obstacle = Obstacle(s.Obstacle)
	e.Modes, e.unkept, e.series = modesOf(s.Kept), modesOf(s.Unkept), *s
	e.series.Kept, e.series.Unkept, e.series.Body, e.series.Whole = nil, nil, nil, nil
	if s.Whole == nil {
		e.listWindow()
		e.polishWindow()
		return
	}
	core := body.Traits()
	e.From, e.To, e.Covered = core.From, core.To, true
	e.takeWindowOf(s.Whole)
	e.listWindow()
}

// problem states what is asked of the series, or says why the body has none.
func (e *Expansion) problem() (series.Problem, error) {
	o, spans := e.options, 0
	p := series.Problem{Channels: e.Channels, Enters: e.enters, Low: o.Low, High: o.High, Tolerance: o.Tolerance,
		Relative: o.Relative, Modes: o.Modes, WindowFirst: o.WindowFirst, WindowOnly: o.WindowOnly}
	p.Body = func(binding, detuning float64, c series.Covers) series.Body {
		change := Adaptation{Binding: binding, Detuning: detuning, FrontCover: c.Front, BackCover: c.Back}
		return &seriesBody{Body: e.adapted(change), expansion: e}
	}
	_, adaptable := e.given.(Adaptable)
	p.Coverable = adaptable
	damped := func(term material.Oscillator) bool { return term.Damping != 0 || term.Skew != 0 }
	for _, family := range e.given.Families() {
		shape := family.Shape()
		p.Detunable, spans = p.Detunable || adaptable && shape.Twins, spans+len(shape.Spans)
		for _, span := range shape.Spans {
			if err := span.Material.CheckWindow(o.Low, o.High); err != nil {
				return p, err
			}
			terms := span.Material.Oscillators
			p.Bindable = p.Bindable || adaptable && slices.ContainsFunc(terms, drude.Free)
			e.lossless = e.lossless && imag(span.Material.Epsilon) == 0 && !slices.ContainsFunc(terms, damped)
		}
	}
	if e.Basis == Complete && spans == 0 {
		return p, errors.New("the body has nowhere to look for modes: " +
			"give a Family a Shape with Spans, make it a Source, or give it the Basis Transparent")
	}
	if body, ok := e.given.(Splittable); ok && e.Lead != 0 && !o.TotalOnly {
		if _, _, exists := body.LimitBackground(Element{}); exists {
			p.Lead = e.Lead
		}
	}
	p.Lossless = e.lossless
	return p, nil
}

// adapted returns the body with a further change. The given one has already been adapted to the window.
func (e *Expansion) adapted(change Adaptation) Body {
	if change == (Adaptation{}) {
		return e.given
	}
	change.Low, change.High = e.options.Low, e.options.High
	return e.given.(Adaptable).Adapted(change)
}

func (e *Expansion) polesOf(family int) (poles []complex128) {
	for i := range e.Modes {
		if e.Modes[i].Family == family {
			poles = append(poles, e.Modes[i].Omega)
		}
	}
	return poles
}

func modesOf(terms []series.Term) []Mode {
	modes := slices.Grow([]Mode(nil), len(terms))[:len(terms)]
	for i := range terms {
		m, t := &modes[i], &terms[i]
		*m = t.Mode.(*seriesMode).Mode
		m.rank, m.weight, m.inWindow = t.Rank, t.Weight, t.InWindow
	}
	return modes
}

func (s Shape) survey(log func(omega complex128) complex128, tolerance float64) *layered.Survey {
	spans := make([]layered.Span, len(s.Spans))
	for j, span := range s.Spans {
		spans[j] = layered.Span(span)
	}
	return layered.NewSurvey(layered.Shape{Spans: spans, Mirror: s.Mirror, Radial: s.Radial, Cut: s.Cut,
		Outlier: s.Outlier, Misfit: s.Misfit}, log, tolerance)
}

func survey(family Family, tolerance float64) *layered.Survey {
	return family.Shape().survey(family.LogDenominator, tolerance)
}

// seriesBody gives the series its terms, by Eq. 33.
type seriesBody struct {
	Body
	expansion *Expansion
	families  []Family
	omegas    []complex128 // of the probes
	drives    []Drive
}

func (b *seriesBody) Surveys(tolerance float64) (surveys []*layered.Survey) {
	b.families = b.Families()
	for i, family := range b.families {
		if s := survey(family, tolerance); len(s.Spans) > 0 {
			s.Family, surveys = i, append(surveys, s)
		}
	}
	return surveys
}

func (b *seriesBody) Probe(x float64) (p series.Probe) {
	e, omega := b.expansion, complex(x, 0)
	drive := b.Drive(omega)
	b.omegas, b.drives = append(b.omegas, omega), append(b.drives, drive)
	background, born := drive.Background(), drive.Born()
	prompt := e.sum(born, drive.Static(AtPole))
	for c := range e.Channels {
		p.Background = append(p.Background, background[c][:e.Channels]...)
		p.Prompt = append(p.Prompt, prompt[c][:e.Channels]...)
		p.PromptNorms[c], p.Loss[c] = prompt[c].Norm(), background.loss(c)
	}
	if p.Born = born[0].Norm(); e.options.Beside != nil {
		p.Negligible = e.options.Relative / 2 * e.options.Beside.leastPart(omega)
	}
	return p
}

// leastPart returns the smaller of the amplitudes that one channel scatters and absorbs.
func (e *Expansion) leastPart(omega complex128) float64 {
	s, known := e.series.Probed[real(omega)]
	if !known {
		s = e.Scatter(omega)[0][0]
	}
	if e.lossless {
		return cx.Abs(s - 1)
	}
	return min(cx.Abs(s-1), math.Abs(1-cx.Abs(s)))
}

func (b *seriesBody) Mode(pole series.Pole, readings []complex128) series.Mode {
	m, n := &seriesMode{oneWay: b.expansion.OneWay}, b.expansion.Channels
	m.normalise(b.families[pole.Family], Pole(pole))
	var added Matrix
	for probe, k := 0, 0; k < len(readings); probe++ {
		m.radiate(&added, 1, b.drives[probe], AtPole, b.omegas[probe], n)
		for out := range n {
			for in := range n {
				readings[k], added[out][in], k = added[out][in], 0, k+1
			}
		}
	}
	return m
}

type seriesMode struct {
	Mode
	oneWay bool
}

func (m *seriesMode) Fraction() meromorphic.Fraction { return m.fraction(Element{}) }
func (m *seriesMode) Cancels(other series.Mode) bool { return m.cancels(&other.(*seriesMode).Mode) }

func (m *seriesMode) NearPeak() float64 {
	if m.oneWay {
		return m.D.Norm() * m.D.Norm() / (4 * math.Abs(imag(m.Omega))) // At the front port K = D/4.
	}
	return m.Peak()
}

func (m *seriesMode) Shift() float64 {
	if wave, ok := m.wave.(Approximate); ok {
		return wave.Shift()
	}
	return 0
}
