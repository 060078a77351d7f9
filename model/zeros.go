package model

import (
	"context"
	"fmt"

	"qcmt/physics"
)

// Zeros returns the zeros of the scene's element whose Re ω lies in the window, and whose |Im ω| is at most
// the window's width, and what must be said of them. They are found once. If ctx ends there are none.
func (s *Solution) Zeros(ctx context.Context) (physics.Zeros, []Notice) {
	if z := s.zeros.Load(); z != nil {
		return *z, zeroNotices(*z)
	}
	low, high := s.Scene.Range()
	z, err := physics.FindZeros(ctx, s.Body, s.Scene.Element, low, high)
	if err != nil {
		return physics.Zeros{}, nil // A scene's window and element are sound, so ctx has ended.
	}
	s.zeros.Store(&z)
	return z, zeroNotices(z)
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
