package units

import (
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/text"
)

// Dimension is the units that a quantity may have.
type Dimension []string

// The dimensions. A Frequency may be given as a wavelength, but a Rate may not.
var (
	Length    = Dimension{"nm", "um", "mm", "cm", "m"}
	Rate      = Dimension{"eV", "meV", "keV", "THz", "GHz", "MHz", "Hz", "rad/s", "cm^-1"}
	Frequency = slices.Concat(Rate, Length)
	Time      = Dimension{"fs", "ps", "ns"}
)

var spellings = map[string]string{
	"µm": "um", "micron": "um", "microns": "um", "cm-1": "cm^-1", "cm⁻¹": "cm^-1", "1/cm": "cm^-1", "/cm": "cm^-1",
	"rad/sec": "rad/s",
}

// Parse reads a number with one of the dimension's units, or with none.
func (d Dimension) Parse(s string) (Quantity, error) {
	value, unit, ok, err := text.SplitQuantity(s)
	if !ok {
		return Quantity{}, fmt.Errorf("%s is not a number; write one like 2.5 or \"2.5 %s\"", text.Quote(s), d[0])
	}
	if err != nil || unit == "" {
		return Quantity{Value: value}, err
	}
	if unit == "MeV" || unit == "Mm" || unit == "mHz" {
		return Quantity{}, fmt.Errorf("the unit %s is ambiguous, since M is mega and m is milli; write meV, "+
			"mm or MHz", text.Quote(unit))
	}
	name := strings.ReplaceAll(text.Fold(unit), " ", "")
	name = text.Normal(name) // Lowering a capital mu gives the Greek one.
	if usual, ok := spellings[name]; ok {
		name = usual
	}
	i, err := text.Choose("unit", name, d)
	if err != nil {
		return Quantity{}, text.Unknown("unit", unit, d)
	}
	return Quantity{value, Unit(d[i])}, nil
}
