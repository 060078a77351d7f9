package model

import (
	"context"
	"fmt"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/physics"
)

// assign gives a place a value from a file or a flag. Whether the whole scene is sound is judged later, by check.
func (p place) assign(v *document.Value) error {
	k := p.key
	if k.setList != nil {
		return k.setList(p, v)
	}
	word, err := v.Scalar()
	if err != nil {
		return named(k.name, err)
	}
	if k.kind == NumberKind || k.number != nil {
		p.noteReading(k.name, word)
	}
	if k.kind == ChoiceKind { // Its errors name it.
		return k.set(p, word)
	}
	return named(k.name, k.set(p, word))
}

// noteReading keeps a note if a comma in a key's value could have been meant to part two values.
func (s *Scene) noteReading(key, word string) {
	if reading := text.Reading(word); reading != "" {
		s.readings = append(s.readings, key+": "+reading)
	}
}

func named(key string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", key, err)
}

// assign applies KEY=VALUE, as given to --set, and returns the key in full.
func (s *Scene) assign(ctx context.Context, key, typed string) (string, error) {
	p, err := s.locate(key)
	if err != nil {
		return key, err
	}
	p.ctx = ctx
	if !p.exists() {
		if g, found := impliedGeometry(p.key.name); found && g.SizeKey == s.Geometry.SizeKey {
			s.reshape(g)
		}
	}
	return p.String(), p.assign(&document.Value{Text: typed})
}

// With returns the scene with a key set to a value, as typed. A bare number takes the
// unit that its key has, and a size with a unit converts a plain scene to units.
func (s Scene) With(key, value string) (Scene, error) {
	return s.WithContext(context.Background(), key, value)
}

// WithContext is With for an edit that may have to read a table or fit one, as a change of the window may.
// Only that work heeds ctx. So with one that has ended, a quick edit is made and a slow one fails at once.
func (s Scene) WithContext(ctx context.Context, key, value string) (Scene, error) {
	if s.Geometry.rules == nil {
		return s, errUnopened
	}
	edited := s.clone()
	if _, err := edited.assign(ctx, key, edited.adapt(key, value)); err != nil {
		return s, err
	}
	return s.accept(ctx, &edited)
}

// WithLayers returns the scene with other layers.
func (s Scene) WithLayers(layers []Layer) (Scene, error) {
	edited := s
	edited.Layers = layers
	if err := edited.checkCount(len(layers)); err != nil {
		return s, err
	}
	edited = edited.clone()
	return s.accept(context.Background(), &edited)
}

// settle gives a scene whose keys are all set what follows from them: its tables, and their fits.
func (s *Scene) settle(ctx context.Context) error {
	if s.Geometry.rules == nil {
		return errUnopened
	}
	s.dropOnes()
	if !s.Geometry.Has("substrate") && s.likeNone(s.Substrate) {
		s.Substrate = Medium{columns: s.Substrate.columns}
	}
	if err := s.readTables(ctx); err != nil {
		return err
	}
	return s.fitMaterials(ctx)
}

// accept returns the edited scene if it is sound, or else this one and the reason.
func (s Scene) accept(ctx context.Context, edited *Scene) (Scene, error) {
	// An edit that closes a channel falls back on S11 rather than being refused.
	if edited.Element == s.Element && edited.checkElement() != nil {
		edited.Element = physics.Element{}
	}
	if err := edited.settle(ctx); err != nil {
		return s, err
	}
	if edited.opening.pick == s.opening.pick {
		edited.dropStalePick()
	}
	if err := edited.check(ctx); err != nil {
		return s, err
	}
	edited.retitle(s)
	return *edited, nil
}

// dropStalePick forgets the picked parameter and its sweep, if an edit has taken that parameter away.
func (s *Scene) dropStalePick() {
	if s.opening.pick != "" {
		if _, err := s.Number(s.opening.pick); err == nil {
			return
		}
	}
	s.opening.pick, s.opening.sweep = "", [2]units.Quantity{}
}
