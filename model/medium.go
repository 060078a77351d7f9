package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/cmplx"
	"slices"
	"strings"

	"qcmt/internal/text"
	"qcmt/model/units"
)

// Medium is a material that is no layer's own, such as a half-space's, with its name if it was given by one.
// The ambient is clear and constant. Any other Medium is like the ambient while it is zero.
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

// medium is a Medium that may absorb, vary with frequency or come from a table. As a Number it is n.
func medium(f field[Medium]) value {
	v := mediumPart(f, false)
	v.kind, v.medium = MaterialKind, &f
	v.get = func(p place) string { return f.get(p).nameFrom(p.folder) }
	v.show = func(p place) string { return f.get(p).String() }
	v.names = func(s *Scene) []string { return s.materialNames(s.HasUnits()) }
	v.given = func(p place) bool { return f.get(p).Index != 0 && (p.exists() || !p.likeNone(f.get(p))) }
	v.reset = func(p place) { f.put(p, Medium{}) }
	v.set = func(p place, word string) (err error) {
		before, m := f.get(p), Medium{}
		if text.Fold(word) != "ambient" {
			m, err = parseMedium(word)
		}
		// As in a layer, the columns go when a table gives way to something else.
		isTable := func(m Medium) bool { return m.matter != nil && m.matter.source.path != "" }
		if isTable(m) || !isTable(before) {
			m.columns = before.columns
		}
		f.put(p, m)
		return err
	}
	v.check = func(p place) error {
		m := f.get(p)
		if m.matter != nil && !p.HasUnits() {
			return p.lacksUnits(m.matter)
		}
		if m.Index == 0 {
			return nil // The ambient is checked for itself.
		}
		return m.check()
	}
	v.smooth = func(from, to place) bool {
		a, b := from.asLayer(f.get(from)), to.asLayer(f.get(to))
		return a.alike(&b)
	}
	v.blend = func(p, from, to place, t float64) {
		a, b := f.get(from), f.get(to)
		m := Medium{Index: mix(from.indexOf(a), to.indexOf(b), t), K: mix(a.K, b.K, t)}
		if a.matter != nil || b.matter != nil {
			m.matter = new(Layer)
			m.matter.blend(new(from.asLayer(a)), new(to.asLayer(b)), t)
		}
		f.put(p, m)
	}
	return v
}

// mediumPart is a Medium's n or k. Setting either makes one that varies a constant.
func mediumPart(f field[Medium], imaginary bool) value {
	v := value{kind: NumberKind}
	v.number = func(p place) (Number, error) {
		m := f.get(p)
		index := complex(p.indexOf(m), m.K)
		if m.matter != nil {
			index = p.roundIndex(m.matter)
		}
		if imaginary {
			return Number{Value: units.Quantity{Value: imag(index)}}, nil
		}
		return Number{Key: strings.TrimSuffix(p.String(), ".n"), Value: units.Quantity{Value: real(index)}}, nil
	}
	setPart := func(p place, x float64) error {
		matter := p.asLayer(f.get(p))
		if f.get(p).matter != nil {
			if err := p.flatten(p.ctx, &matter); err != nil {
				return err
			}
		}
		m := Medium{Index: x, K: imag(matter.Constant)}
		if imaginary {
			m = Medium{Index: real(matter.Constant), K: x}
		}
		f.put(p, m)
		return m.check()
	}
	v.put = func(p place, x float64) error { return named(p.key.name, setPart(p, x)) }
	v.set = func(p place, word string) error {
		x, err := text.ParseNumber(word)
		if err != nil {
			return err
		}
		return setPart(p, x)
	}
	return v
}

// mediumColumns is what the columns of a Medium's table hold.
func mediumColumns(f field[Medium]) value {
	return value{
		get:   func(p place) string { return f.get(p).columns },
		given: func(p place) bool { return f.get(p).columns != "" },
		set: func(p place, word string) error {
			m, l := f.get(p), Layer{}
			err := l.setColumns(word)
			m.columns = l.columns
			f.put(p, m)
			return err
		},
	}
}

// media yields the places of the scene's Media, but for the ambient.
func (s *Scene) media() iter.Seq[place] {
	return s.places(func(k *key) bool { return k.medium != nil })
}

// indexOf returns a Medium's n.
func (s *Scene) indexOf(m Medium) float64 { return cmp.Or(m.Index, s.Ambient.Index) }

// likeNone reports whether a Medium says nothing, so that a geometry without one can ignore it.
func (s *Scene) likeNone(m Medium) bool {
	return m.Clear() && (s.indexOf(m) == s.Ambient.Index || m.Index == 1)
}

// asLayer returns a Medium as a layer with no size.
func (s *Scene) asLayer(m Medium) Layer {
	l := Layer{Name: m.Name, Constant: complex(s.indexOf(m), m.K)}
	if m.matter != nil {
		l = *m.matter
	}
	l.columns = m.columns
	return l
}

// materials returns the layers, and then the Media that are given, as layers.
func (s *Scene) materials() []Layer {
	all := slices.Clip(s.Layers)
	for p := range s.media() {
		if m := p.key.medium.get(p); m != (Medium{}) {
			all = append(all, s.asLayer(m))
		}
	}
	return all
}

func ambientValue() value {
	f := fieldAt(func(p place) *Medium { return &p.Ambient })
	v := stored(MaterialKind, f, Medium{Index: 1}, Medium.String, parseMedium)
	v.names = func(s *Scene) []string { return s.materialNames(false) }
	v.number = func(p place) (Number, error) { return Number{Value: units.Quantity{Value: p.Ambient.Index}}, nil }
	v.put = func(p place, x float64) error { p.Ambient = Medium{Index: x}; return nil }
	v.check = func(p place) error { return p.checkAmbient(p.ctx) }
	v.blend = func(p, from, to place, t float64) { p.Ambient.Index = mix(from.Ambient.Index, to.Ambient.Index, t) }
	return v
}

// checkAmbient refuses an ambient that absorbs or varies, and says which index to type for a clear one.
func (s *Scene) checkAmbient(ctx context.Context) error {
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
	if err := l.readTable(ctx); err != nil {
		return err
	}
	if !s.HasUnits() || s.checkWindow() != nil || l.fitTo(ctx, s.windowBand()) != nil {
		return fmt.Errorf(varies+"give a real index", l.Name)
	}
	index := s.roundIndex(&l)
	if imag(index) > faint*real(index) {
		return fmt.Errorf("%s has a complex index, and %s", l.Name, absorbs)
	}
	return fmt.Errorf(varies+"write ambient = %s, its index at %s", l.Name, text.Exact(real(index)),
		units.Nanometre.FromOmega(s.middle()).Format(4))
}
