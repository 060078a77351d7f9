package units

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/text"
)

const decimal = `(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?`

var (
	quantityForm = regexp.MustCompile(`^([+-]?` + decimal + `)\s*(.*)$`)
	complexForm  = regexp.MustCompile(`^(?:([+-]?` + decimal + `)\s*([+-])|([+-]?))\s*(?:(` + decimal + `)?\s*\*?\s*[ijIJ]|[ijIJ]\s*\*?\s*(` + decimal + `))$`)
	thousands    = regexp.MustCompile(`^[+-]?[1-9]\d{0,2},\d{3}$`)
	sharedUnit   = regexp.MustCompile(`^(\d+(?:\.\d+)?)\s*(?:\.\.|-)\s*(\d+(?:\.\d+)?)\s*([^\d\s.,;eE].*|[eE][vV]|)$`)
	rangeMark    = regexp.MustCompile(`\s*(?:;|\.\.+|:|\sto\s|,\s|\s-\s)\s*`)
)

func clean(s string) string {
	return strings.TrimSpace(strings.Trim(strings.TrimSpace(text.Normal(s)), `"'`))
}

func parseDecimal(s string) (float64, error) {
	if thousands.MatchString(s) {
		return 0, fmt.Errorf("the comma in %s could mark decimals or thousands; write %s or %s",
			text.Quote(s), strings.Replace(s, ",", ".", 1), strings.Replace(s, ",", "", 1))
	}
	x, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
	if err != nil {
		return 0, fmt.Errorf("%s is too large a number", text.Quote(s))
	}
	return x + 0, nil // Adding 0 turns −0 into 0.
}

// ParseNumber reads a real number, with a decimal point or a decimal comma.
func ParseNumber(s string) (float64, error) {
	parts := quantityForm.FindStringSubmatch(clean(s))
	if parts == nil || parts[2] != "" {
		return 0, fmt.Errorf("%s is not a number; write one like 2.5", text.Quote(s))
	}
	return parseDecimal(parts[1])
}

// ParseComplex reads a number such as 3.5, "3.5 + 0.1j" or "2i".
func ParseComplex(s string) (complex128, error) {
	cleaned := strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(clean(s), "("), ")"))
	if parts := quantityForm.FindStringSubmatch(cleaned); parts != nil && parts[2] == "" {
		x, err := parseDecimal(parts[1])
		return complex(x, 0), err
	}
	parts := complexForm.FindStringSubmatch(cleaned)
	if parts == nil {
		return 0, fmt.Errorf("%s is not a number; write one like 3.5 or 3.5+0.1i", text.Quote(s))
	}
	re, err1 := parseDecimal(cmp.Or(parts[1], "0"))
	im, err2 := parseDecimal(parts[2] + parts[3] + cmp.Or(parts[4]+parts[5], "1"))
	return complex(re, im), errors.Join(err1, err2)
}

// FormatComplex returns text that ParseComplex reads back as z.
func FormatComplex(z complex128) string {
	switch {
	case imag(z) == 0:
		return text.Exact(real(z))
	case imag(z) > 0:
		return text.Exact(real(z)) + "+" + text.Exact(imag(z)) + "i"
	}
	return text.Exact(real(z)) + text.Exact(imag(z)) + "i"
}

// Dimension is the units that a quantity may have.
type Dimension []string

// The dimensions. A Frequency may be given as a wavelength, but a Rate may not.
var (
	Length    = Dimension{"nm", "um", "mm", "cm", "m"}
	Rate      = Dimension{"eV", "meV", "THz", "GHz", "MHz", "Hz", "rad/s", "cm^-1"}
	Frequency = slices.Concat(Rate, Length)
	Time      = Dimension{"fs", "ps", "ns"}
)

var spellings = map[string]string{
	"µm": "um", "micron": "um", "microns": "um", "cm-1": "cm^-1", "cm⁻¹": "cm^-1", "1/cm": "cm^-1", "/cm": "cm^-1", "rad/sec": "rad/s",
}

// Parse reads a number with one of the dimension's units, or with none.
func (d Dimension) Parse(s string) (Quantity, error) {
	parts := quantityForm.FindStringSubmatch(clean(s))
	if parts == nil || parts[2] != "" && strings.ContainsAny(parts[2][:1], "0123456789.,+-") && parts[2] != "1/cm" {
		return Quantity{}, fmt.Errorf("%s is not a number; write one like 2.5 or \"2.5 %s\"", text.Quote(s), d[0])
	}
	value, err := parseDecimal(parts[1])
	if err != nil || parts[2] == "" {
		return Quantity{Value: value}, err
	}
	if parts[2] == "MeV" || parts[2] == "Mm" || parts[2] == "mHz" {
		return Quantity{}, fmt.Errorf("the unit %s is ambiguous, since M is mega and m is milli; write meV, mm or MHz", text.Quote(parts[2]))
	}
	name := strings.ReplaceAll(text.Fold(parts[2]), " ", "")
	name = text.Normal(name) // Lowering a capital mu gives the Greek one.
	if usual, ok := spellings[name]; ok {
		name = usual
	}
	i, err := text.Choose("unit", name, d)
	if err != nil {
		return Quantity{}, text.Unknown("unit", parts[2], d)
	}
	return Quantity{value, Unit(d[i])}, nil
}

// SplitRange cuts "0.1,3", "[400 nm, 800 nm]", "400..800 nm" or "0,5; 2,5" into its parts.
func SplitRange(s string) []string {
	s = strings.TrimSpace(strings.Trim(strings.TrimSpace(text.Normal(s)), "[]()"))
	if parts := sharedUnit.FindStringSubmatch(s); parts != nil {
		return []string{parts[1] + parts[3], parts[2] + parts[3]}
	}
	if parts := rangeMark.Split(s, -1); len(parts) > 1 {
		return parts
	}
	if words := strings.Fields(s); len(words) == 2 && quantityForm.MatchString(words[1]) {
		return words
	}
	return strings.Split(s, ",")
}
