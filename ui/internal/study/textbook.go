package study

import (
	"context"
	"math/cmplx"

	"qcmt/internal/sample"
	"qcmt/physics"
)

// textbookOf returns CMT₃ for the modes that are on, or nil if there is none, or ctx has ended.
func (s *Solution) textbookOf(ctx context.Context, w Switches) *physics.Textbook {
	if len(w.Listed) > 0 || w.Only {
		return s.Expansion.Textbook(ctx, s.windowModes(w))
	}
	t, _ := s.Textbook(ctx) // The caller sees why from the solution's notices, or from ctx.
	return t
}

// WithTextbook returns some curves with CMT₃'s among them. Only the views that show it pay for its fit.
func (s *Solution) WithTextbook(ctx context.Context, c Curves, w Switches) *Curves {
	if c.Textbook = s.textbookOf(ctx, w); c.Textbook != nil {
		c.CMT3 = c.Textbook.Spectrum(ctx, s.Scene.Element, c.Omega)
		c.Errors.CMT3 = sample.Distance(c.CMT3, c.Exact)
	}
	return &c
}

// TextbookMiss returns a model's largest error in the window, over all the elements of S.
func (s *Solution) TextbookMiss(ctx context.Context, t *physics.Textbook) (worst float64, err error) {
	overview, err := s.Overview(ctx)
	if err != nil {
		return 0, err
	}
	for _, omega := range overview.Omega {
		if omega == 0 || ctx.Err() != nil {
			continue
		}
		exact := s.Body.Exact(complex(omega, 0))
		for i := range t.Channels * t.Channels {
			el := physics.Element{Out: i / t.Channels, In: i % t.Channels}
			worst = max(worst, cmplx.Abs(t.At(el, complex(omega, 0))-el.Of(exact)))
		}
	}
	return worst, ctx.Err()
}
