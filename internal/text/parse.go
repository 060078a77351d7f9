package text

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

const decimal = `(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?`

var (
	quantityForm = regexp.MustCompile(`^([+-]?` + decimal + `)\s*(.*)$`)
	complexForm  = regexp.MustCompile(`^(?:([+-]?` + decimal + `)\s*([+-])|([+-]?))\s*(?:(` + decimal +
		`)?\s*\*?\s*[ijIJ]|[ijIJ]\s*\*?\s*(` + decimal + `))$`)
	thousands  = regexp.MustCompile(`^[+-]?[1-9]\d{0,2},\d{3}$`)
	sharedUnit = regexp.MustCompile(`^(\d+(?:\.\d+)?)\s*(?:\.\.|-)\s*(\d+(?:\.\d+)?)\s*([^\d\s.,;eE].*|[eE][vV]|)$`)
	rangeMark  = regexp.MustCompile(`\s*(?:;|\.\.+|:|\sto\s|,\s|\s-\s)\s*`)
)

func clean(s string) string {
	return strings.TrimSpace(strings.Trim(strings.TrimSpace(Normal(s)), `"'`))
}

func parseDecimal(s string) (float64, error) {
	if thousands.MatchString(s) {
		return 0, fmt.Errorf("the comma in %s could mark decimals or thousands; write %s or %s",
			Quote(s), strings.Replace(s, ",", ".", 1), strings.Replace(s, ",", "", 1))
	}
	x, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
	if err != nil {
		return 0, fmt.Errorf("%s is too large a number", Quote(s))
	}
	return x + 0, nil // Adding 0 turns −0 into 0.
}

// ParseNumber reads a real number, with a decimal point or a decimal comma.
func ParseNumber(s string) (float64, error) {
	parts := quantityForm.FindStringSubmatch(clean(s))
	if parts == nil || parts[2] != "" {
		return 0, fmt.Errorf("%s is not a number; write one like 2.5", Quote(s))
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
		return 0, fmt.Errorf("%s is not a number; write one like 3.5 or 3.5+0.1i", Quote(s))
	}
	re, err1 := parseDecimal(cmp.Or(parts[1], "0"))
	im, err2 := parseDecimal(parts[2] + parts[3] + cmp.Or(parts[4]+parts[5], "1"))
	return complex(re, im), errors.Join(err1, err2)
}

// FormatComplex returns text that ParseComplex reads back as z.
func FormatComplex(z complex128) string {
	switch {
	case imag(z) == 0:
		return Exact(real(z))
	case imag(z) > 0:
		return Exact(real(z)) + "+" + Exact(imag(z)) + "i"
	}
	return Exact(real(z)) + Exact(imag(z)) + "i"
}

// SplitQuantity reads a number, and returns what follows it. ok is false unless that could be a unit.
func SplitQuantity(s string) (value float64, unit string, ok bool, err error) {
	parts := quantityForm.FindStringSubmatch(clean(s))
	if parts == nil || parts[2] != "" && strings.ContainsAny(parts[2][:1], "0123456789.,+-") && parts[2] != "1/cm" {
		return 0, "", false, nil
	}
	value, err = parseDecimal(parts[1])
	return value, parts[2], true, err
}

var decimalComma = regexp.MustCompile(`\d*,\d+`)

// Reading says how a typed number with a decimal comma was read, or returns "" if it has none.
func Reading(typed string) string {
	if !decimalComma.MatchString(Normal(typed)) {
		return ""
	}
	read := decimalComma.ReplaceAllStringFunc(clean(typed), func(s string) string {
		return strings.Replace(s, ",", ".", 1)
	})
	return fmt.Sprintf("%s was read as the one number %s, with a decimal comma.", Quote(typed), Plain(read))
}

// SplitRange cuts "0.1,3", "[400 nm, 800 nm]", "400..800 nm" or "0,5; 2,5" into its parts.
func SplitRange(s string) []string {
	s = strings.TrimSpace(strings.Trim(strings.TrimSpace(Normal(s)), "[]()"))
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
