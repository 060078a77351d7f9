package view

import (
	"math"
	"strings"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/model/units"
	"qcmt/ui/internal/figure"
)

// Ruler converts between the base units and those on screen.
type Ruler struct{ Unit units.Unit }

// Ruler returns the units in which the state is shown.
func (s State) Ruler() Ruler {
	low, _ := s.Scene.Range()
	unit := s.Unit
	if unit == units.Plain {
		unit = max(s.Scene.Window[0].Unit, s.Scene.Window[1].Unit) // One end may be a plain 0.
	}
	switch {
	case !s.Scene.HasUnits():
		unit = units.Plain
	case unit.IsLength() && low == 0:
		unit = units.ElectronVolt
	}
	return Ruler{unit}
}

// Next returns the next of wavelength, energy and frequency.
func (r Ruler) Next() units.Unit {
	switch {
	case r.Unit.IsLength():
		return units.ElectronVolt
	case r.Unit == units.ElectronVolt, r.Unit == "keV":
		return units.Terahertz
	}
	return units.Nanometre
}

// X returns a frequency's place on the axis.
func (r Ruler) X(omega float64) float64 { return r.Unit.FromOmega(omega).Value }

// Omega is the inverse of X.
func (r Ruler) Omega(x float64) float64 { return units.Quantity{Value: x, Unit: r.Unit}.Omega() }

// Linear returns a ruler in proportion to ω, as an imaginary part needs.
func (r Ruler) Linear() Ruler {
	if r.Unit.IsLength() {
		return Ruler{units.ElectronVolt}
	}
	return r
}

func (r Ruler) xs(omegas []float64) []float64 {
	if r.Unit == units.Plain {
		return omegas
	}
	return each(omegas, r.X)
}

func (r Ruler) symbol() (symbol, name string) {
	switch r.Unit {
	case units.Plain:
		return "ω", "frequency"
	case units.ElectronVolt, "meV", "keV":
		return "E", "energy"
	case "rad/s":
		return "ω", "angular frequency"
	case "cm^-1":
		return "k", "wavenumber"
	}
	if r.Unit.IsLength() {
		return "λ", "wavelength"
	}
	return "f", "frequency"
}

// Labelled returns "Im E (eV)" for the prefix "Im ".
func (r Ruler) Labelled(prefix string) string {
	symbol, _ := r.symbol()
	if r.Unit == units.Plain {
		return prefix + symbol
	}
	return prefix + symbol + " (" + r.Unit.Symbol() + ")"
}

func (r Ruler) axis(s model.Scene) figure.Axis {
	low, high := s.Range()
	symbol, name := r.symbol()
	a := figure.Axis{Label: r.Labelled(name + " "), Short: symbol + " " + r.Unit.Symbol(),
		Min: min(r.X(low), r.X(high)), Max: max(r.X(low), r.X(high))}
	if len([]rune(a.Short)) > 6 {
		a.Short = r.Unit.Symbol()
	}
	return a
}

// Format returns a frequency with its symbol and unit.
func (r Ruler) Format(omega float64, digits int) string {
	symbol, _ := r.symbol()
	return symbol + " " + r.Unit.FromOmega(omega).Format(digits)
}

// Pole returns a complex frequency in the linear unit.
func (r Ruler) Pole(omega complex128) complex128 { return omega * complex(r.Linear().X(1), 0) }

// Place writes a complex frequency with its unit.
func (r Ruler) Place(omega complex128) string {
	z := r.Pole(omega)
	place := text.Complex(complex(text.Round(real(z), 4), text.Round(imag(z), 3)), 4)
	return strings.TrimSpace(place + " " + r.Linear().Unit.Symbol())
}

// Time returns a time in femtoseconds, if the scene has units.
func (r Ruler) Time(t float64) units.Quantity {
	if r.Unit == units.Plain {
		return units.Quantity{Value: t}
	}
	return units.Quantity{Value: t * units.Femtoseconds, Unit: "fs"}
}

// Digits returns how many significant digits tell apart places in a scene's window.
func Digits(s model.Scene) int {
	low, high := s.Range()
	return min(4+int(math.Log10(high/(high-low))), 16)
}

// brief writes a value near 1 in size, such as an element of S.
func brief(x float64) string {
	if math.Abs(x) < 5e-4 {
		return text.Number(text.Round(math.Round(x*1e9)/1e9, 1), 1)
	}
	return text.Number(x, 3)
}

// rounded rounds both parts of z at the third digit of the larger.
func rounded(z complex128) complex128 {
	size := max(math.Abs(real(z)), math.Abs(imag(z)))
	if size < 1e-300 {
		return 0
	}
	place := math.Pow(10, math.Floor(math.Log10(size))-2)
	round := func(x float64) float64 { return text.Round(math.Round(x/place)*place, 3) + 0 }
	return complex(round(real(z)), round(imag(z)))
}

// briefComplex writes z as "0.83+0.12i".
func briefComplex(z complex128) string {
	if !figure.Finite(real(z) + imag(z)) {
		return "-"
	}
	return text.FormatComplex(rounded(z))
}

func each[T float64 | complex128](values []T, f func(T) float64) []float64 {
	mapped := make([]float64, len(values))
	for i, v := range values {
		mapped[i] = f(v)
	}
	return mapped
}
