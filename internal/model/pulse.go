package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sort"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/scene"
	"qcmt/internal/text"
	"qcmt/physics"
)

// Shot is a Gaussian pulse and how long to watch it. What is zero takes its default.
type Shot struct{ Center, Width, Until float64 }

// Filled returns the shot with its defaults: a pulse whose band is the window, watched for 20 widths.
func (p Shot) Filled(s scene.Scene) Shot {
	low, high := s.Range()
	p.Center = cmp.Or(p.Center, (low+high)/2)
	p.Width = cmp.Or(p.Width, 8/(high-low))
	p.Until = cmp.Or(p.Until, 20*p.Width)
	return p
}

// Check refuses a filled shot that is outside the limits.
func (p Shot) Check(s scene.Scene) error {
	_, high := s.Range()
	switch {
	case !(p.Center > 0 && p.Center <= 1e3*high):
		return errors.New("the pulse's centre is out of range; allowed: above 0, up to 1000 times the top of the window")
	case !(p.Width*high >= 1e-3 && p.Width*p.Center <= 1e15):
		return errors.New("the pulse's width is out of range; allowed: from 0.001/ω at the top of the window to 1e15/ω at its centre")
	case !(p.Until > 0 && p.Until <= (physics.MaxPulseSpan-1000)*p.Width):
		return fmt.Errorf("the record is %s widths long; allowed: above 0, up to %d. Change until, or the width", text.Number(p.Until/p.Width, 3), physics.MaxPulseSpan-1000)
	}
	return nil
}

// Response is what a pulse gives. Where QCMT has no basis, the models' waves are nil.
type Response struct {
	Shot
	Times                          []float64
	Input, Exact, QCMT, CMT1, CMT2 []complex128
	Errors                         Errors
	Notices                        []Notice

	solution  *Solution
	transform *physics.Transform
}

// Pulse sends in a pulse. Its band decides the number of modes, not the window.
func (s *Solution) Pulse(ctx context.Context, shot Shot, w Switches) (*Response, error) {
	shot = shot.Filled(s.Scene)
	if err := shot.Check(s.Scene); err != nil {
		return nil, err
	}
	pulse := physics.Pulse{Center: shot.Center, Width: shot.Width, From: -6 * shot.Width, Until: shot.Until}
	if s.Scene.Geometry == scene.Sphere && !s.Scene.SurfacePhase {
		// The echo from the near surface leads a wave that is timed at the centre.
		pulse.From -= min(2*s.Scene.Size()*s.Scene.Ambient.Index, 900*shot.Width)
	}
	low, high := pulse.Band()
	e, notices, err := s.reaching(ctx, low, high)
	if err != nil {
		return nil, err
	}
	t, err := physics.NewTransform(e, pulse)
	if err != nil {
		return nil, err
	}
	el := s.Scene.Element
	r := &Response{Shot: shot, Times: t.Times, Notices: notices, solution: s, transform: t}
	for _, time := range t.Times {
		r.Input = append(r.Input, pulse.At(time))
	}
	r.Exact = t.Of(unless(ctx, func(omega complex128) complex128 { return el.Of(s.Body.Exact(omega)) }))
	if !e.Causal {
		r.Notices = append(r.Notices, Notice{Text: "This scene is not causal, so some output may precede the pulse, and a long ring-down wraps around."})
	}
	if s.hasWindow() {
		cmt := s.cmt(w)
		r.CMT1 = t.Of(unless(ctx, func(omega complex128) complex128 { return cmt.First(el, omega) }))
		r.CMT2 = t.Of(unless(ctx, func(omega complex128) complex128 { return cmt.Second(el, omega) }))
	}
	if e.Usable() {
		if err := r.addQCMT(ctx, e, w); err != nil {
			return nil, err
		}
	}
	r.Errors = Errors{distance(r.QCMT, r.Exact, nil), distance(r.CMT1, r.Exact, nil), distance(r.CMT2, r.Exact, nil)}
	return r, ctx.Err()
}

// pulseTails is about the error from the pulse's spectrum beyond its band, where the sum need not hold.
const pulseTails = 1e-3

func (r *Response) addQCMT(ctx context.Context, e *physics.Expansion, w Switches) (err error) {
	s, t := r.solution, r.transform
	if r.QCMT, err = e.Outgoing(ctx, t, s.Scene.Element); err != nil {
		return err
	}
	if miss := distance(r.QCMT, r.Exact, nil); !(miss < max(pulseTails, slack*s.Scene.Tolerance)) {
		r.Notices = append(r.Notices, warning(fmt.Sprintf("QCMT's outgoing wave has not converged (error about %s). %s", text.Number(miss, 1), cure(e, s.Scene))))
	}
	if !w.Any() {
		return nil
	}
	overview, err := s.Overview(ctx)
	if err != nil {
		return err
	}
	if w.Only && overview.Split == scene.AllModes {
		cmplxs.Sub(r.QCMT, s.Expansion.Ringdown(t, s.Scene.Element, r.QCMT))
		cmplxs.Add(r.QCMT, t.Of(unless(ctx, s.terms(s.listedModes(w), Switches{}))))
	}
	cmplxs.Sub(r.QCMT, t.Of(unless(ctx, s.terms(s.leftOut(w, overview.Split), w))))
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

// Before returns how many of the Times precede a time, and at least two.
func (r *Response) Before(time float64) int { return max(sort.SearchFloat64s(r.Times, time), 2) }
