package optical

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"qcmt/internal/text"
	"qcmt/model/units"
)

// role is what a column holds.
type role string

const (
	roleSkip  role = "skip"
	roleAxis  role = "axis" // wavelength, energy, wavenumber or frequency
	roleN     role = "n"
	roleK     role = "k"
	roleEps1  role = "eps1"
	roleEps2  role = "eps2"
	roleCount role = "count" // no column: it starts a statement if the first row counts the others
)

func (r role) isLoss() bool { return r == roleK || r == roleEps2 }

// loss returns the imaginary part that goes with a real one.
func (r role) loss() role { return map[role]role{roleN: roleK, roleEps1: roleEps2}[r] }

// unit is that of an axis.
type unit struct {
	name string
	one  units.Quantity
}

func plainUnit(u units.Unit) unit { return unit{string(u), units.Quantity{Value: 1, Unit: u}} }

var (
	nanometre    = plainUnit(units.Nanometre)
	micrometre   = plainUnit(units.Micrometre)
	metre        = plainUnit("m")
	electronVolt = plainUnit(units.ElectronVolt)
	angstrom     = unit{"angstrom", units.Quantity{Value: 0.1, Unit: units.Nanometre}}
	wavenumber   = unit{"cm-1", units.Quantity{Value: 1, Unit: "cm^-1"}}

	// unitNames has the units under their spellings, as simplify leaves them.
	unitNames = spelled(map[unit]string{
		nanometre:          "nm nanometer nanometre nanometers nanometres",
		micrometre:         "um micron microns micrometer micrometre micrometers micrometres mkm mum",
		angstrom:           "a aa ang angstrom angstroms angstroem",
		metre:              "m meter metre meters metres",
		plainUnit("mm"):    "mm",
		plainUnit("cm"):    "cm",
		electronVolt:       "ev",
		plainUnit("meV"):   "mev",
		plainUnit("keV"):   "kev",
		wavenumber:         "percm",
		plainUnit("THz"):   "thz",
		plainUnit("GHz"):   "ghz",
		plainUnit("Hz"):    "hz",
		plainUnit("rad/s"): "radpers",
	})
)

// spelled turns lists of spellings into a look-up table.
func spelled[T comparable](spellings map[T]string) map[string]T {
	names := map[string]T{}
	for meaning, list := range spellings {
		for name := range strings.FieldsSeq(list) {
			names[name] = meaning
		}
	}
	return names
}

func (u unit) isKnown() bool { return u.name != "" }

func (u unit) symbol() string { return units.Unit(u.name).Symbol() }
func (u unit) isLength() bool { return u.one.Unit.IsLength() }

func (u unit) omega(value float64) (float64, error) {
	omega := units.Quantity{Value: value * u.one.Value, Unit: u.one.Unit}.Omega()
	if omega < 1/extreme || omega > extreme {
		return 0, fmt.Errorf("light cannot have %g %s; correct or remove the row, or check the unit", value, u.name)
	}
	return omega, nil
}

// column is the meaning of one column of a table.
type column struct {
	role role
	unit unit // of an axis, if known
	form form // of a quantity
}

func (c column) isQuantity() bool { return c.role != roleSkip && c.role != roleAxis }

// statement is what the user states: every column up to the last one needed, or the unit alone, or nothing.
type statement []column

func (s statement) isEmpty() bool { return len(s) == 0 }
func (s statement) isWhole() bool { return len(s) > 1 }

// CheckColumns checks what a user states about a table's columns, like "nm n k", "eV eps1 eps2" or "um".
func CheckColumns(columns string) error {
	_, err := parseColumns(columns)
	return err
}

var statedWords = strings.Fields("nm um angstrom mm cm m eV meV keV cm-1 THz GHz Hz rad/s n k eps1 eps2 n-1 eps1-1 " +
	"delta beta n+ik eps skip count")

// statedColumn reads one word of a statement.
func statedColumn(word string) (column, error) {
	c := readHeading(word)
	switch folded := text.Fold(word); {
	case slices.Contains([]string{"skip", "-", "_"}, folded):
		return column{role: roleSkip}, nil
	case folded == string(roleCount):
		return column{role: roleCount}, nil
	case folded == "eps-1" || folded == "ε-1":
		return column{role: roleEps1, form: lessOne}, nil
	case c.other == delta:
		c.role = roleN
	case c.other == beta:
		c.role = roleK
	}
	if c.role == roleSkip || c.unclear || c.role == roleAxis && !c.unit.isKnown() {
		return column{}, text.Unknown("column", word, statedWords)
	}
	return c.column, nil
}

func parseColumns(columns string) (statement, error) {
	var stated statement
	counts := map[role]int{}
	parts := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }
	for word := range strings.FieldsFuncSeq(closeUp(text.Normal(columns)), parts) {
		c, err := statedColumn(word)
		if err != nil {
			return nil, err
		}
		stated = append(stated, c)
		counts[c.role]++
	}
	fault := ""
	switch width := len(stated) - counts[roleCount]; {
	case counts[roleCount] > 1 || counts[roleCount] == 1 && stated[0].role != roleCount:
		fault = "may have count only as their first word"
	case width == counts[roleAxis] && width <= 1:
	case counts[roleAxis] == 0:
		fault = "have no unit for the wavelength or energy"
	case max(counts[roleN], counts[roleK], counts[roleEps1], counts[roleEps2]) > 1:
		fault = "name a quantity twice (write skip for a column that is not needed)"
	case counts[roleN]+counts[roleK] > 0 && counts[roleEps1]+counts[roleEps2] > 0:
		fault = "mix n and k with eps1 and eps2"
	case counts[roleN]+counts[roleEps1] == 0:
		fault = "have neither n nor eps1"
	case counts[roleAxis] >= width-counts[roleSkip]-counts[roleAxis]+1:
		fault = "have more units than quantities"
	}
	if fault != "" {
		return nil, fmt.Errorf(`the columns %s %s; name them in order, like "nm n k" or "eV eps1 eps2"`,
			text.Quote(columns), fault)
	}
	return stated, nil
}
