package model

import (
	"context"
	"errors"

	"qcmt/physics"
)

// Textbook returns CMT₃ for all the window's modes: coupled mode theory with a direct path that is fitted to QCMT.
// It is made once.
func (s *Solution) Textbook(ctx context.Context) (*physics.Textbook, error) {
	if t := s.textbook.Load(); t != nil {
		return t, nil
	}
	t := s.Expansion.Textbook(ctx, s.Modes())
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case t == nil:
		return nil, errors.New("this scene has no QCMT curve for CMT₃'s direct path to be fitted to; " +
			"see why with: qcmt spectrum SCENE")
	}
	s.textbook.Store(t)
	return t, nil
}
