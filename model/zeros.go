package model

import (
	"context"
	"fmt"

	"qcmt/internal/text"
	"qcmt/physics"
)

// Zeros returns the zeros of the scene's element whose Re ω lies in the window, and whose
// |Im ω| is at most the window's width, and what must be said of them.
func (s Scene) Zeros(ctx context.Context) (physics.Zeros, []Notice, error) {
	if err := s.check(ctx); err != nil {
		return physics.Zeros{}, nil, err
	}
	body, err := s.Scatterer()
	if err != nil {
		return physics.Zeros{}, nil, err
	}
	return s.zerosOf(ctx, body)
}

func (s Scene) zerosOf(ctx context.Context, body physics.Scatterer) (physics.Zeros, []Notice, error) {
	low, high := s.Range()
	z, err := physics.FindZeros(ctx, body, s.Element, low, high)
	if err != nil {
		return z, nil, err
	}
	return z, zeroNotices(z), nil
}

// Zeros is the Scene's, found once. If ctx ends there are none.
func (s *Solution) Zeros(ctx context.Context) (physics.Zeros, []Notice) {
	if z := s.zeros.Load(); z != nil {
		return *z, zeroNotices(*z)
	}
	z, notices, err := s.Scene.zerosOf(ctx, s.Body)
	if err == nil { // A scene that was solved is sound, so only ctx can fail.
		s.zeros.Store(&z)
	}
	return z, notices
}

// QCMTZeros returns the zeros of QCMT's sum that answer to the true ones. Far from the
// real axis a sum that is cut off has others, which mean nothing.
func (s *Solution) QCMTZeros(ctx context.Context) ([]complex128, []Notice) {
	if !s.Expansion.Usable() {
		return nil, nil
	}
	exact, notices := s.Zeros(ctx)
	zeros := s.Expansion.ZerosNear(ctx, s.Scene.Element, exact.Omegas)
	if lacking := len(exact.Omegas) - len(zeros); lacking > 0 {
		notices = append(notices, warning(fmt.Sprintf("QCMT's sum has no zero near %d of the %s. "+
			"Raise modes, or tighten the tolerance.", lacking, text.Count(len(exact.Omegas), "true one"))))
	}
	return zeros, notices
}

func zeroNotices(z physics.Zeros) (notices []Notice) {
	switch {
	case z.Vanishes:
		return []Notice{{Text: "This element of S is zero at every frequency, so it has no zeros to list. " +
			"Choose another element."}}
	case z.TooMany:
		return []Notice{warning(fmt.Sprintf("The window holds more than %d zeros, so none is listed. Narrow it.",
			physics.MaxModes))}
	case !z.Verified:
		notices = append(notices, warning("The count of zeros is not verified: some may be missing. "+
			"Try a narrower window."))
	case len(z.Omegas) == 0 && !z.Crowded:
		notices = append(notices, Notice{Text: "This element of S has no zero in the window."})
	}
	if z.Crowded {
		notices = append(notices, Notice{Text: "Zeros pile up without end at a pole of the material's ε; " +
			"those nearest to it are left out."})
	}
	return notices
}
