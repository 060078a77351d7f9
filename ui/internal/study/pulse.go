package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sort"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/diagnosis"
	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/physics"
	"qcmt/ui/internal/control"
)

// Pulse is a Gaussian pulse and how long to watch it. What is zero takes its default.
type Pulse struct{ Center, Width, Until float64 }

// Filled returns the pulse with its defaults: a pulse whose band is the window, watched for 20 widths.
func (p Pulse) Filled(s model.Scene) Pulse {
	low, high := s.Range()
	p.Center = cmp.Or(p.Center, (low+high)/2)
	p.Width = cmp.Or(p.Width, 8/(high-low))
	p.Until = cmp.Or(p.Until, 20*p.Width)
	return p
}

// Check refuses a filled pulse that is outside the limits.
func (p Pulse) Check(s model.Scene) error {
	_, high := s.Range()
	switch {
	case !(p.Center > 0 && p.Center <= 1e3*high):
		return errors.New("the pulse's centre is out of range; allowed: above 0, " +
			"up to 1000 times the top of the window")
	case !(p.Width*high >= 1e-3 && p.Width*p.Center <= 1e15):
		return errors.New("the pulse's width is out of range; allowed: " +
			"from 0.001/ω at the top of the window to 1e15/ω at its centre")
	case !(p.Until > 0 && p.Until <= (physics.MaxPulseSpan-1000)*p.Width):
		return fmt.Errorf("the record is %s widths long; allowed: above 0, up to %d. Change until, or the width",
			text.Number(p.Until/p.Width, 3), physics.MaxPulseSpan-1000)
	}
	return nil
}

// Response is what a pulse gives. Where QCMT has no basis, the models' waves are nil.
type Response struct {
	Pulse
	Times                          []float64
	Input, Exact, QCMT, CMT1, CMT2 []complex128
	Errors                         model.Errors
	Notices                        []model.Notice

	solution  *Solution
	transform *physics.Transform
}

// Respond sends in a pulse. Its band decides the number of modes, not the window.
func (s *Solution) Respond(ctx context.Context, pulse Pulse, w Switches) (*Response, error) {
	pulse = pulse.Filled(s.Scene)
	if err := pulse.Check(s.Scene); err != nil {
		return nil, err
	}
	input := physics.Pulse{Center: pulse.Center, Width: pulse.Width, From: -6 * pulse.Width, Until: pulse.Until}
	if s.echoLeads() {
		// The echo from the near surface leads a wave that is timed at the centre.
		input.From -= min(2*s.Scene.Size()*s.Scene.Ambient.Index, 900*pulse.Width)
	}
	low, high := input.Band()
	e, notices, err := s.reaching(ctx, low, high)
	if err != nil {
		return nil, err
	}
	t, err := physics.NewTransform(e, input)
	if err != nil {
		return nil, err
	}
	el := s.Scene.Element
	r := &Response{Pulse: pulse, Times: t.Times, Notices: notices, solution: s, transform: t}
	const reach = 3 // over τ; there the pulse's spectrum has fallen to 1%
	r.Notices = append(r.Notices, s.Scene.BeyondFits(pulse.Center-reach/pulse.Width, pulse.Center+reach/pulse.Width)...)
	for _, time := range t.Times {
		r.Input = append(r.Input, input.At(time))
	}
	r.Exact = t.Of(unless(ctx, func(omega complex128) complex128 { return el.Of(s.Body.Exact(omega)) }))
	if !e.Causal {
		r.Notices = append(r.Notices, model.Notice{Text: "This scene is not causal, " +
			"so some output may precede the pulse, and a long ring-down wraps around."})
	}
	if diagnosis.HasWindow(s.Expansion) {
		cmt := s.cmt(w)
		r.CMT1 = t.Of(unless(ctx, func(omega complex128) complex128 { return cmt.First(el, omega) }))
		r.CMT2 = t.Of(unless(ctx, func(omega complex128) complex128 { return cmt.Second(el, omega) }))
	}
	if e.Usable() {
		if err := r.addQCMT(ctx, e, w); err != nil {
			return nil, err
		}
	}
	r.Errors = errorsOf(r.Exact, r.QCMT, r.CMT1, r.CMT2)
	return r, ctx.Err()
}

