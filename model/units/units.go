// Package units reads physical quantities as people type them.
// The base units are the µm for length and c/µm for angular frequency.
package units

import (
	"math"

	"qcmt/internal/text"
)

// Unit is a unit of length or of frequency. The zero Unit is a plain number.
type Unit string

// The units that code refers to.
const (
	Plain        Unit = ""
	Nanometre    Unit = "nm"
	Micrometre   Unit = "um"
	ElectronVolt Unit = "eV"
	Terahertz    Unit = "THz"
)

const (
	lightSpeed = 299792458e6                                                   // µm/s
	hbarC      = 6.62607015e-34 / 1.602176634e-19 / (2 * math.Pi) * lightSpeed // eV·µm
	hertz      = 2 * math.Pi / lightSpeed
)

// Femtoseconds is the time that light takes to cross 1 µm.
const Femtoseconds = 1e15 / lightSpeed

var (
	lengths     = map[Unit]float64{"nm": 1e-3, "um": 1, "mm": 1e3, "cm": 1e4, "m": 1e6}
	frequencies = map[Unit]float64{
		"eV": 1 / hbarC, "meV": 1e-3 / hbarC, "keV": 1e3 / hbarC,
		"THz": 1e12 * hertz, "GHz": 1e9 * hertz, "MHz": 1e6 * hertz, "Hz": hertz,
		"rad/s": 1 / lightSpeed, "cm^-1": 2 * math.Pi * 1e-4,
	}
	times = map[Unit]float64{"fs": 1 / Femtoseconds, "ps": 1e3 / Femtoseconds, "ns": 1e6 / Femtoseconds}
)

// IsLength reports whether the unit is one of length.
func (u Unit) IsLength() bool { return lengths[u] != 0 }

// Symbol returns the unit as it is printed.
func (u Unit) Symbol() string {
	switch u {
	case Micrometre:
		return "µm"
	case "cm^-1":
		return "cm⁻¹"
	default:
		return string(u)
	}
}

// Quantity is a number in the unit in which it was given.
type Quantity struct {
	Value float64
	Unit  Unit
}

// Length returns a length or a time in base units.
func (q Quantity) Length() float64 {
	if factor := lengths[q.Unit] + times[q.Unit]; factor != 0 {
		return q.Value * factor
	}
	return q.Value
}

// Omega returns an angular frequency in base units. A length stands for the wavelength in vacuum.
func (q Quantity) Omega() float64 {
	switch {
	case q.Unit == Plain || q.Value == 0:
		return q.Value
	case q.Unit.IsLength():
		return 2 * math.Pi / q.Length()
	}
	return q.Value * frequencies[q.Unit]
}

// FromLength expresses a length in this unit.
func (u Unit) FromLength(length float64) Quantity {
	return Quantity{length / Quantity{1, u}.Length(), u}
}

// FromOmega expresses an angular frequency in this unit.
func (u Unit) FromOmega(omega float64) Quantity {
	if u.IsLength() {
		return u.FromLength(2 * math.Pi / omega)
	}
	return Quantity{omega / Quantity{1, u}.Omega(), u}
}

// String returns text that reads back as the same quantity.
func (q Quantity) String() string { return join(text.Exact(q.Value), string(q.Unit)) }

// Format returns the quantity to a number of significant digits, for reading.
func (q Quantity) Format(digits int) string {
	return join(text.Number(q.Value, digits), q.Unit.Symbol())
}

func join(number, unit string) string {
	if unit == "" {
		return number
	}
	return number + " " + unit
}
