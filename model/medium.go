package model

import (
	"errors"
	"fmt"
	"math/cmplx"

	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/physics/material"
)

// Medium is a half-space, with its material's name if it was given by one. The ambient is clear and constant.
type Medium struct {
	// Index and K are n and k. For a substrate that varies with frequency, they hold in the middle of the window.
	Index, K float64
	Name     string

	matter  *Layer // the material, if it varies; shared between scenes, so never changed in place
	columns string
}

func (m Medium) String() string {
	switch {
	case m.Name != "":
		return m.Name
	case m.Index == 0:
		return "ambient"
	}
	return text.FormatComplex(complex(m.Index, m.K))
}

// Clear reports whether the medium has a constant, real index. Only then can a wave come from it.
func (m Medium) Clear() bool { return m.K == 0 && m.matter == nil }

func (m Medium) nameFrom(folder string) string {
	if m.matter != nil {
		return m.matter.nameFrom(folder)
	}
	return m.String()
}

// parseMedium takes an index, a material's name or a table's path.
func parseMedium(word string) (Medium, error) {
	index, err := text.ParseComplex(word)
	if err == nil {
		m := Medium{Index: real(index), K: imag(index)}
		return m, m.check()
	}
	if !startsWithLetter(word) && !looksLikePath(word) {
		return Medium{}, err
	}
	var l Layer
	if err := l.setMaterial(word); err != nil {
		return Medium{}, err
	}
	if l.needsUnits() {
		return Medium{Index: 1, Name: l.Name, matter: &l}, nil
	}
	return Medium{Index: real(l.Constant), Name: l.Name}, nil
}

func startsWithLetter(word string) bool {
	word = text.Fold(word)
	return word != "" && word[0] >= 'a' && word[0] <= 'z'
}

func (m Medium) check() error {
	switch {
	case m.matter != nil:
		return nil
	case m.K == 0:
		return mediumLimits.check(m.Index)
	case m.K < 0:
		return errors.New("a negative k means gain (time factor exp(-iωt)), and a half-space cannot have any; " +
			"for absorption write n + ik")
	case m.Index < indexLimits.least || !indexLimits.holds(cmplx.Abs(complex(m.Index, m.K))):
		return fmt.Errorf("%s is out of range; allowed: n from %s, and up to %s in size",
			text.FormatComplex(complex(m.Index, m.K)), text.Exact(indexLimits.least), text.Exact(indexLimits.most))
	}
	return nil
}

func (s *Scene) setSubstrate(word string) (err error) {
	before := s.Substrate
	s.Substrate = Medium{}
	if text.Fold(word) != "ambient" {
		s.Substrate, err = parseMedium(word)
	}
	// As in a layer, the columns go when a table gives way to something else.
	isTable := func(m Medium) bool { return m.matter != nil && m.matter.source.path != "" }
	if isTable(s.Substrate) || !isTable(before) {
		s.Substrate.columns = before.columns
	}
	return err
}

// setSubstratePart sets n or k, and makes the substrate a constant.
func (s *Scene) setSubstratePart(key string, x float64) error {
	index := complex(s.behind(), s.Substrate.K)
	if s.Substrate.matter != nil {
		matter := *s.Substrate.matter
		matter.columns = s.Substrate.columns
		if err := s.flatten(&matter); err != nil {
			return err
		}
		index = matter.Constant
	}
	s.Substrate = Medium{Index: x, K: imag(index)}
	if key == "substrate.k" {
		s.Substrate = Medium{Index: real(index), K: x}
	}
	return s.Substrate.check()
}

// substrate returns the substrate as a layer with no size.
func (s *Scene) substrate() Layer {
	if s.Substrate.matter != nil {
		return *s.Substrate.matter
	}
	return Layer{Name: s.Substrate.Name, Constant: complex(s.behind(), s.Substrate.K)}
}

// unclearSubstrate returns the substrate's permittivity, or nil if it is clear.
func (s *Scene) unclearSubstrate() *material.Material {
	if s.Substrate.Clear() {
		return nil
	}
	m := s.substrate().Material()
	return &m
}

func (s *Scene) checkSubstrate() error {
	if s.Substrate.matter != nil && !s.HasUnits() {
		return s.lacksUnits(s.Substrate.matter)
	}
	m := s.Substrate
	m.Index = s.behind()
	return m.check()
}

// checkAmbient refuses an ambient that absorbs or varies, and says which index to type for a clear one.
func (s *Scene) checkAmbient() error {
	const absorbs = "a channel that absorbs carries no definite power. Give a real index; only the substrate may absorb"
	if s.Ambient.matter == nil {
		if s.Ambient.K != 0 {
			return fmt.Errorf("%s is complex, and %s", text.Quote(s.Ambient.String()), absorbs)
		}
		return s.Ambient.check()
	}
	const faint = 1e-3 // k/n
	const varies = "%s varies with frequency, and the ambient must be a constant; "
	l := *s.Ambient.matter
	if err := l.readTable(); err != nil {
		return err
	}
	if !s.HasUnits() || s.checkWindow() != nil || l.fitTo(s.windowBand()) != nil {
		return fmt.Errorf(varies+"give a real index", l.Name)
	}
	index := s.roundIndex(&l)
	if imag(index) > faint*real(index) {
		return fmt.Errorf("%s has a complex index, and %s", l.Name, absorbs)
	}
	return fmt.Errorf(varies+"write ambient = %s, its index at %s", l.Name, text.Exact(real(index)),
		units.Nanometre.FromOmega(s.middle()).Format(4))
}
