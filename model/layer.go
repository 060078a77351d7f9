package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/cmplx"
	"strings"

	"qcmt/internal/text"
	"qcmt/model/units"
)

// layersValue is the list of layers, which parse reads itself.
func layersValue() value {
	return value{set: func(place, string) error { return errors.New("name one of its keys, like layer.1.index") }}
}

// layerSize is a thickness or an outer radius. Both keys name the same field, which a change of geometry converts.
func layerSize(f field[units.Quantity]) value {
	v := length(f)
	set, check := v.set, v.check
	v.given, v.reset = nil, nil
	v.set = func(p place, word string) error {
		if !p.exists() {
			return fmt.Errorf("a %s's layers have a %s, not a %s", p.Geometry.Name, p.Geometry.SizeKey, p.key.name)
		}
		return set(p, word)
	}
	v.check = func(p place) error {
		const thinnestShell = 1e-9 // as a share of its radius
		if !p.exists() {
			return nil
		}
		if err := check(p); err != nil || p.layerAt == 0 || !p.Geometry.Radial {
			return err
		}
		if inner := p.Layers[p.layerAt-1].Size; f.get(p).Length() <= inner.Length()*(1+thinnestShell) {
			return fmt.Errorf("%s must exceed layer %d's %s: radii cannot cross, and the core comes first", f.get(p),
				p.layerAt, inner)
		}
		return nil
	}
	return v
}

// materialValue is a material's name or a table's path. It answers for the layer's constant too, however that is given.
func materialValue() value {
	return value{
		kind:   MaterialKind,
		get:    func(p place) string { return p.layer().nameFrom(p.folder) },
		show:   func(p place) string { return cmp.Or(p.layer().Name, "custom") },
		set:    func(p place, word string) error { return p.layer().setMaterial(word) },
		names:  func(s *Scene) []string { return s.materialNames(s.HasUnits()) },
		check:  checkConstant,
		smooth: func(from, to place) bool { return from.layer().alike(to.layer()) },
		blend:  func(p, from, to place, t float64) { p.layer().blend(from.layer(), to.layer(), t) },
	}
}

func checkConstant(p place) error {
	layer, key, bounds := p.layer(), "index", indexLimits
	if layer.ByEpsilon {
		key, bounds = "epsilon", epsilonLimits
	}
	switch {
	case layer.needsUnits() && !p.HasUnits():
		return p.lacksUnits(layer)
	case !bounds.holds(cmplx.Abs(layer.Constant)) || !layer.ByEpsilon && real(layer.Constant) < 0:
		return p.beside(key).blame(fmt.Errorf("%s is out of range; allowed: %s in size (an index may not be negative)",
			text.FormatComplex(layer.Constant), bounds))
	}
	return nil
}

func columnsValue() value {
	return value{
		get:   func(p place) string { return p.layer().columns },
		set:   func(p place, word string) error { return p.layer().setColumns(word) },
		given: func(p place) bool { return p.layer().columns != "" },
	}
}

// constantValue is the index or ε(∞), or a part of one. As a Number it is the part that is named.
func constantValue(part string) value {
	return value{
		kind: NumberKind,
		get:  func(p place) string { return text.FormatComplex(p.layer().Constant) },
		set:  func(p place, word string) error { return p.setConstant(p.ctx, p.layer(), p.key.name, word) },
		number: func(p place) (Number, error) {
			layer := *p.layer()
			if layer.Measured() && !strings.HasPrefix(part, "epsilon") {
				layer = Layer{Constant: p.roundIndex(p.layer())}
			}
			return Number{Key: p.beside(part).String(), Value: units.Quantity{Value: layer.part(part)}}, nil
		},
		put: func(p place, x float64) error {
			ready := p.release
			if p.layer().Measured() && !strings.HasPrefix(part, "epsilon") {
				ready = p.flatten
			}
			err := ready(p.ctx, p.layer())
			p.layer().setPart(part, x)
			return err
		},
	}
}

func gyrationValue() value {
	v := pure(fieldAt(func(p place) *float64 { return &p.layer().Gyration }), 0, limits{-100, 100})
	set, put, check := v.set, v.put, v.check
	v.set = func(p place, word string) error { p.layer().Gyrotropic = p.exists(); return set(p, word) }
	v.put = func(p place, g float64) error { p.layer().Gyrotropic = true; return put(p, g) }
	v.given = func(p place) bool { return p.layer().Gyration != 0 || p.layer().Gyrotropic && p.exists() }
	v.reset = func(p place) { p.layer().Gyration, p.layer().Gyrotropic = 0, false }
	v.check = func(p place) error {
		switch g, eps := complex(p.layer().Gyration, 0), p.layer().epsilon(); {
		case g == 0:
		case p.Angle != 0:
			return errors.New("a gyrotropic layer needs normal incidence; set the angle or the gyration to 0")
		case min(cmplx.Abs(eps-g), cmplx.Abs(eps+g)) < epsilonLimits.least:
			return errors.New("it cancels epsilon for one circular polarization; choose a slightly different value")
		}
		return check(p)
	}
	return v
}

func (s *Scene) setConstant(ctx context.Context, l *Layer, key, word string) error {
	if m, err := findMaterial(word); err == nil {
		l.use(m)
		return nil
	}
	z, err := text.ParseComplex(word)
	if err != nil {
		return err
	}
	byEpsilon, whole := strings.HasPrefix(key, "epsilon"), key == "index" || key == "epsilon" || imag(z) != 0
	switch {
	case whole && imaginary(key):
		return fmt.Errorf("%s is complex; give the imaginary part alone, like 0.1", text.Quote(word))
	case byEpsilon:
		err = s.release(ctx, l)
	case l.Measured() && !whole:
		err = s.flatten(ctx, l)
	case l.needsUnits():
		l.Oscillators = nil // An index replaces a named material.
	}
	if !whole {
		l.setPart(key, real(z))
		return err
	}
	l.unname()
	l.Constant, l.ByEpsilon = z, byEpsilon
	return err
}

// constant returns the number that n, k, epsilon_re or epsilon_im is part of.
func (l *Layer) constant(key string) complex128 {
	if strings.HasPrefix(key, "epsilon") {
		return l.epsilon()
	}
	return l.Index()
}

func imaginary(key string) bool { return key == "k" || key == "epsilon_im" }

func (l *Layer) part(key string) float64 {
	if imaginary(key) {
		return imag(l.constant(key))
	}
	return real(l.constant(key))
}

func (l *Layer) setPart(key string, x float64) {
	z := complex(x, imag(l.constant(key)))
	if imaginary(key) {
		z = complex(real(l.constant(key)), x)
	}
	l.unname()
	l.Constant, l.ByEpsilon = z, strings.HasPrefix(key, "epsilon")
}
