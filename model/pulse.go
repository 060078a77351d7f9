package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"qcmt/internal/sample"
	"qcmt/internal/text"
	"qcmt/physics"
)

// Pulse is a Gaussian pulse and how long to watch it. What is zero takes its default.
type Pulse struct{ Center, Width, Until float64 }

// Filled returns the pulse with its defaults: the scene's, or else a pulse whose band is the window, watched for 20
// widths.
func (p Pulse) Filled(s Scene) Pulse {
	low, high := s.Range()
	p.Center = cmp.Or(p.Center, s.opening.pulseCenter.Omega(), (low+high)/2)
	p.Width = cmp.Or(p.Width, s.opening.pulseWidth.Length(), 8/(high-low))
	p.Until = cmp.Or(p.Until, 20*p.Width)
	return p
}

// Start returns the time at which a filled pulse's record begins: six widths before anything comes out.
func (p Pulse) Start(s Scene) float64 {
	if s.echoLeads() { // The echo from the near surface leads a wave that is timed at the centre.
		return -6*p.Width - min(2*s.Size()*s.Ambient.Index, 900*p.Width)
	}
	return -6 * p.Width
}

// Check refuses a filled pulse that is outside the limits.
func (p Pulse) Check(s Scene) error {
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

// Response is what a pulse gives. Where QCMT has no basis, its wave is nil.
type Response struct {
	Pulse
	Transform          *physics.Transform // It has the times.
	Input, Exact, QCMT []complex128
	Notices            []Notice
	// Expansion has the modes of QCMT's wave, which may be more than the window needs.
	Expansion *physics.Expansion
}

// Respond sends in a pulse. Its band decides the number of modes, not the window.
func (s *Solution) Respond(ctx context.Context, pulse Pulse) (*Response, error) {
	pulse = pulse.Filled(s.Scene)
	if err := pulse.Check(s.Scene); err != nil {
		return nil, err
	}
	input := physics.Pulse{Center: pulse.Center, Width: pulse.Width, From: pulse.Start(s.Scene), Until: pulse.Until}
	low, high := input.Band()
	e, notices, err := s.expansionOver(ctx, low, high)
	if err != nil {
		return nil, err
	}
	t, err := physics.NewTransform(e, input)
	if err != nil {
		return nil, err
	}
	el := s.Scene.Element
	r := &Response{Pulse: pulse, Transform: t, Notices: notices, Expansion: e}
	const reach = 3 // over τ; there the pulse's spectrum has fallen to 1%
	r.Notices = append(r.Notices, s.Scene.BeyondFits(pulse.Center-reach/pulse.Width, pulse.Center+reach/pulse.Width)...)
	for _, time := range t.Times {
		r.Input = append(r.Input, input.At(time))
	}
	if body, ok := s.Body.(physics.Truncated); ok {
		r.Exact = t.OfCurve(func(xs []float64, height float64) []complex128 {
			return elementCurve(ctx, body, el, xs, height)
		})
	} else {
		r.Exact = r.Wave(ctx, func(omega complex128) complex128 { return el.Of(s.Body.Exact(omega)) })
	}
	if !e.Causal {
		r.Notices = append(r.Notices, Notice{Text: "This scene is not causal, " +
			"so some output may precede the pulse, and a long ring-down wraps around."})
	}
	if !e.Usable() {
		return r, ctx.Err()
	}
	if r.QCMT, err = e.Outgoing(ctx, t, el); err != nil {
		return nil, err
	}
	const tails = 1e-3 // about the error from the pulse's spectrum beyond its band, where the sum need not hold
	if miss := sample.Distance(r.QCMT, r.Exact); !(miss < max(tails, slack*s.Scene.Tolerance)) && !e.Draft {
		r.Notices = append(r.Notices, warning(fmt.Sprintf("QCMT's outgoing wave has not converged (error about "+
			"%s). %s", text.Number(miss, 1), cure(e, s.Scene.Modes))))
	}
	return r, ctx.Err()
}

// Wave returns the wave that the pulse gives through any other S(ω). If ctx ends, the values mean nothing.
func (r *Response) Wave(ctx context.Context, s func(omega complex128) complex128) []complex128 {
	return r.Transform.Of(func(omega complex128) complex128 {
		if ctx.Err() != nil {
			return 0
		}
		return s(omega)
	})
}

// Memory is a mode's kernels D(t), K(t) and E(t), each convolved with a flash that is
// far shorter than the time in which light passes the body.
type Memory struct {
	Times          []float64
	Flash, D, K, E []complex128
}

// Memory returns a mode's.
func (s *Solution) Memory(m *physics.Mode) (Memory, error) {
	const flashes, record = 10, 2.6 // in one passage; in passages, to each side
	passage := s.Scene.Size() * s.Scene.Ambient.Index
	flash := physics.Pulse{Center: real(m.Omega), Width: passage / flashes, From: -passage, Until: record * passage}
	if s.Scene.echoLeads() {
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
	memory.D, memory.K, memory.E = s.Expansion.Kernels(t, m, s.Scene.Element)
	return memory, nil
}
