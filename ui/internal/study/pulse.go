package study

import (
	"context"
	"sort"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/display"
	"qcmt/internal/sample"
	"qcmt/model"
	"qcmt/physics"
	"qcmt/ui/internal/control"
)

// Response is a model.Response with some terms out, and with CMT's waves if the window's modes are known.
type Response struct {
	*model.Response
	Times            []float64
	CMT1, CMT2, CMT3 []complex128
	Errors           model.Errors

	solution *Solution
}

// Respond sends in a pulse.
func (s *Solution) Respond(ctx context.Context, pulse model.Pulse, w Switches) (*Response, error) {
	whole, err := s.Solution.Respond(ctx, pulse)
	if err != nil {
		return nil, err
	}
	r, el := &Response{Response: whole, Times: whole.Transform.Times, solution: s}, s.Scene.Element
	if s.Expansion.HasWindow() {
		cmt := s.cmt(w)
		r.CMT1 = r.Wave(ctx, func(omega complex128) complex128 { return cmt.First(el, omega) })
		r.CMT2 = r.Wave(ctx, func(omega complex128) complex128 { return cmt.Second(el, omega) })
	}
	if third := s.Continued(ctx, display.CMT3, w, 0); third != nil {
		r.CMT3 = r.Wave(ctx, third)
	}
	if w.Any() && r.QCMT != nil {
		overview, err := s.Overview(ctx)
		if err != nil {
			return nil, err
		}
		split := ChooseSplit(overview, control.Split(s.Scene))
		continuum := make([]complex128, len(r.QCMT))
		if s.dropsContinuum(w, split) {
			poles, err := r.Expansion.WithoutContinuum().Outgoing(ctx, r.Transform, el)
			if err != nil {
				return nil, err
			}
			cmplxs.SubTo(continuum, r.QCMT, poles)
		}
		if w.Only && split == display.AllModes {
			cmplxs.Sub(r.QCMT, s.Expansion.Ringdown(r.Transform, el, r.QCMT))
			cmplxs.Add(r.QCMT, r.Wave(ctx, s.terms(s.listedModes(w), Switches{})))
		}
		cmplxs.Sub(r.QCMT, r.Wave(ctx, s.terms(s.leftOut(w, split), w)))
		cmplxs.Sub(r.QCMT, continuum)
	}
	r.Errors = errorsOf(r.Exact, r.QCMT, r.CMT1, r.CMT2)
	r.Errors.CMT3 = sample.Distance(r.CMT3, r.Exact)
	return r, ctx.Err()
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
	return r.solution.Expansion.Ringing(r.Transform, m.Mode, r.solution.Scene.Element.In)
}

// Kernels returns D(t), K(t) and E(t), each convolved with the pulse.
func (r *Response) Kernels(m Mode) (d, k, born []complex128) {
	return r.solution.Expansion.Kernels(r.Transform, m.Mode, r.solution.Scene.Element)
}

// Before returns how many of the Times precede a time, and at least two.
func (r *Response) Before(time float64) int { return max(sort.SearchFloat64s(r.Times, time), 2) }
