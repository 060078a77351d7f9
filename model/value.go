package model

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/units"
)

// value is how a key's value is read, written and judged. The functions of this file make the common kinds.
// Only one of set and setList is required.
type value struct {
	kind    Kind
	get     func(place) string // as set takes it
	set     func(p place, word string) error
	setList func(place, *document.Value) error
	toml    func(place) string // as it is saved, if that is no single word or number
	show    func(place) string // in the list of parameters, if that differs from get
	names   func(*Scene) []string
	// number gives the value as a Number, and put sets that, in the unit that it has.
	number func(place) (Number, error)
	put    func(p place, x float64) error

	given func(place) bool // it is not at its default
	reset func(place)      // gives it its default, as when the geometry changes
	check func(place) error
	// rescale converts a plain value, as the scene takes a unit in which the plain length 1 is scale µm.
	rescale func(p place, unit units.Unit, scale float64)

	// smooth reports whether one value can change smoothly into another, and blend goes a share t of that way.
	smooth func(from, to place) bool
	blend  func(p, from, to place, t float64)

	medium *field[Medium] // if it is a material that is no layer's own
}

// field is where a value is kept.
type field[T comparable] struct {
	get func(place) T
	put func(place, T)
}

func fieldAt[T comparable](at func(place) *T) field[T] {
	return field[T]{func(p place) T { return *at(p) }, func(p place, v T) { *at(p) = v }}
}

// fixed returns a row's function that is the same in every scene.
func fixed[T Dial | limits | listing](v T) func(place) T { return func(place) T { return v } }

// stored starts a value that is kept as it is read.
func stored[T comparable](kind Kind, f field[T], usual T, format func(T) string, parse func(string) (T, error)) value {
	return value{
		kind: kind,
		get:  func(p place) string { return format(f.get(p)) },
		set: func(p place, word string) error {
			v, err := parse(word)
			f.put(p, v)
			return err
		},
		given: func(p place) bool { return f.get(p) != usual },
		reset: func(p place) { f.put(p, usual) },
	}
}

func same(word string) string { return word }

// prose is a user's own words.
func prose(f field[string]) value {
	const most = 500 // characters
	v := stored(TextKind, f, "", same, func(word string) (string, error) { return strings.ToValidUTF8(word, "?"), nil })
	v.toml = func(p place) string { return document.Quote(f.get(p)) }
	v.check = func(p place) error {
		if n := utf8.RuneCountInString(f.get(p)); n > most {
			return fmt.Errorf("%d characters are too many; allowed: up to %d", n, most)
		}
		return nil
	}
	return v
}

// choice is one of some names, of which the first is the default.
func choice[T ~int](f field[T], names []string, parse func(string) (T, error)) value {
	v := stored(ChoiceKind, f, 0, func(i T) string { return names[i] }, parse)
	v.names = func(*Scene) []string { return names }
	return v
}

// flag is the first of two names unless it is set. Any further names are other spellings of those two in turn.
func flag(what string, f field[bool], names ...string) value {
	format := func(on bool) string {
		if on {
			return names[1]
		}
		return names[0]
	}
	v := stored(ChoiceKind, f, false, format, func(word string) (bool, error) {
		i, err := text.Choose(what, word, names)
		return i%2 == 1, err
	})
	v.names = func(*Scene) []string { return names[:2] }
	return v
}

// pure is a real number without a unit.
func pure(f field[float64], usual float64, allowed limits) value {
	v := stored(NumberKind, f, usual, text.Exact, text.ParseNumber)
	v.number = func(p place) (Number, error) { return Number{Value: units.Quantity{Value: f.get(p)}}, nil }
	v.put = func(p place, x float64) error { f.put(p, x); return nil }
	v.check = func(p place) error { return allowed.check(f.get(p)) }
	v.blend = func(p, from, to place, t float64) { f.put(p, mix(f.get(from), f.get(to), t)) }
	return v
}

func mix(a, b, t float64) float64 { return a + t*(b-a) }

// setting is a number that steers the solver, and is no part of the body or the wave.
func setting(v value) value {
	v.number, v.blend = nil, nil
	return v
}

func inDegrees(v value) value {
	set, bare := v.set, strings.NewReplacer("°", "", "degrees", "", "deg", "")
	v.set = func(p place, word string) error { return set(p, bare.Replace(text.Fold(word))) }
	return v
}

// count is a whole number.
func count(f field[int], usual int, allowed func(place) limits) value {
	v := stored(NumberKind, f, usual, strconv.Itoa, nil)
	v.set = func(p place, word string) error {
		n, err := wholeNumber(word, int(allowed(p).least), int(allowed(p).most))
		f.put(p, n)
		return err
	}
	v.number = func(p place) (Number, error) {
		return Number{Value: units.Quantity{Value: float64(f.get(p))}, Whole: true}, nil
	}
	v.put = func(p place, x float64) error { return named(p.key.name, v.set(p, text.Exact(math.Round(x)))) }
	v.check = func(p place) error { return allowed(p).check(float64(f.get(p))) }
	v.smooth = func(from, to place) bool { return f.get(from) == f.get(to) }
	return v
}

func wholeNumber(word string, least, most int) (int, error) {
	x, err := text.ParseNumber(word)
	if err != nil || x != math.Trunc(x) || x < float64(least) || x > float64(most) {
		return 0, fmt.Errorf("%s is out of range; allowed: a whole number from %d to %d", text.Quote(word), least, most)
	}
	return int(x), nil
}

// length is a size, which a geometry that has it must be given. On a change to such a geometry it is the body's.
func length(f field[units.Quantity]) value {
	v := stored(NumberKind, f, units.Quantity{}, units.Quantity.String, units.Length.Parse)
	v.number = func(p place) (Number, error) { return Number{Value: f.get(p), Dimension: units.Length}, nil }
	v.put = func(p place, x float64) error { f.put(p, units.Quantity{Value: x, Unit: f.get(p).Unit}); return nil }
	v.reset = func(p place) {
		if f.put(p, units.Quantity{}); p.exists() && len(p.Layers) > 0 {
			f.put(p, rounded(p.LengthUnit().FromLength(p.Size()), 2))
		}
	}
	v.check = func(p place) error {
		size := f.get(p)
		if !sizeLimits.holds(size.Length()) {
			return fmt.Errorf("%s is out of range; allowed: above 0, from %s to %s", size,
				size.Unit.FromLength(sizeLimits.least).Format(3), size.Unit.FromLength(sizeLimits.most).Format(3))
		}
		return p.checkUnit(size)
	}
	v.rescale = func(p place, unit units.Unit, scale float64) {
		if size := f.get(p); size.Unit == units.Plain {
			f.put(p, rounded(unit.FromLength(size.Value*scale), keptDigits))
		}
	}
	v.blend = func(p, from, to place, t float64) {
		f.put(p, units.Quantity{Value: mix(f.get(from).Length(), f.get(to).Length(), t)})
	}
	return v
}

// keptDigits rounds away the error of a conversion.
const keptDigits = 12

func rounded(q units.Quantity, digits int) units.Quantity {
	return units.Quantity{Value: text.Round(q.Value, digits), Unit: q.Unit}
}

// rescaled returns a plain frequency in a unit, as value.rescale needs it.
func rescaled(frequency units.Quantity, unit units.Unit, scale float64) units.Quantity {
	if frequency.Unit != units.Plain || frequency.Value == 0 {
		return frequency
	}
	return rounded(unit.FromOmega(frequency.Value/scale), keptDigits)
}