// pulseTails is about the error from the pulse's spectrum beyond its band, where the sum need not hold.
const pulseTails = 1e-3

func (r *Response) addQCMT(ctx context.Context, e *physics.Expansion, w Switches) (err error) {
	s, t := r.solution, r.transform
	r.QCMT, err = e.Outgoing(ctx, t, s.Scene.Element)
	if err != nil {
		return err
	}
	if miss := sample.Distance(r.QCMT, r.Exact); !(miss < max(pulseTails, diagnosis.Slack*s.Scene.Tolerance)) {
		r.Notices = append(r.Notices, warning(fmt.Sprintf("QCMT's outgoing wave has not converged (error about "+
			"%s). %s", text.Number(miss, 1), diagnosis.Cure(e, s.Scene.Modes))))
	}
	if !w.Any() {
		return nil
	}
	overview, err := s.Overview(ctx)
	if err != nil {
		return err
	}
	split := ChooseSplit(overview, control.Split(s.Scene))
	if w.Only && split == display.AllModes {
		cmplxs.Sub(r.QCMT, s.Expansion.Ringdown(t, s.Scene.Element, r.QCMT))
		cmplxs.Add(r.QCMT, t.Of(unless(ctx, s.terms(s.listedModes(w), Switches{}))))
	}
	cmplxs.Sub(r.QCMT, t.Of(unless(ctx, s.terms(s.leftOut(w, split), w))))
	return nil
}

// unless makes a response free once the context has ended.
func unless(ctx context.Context, f func(complex128) complex128) func(complex128) complex128 {
	return func(omega complex128) complex128 {
		if ctx.Err() != nil {
			return 0
		}
		return f(omega)
	}
}

// terms returns the sum of some modes' terms, and of Born and static if they are switched off.
func (s *Solution) terms(modes []*physics.Mode, w Switches) func(omega complex128) complex128 {
	el := s.Scene.Element
	return func(omega complex128) (sum complex128) {
		for _, m := range modes {
			sum += m.Term(el, omega)
		}
		if w.NoBorn {
			sum += el.Of(s.Body.Drive(omega).Born())
		}
		if w.NoStatic {
			sum += el.Of(s.Expansion.Drive(omega).Static(physics.AtPole))
		}
		return sum
	}
}

// Ringing returns a mode's amplitude a(t).
func (r *Response) Ringing(m Mode) []complex128 {
	return r.solution.Expansion.Ringing(r.transform, m.Mode, r.solution.Scene.Element.In)
}

// Kernels returns D(t), K(t) and E(t), each convolved with the pulse.
func (r *Response) Kernels(m Mode) (d, k, born []complex128) {
	return r.solution.Expansion.Kernels(r.transform, m.Mode, r.solution.Scene.Element)
}

// Memory is the same kernels for a flash far shorter than the time in which light passes the body.
type Memory struct {
	Times          []float64
	Flash, D, K, E []complex128
}

// Memory returns a mode's.
func (s *Solution) Memory(m Mode) (Memory, error) {
	const flashes, record = 10, 2.6 // in one passage; in passages, to each side
	passage := s.Scene.Size() * s.Scene.Ambient.Index
	flash := physics.Pulse{Center: real(m.Omega), Width: passage / flashes, From: -passage, Until: record * passage}
	if s.echoLeads() {
		flash.From = -flash.Until
	}
	t, err := physics.NewTransform(s.Expansion, flash)
	if err != nil {
		return Memory{}, err
	}
	memory := Memory{Times: t.Times}
	for _, time := range t.Times {
		memory.Flash = append(memory.Flash, flash.At(time))
	}
	memory.D, memory.K, memory.E = s.Expansion.Kernels(t, m.Mode, s.Scene.Element)
	return memory, nil
}

// Before returns how many of the Times precede a time, and at least two.
func (r *Response) Before(time float64) int { return max(sort.SearchFloat64s(r.Times, time), 2) }
