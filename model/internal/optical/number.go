package optical

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/text"
)

const longestNumber = 64 // bytes

var (
	// grouped matches a number whose thousands are certainly marked: 1,200.5 or 1.200,5 or 1 200 or 1'200.
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+\.\d*|(?:\.\d{3})+,\d*|(?:[ ']\d{3})+(?:[.,]\d*)?)$`)
	// gaps are what programs write for a value that they do not have.
	gaps = []string{"", "nan", "-nan", "na", "n/a", "#n/a", "#nv", "null", "none", "-", "--", "---", "—"}
)

// number reads a finite number with a decimal point or comma. It is text.ParseNumber made fast enough for tables.
func number(cell string) (float64, bool) {
	if cell == "" || len(cell) > longestNumber || cell[0] > '9' {
		return 0, false
	}
	var plain [longestNumber]byte
	marks := 0
	for i := range len(cell) {
		c := cell[i]
		switch {
		case c >= '0' && c <= '9', c == '-', c == '+', c == 'e', c == 'E':
		case c == '.', c == ',' && i < len(cell)-1:
			c = '.'
			marks++
		case c == 'd', c == 'D': // Fortran's exponent
			c = 'e'
		case c == ' ', c == '\'':
			marks += 2
		default:
			return 0, false
		}
		plain[i] = c
	}
	if marks > 1 {
		return groupedNumber(cell)
	}
	x, err := strconv.ParseFloat(string(plain[:len(cell)]), 64)
	return x + 0, err == nil && !math.IsInf(x, 0) // Adding 0 turns −0 into 0.
}

func groupedNumber(cell string) (float64, bool) {
	if !grouped.MatchString(cell) {
		return 0, false
	}
	mark := cell[strings.IndexAny(cell, "., '"):][:1]
	return number(strings.ReplaceAll(cell, mark, ""))
}

// complexNumber reads a real number too, or one like 1.5-0.1j, (1.5+0.1i), 1.5+0.1*I or 1.5+0.1im.
func complexNumber(cell string) (complex128, bool) {
	if x, ok := number(cell); ok {
		return complex(x, 0), true
	}
	if cell == "" || len(cell) > 2*longestNumber || cell[0] > '9' || !strings.ContainsAny(cell, "ijIJ") ||
		!strings.ContainsAny(cell, "0123456789") {
		return 0, false
	}
	z, err := text.ParseComplex(complexSpellings.Replace(cell))
	return z, err == nil
}

const unsigned = `\d*\.?\d+(?:[eE][-+]?\d+)?`

var (
	complexSpellings = strings.NewReplacer("+-", "-", "im", "i")
	// pair matches a complex number as Fortran and C++ write it, and spacedParts one like 1.5 + 0.1 i.
	pair        = regexp.MustCompile(`\(\s*([-+]?` + unsigned + `)\s*,\s*\+?(-?` + unsigned + `)\s*\)`)
	spacedParts = regexp.MustCompile(`([\d.]) *([-+]) +` +
		`(?:([\d.,]+(?:[eE][-+]?\d+)?) ?\*?([ijIJ]m?)\b|([ijIJ]) ?\*? ?(\d))`)
)

// joinComplex makes one word of each complex number in a line that starts with a number.
func joinComplex(s string) string {
	if !strings.ContainsAny(s, "ijIJ(") || strings.IndexAny(strings.TrimLeft(s, " \t\""), "0123456789.") != 0 {
		return s
	}
	return spacedParts.ReplaceAllString(pair.ReplaceAllString(s, "$1+${2}i"), "$1$2$3$4$5$6")
}

func isNumber(cell string) bool {
	_, ok := complexNumber(cell)
	return ok
}

func isGap(cell string) bool { return slices.Contains(gaps, text.Fold(cell)) }

// mayBeThousands reports whether the mark in a number like 1,200 or 1.200 could be that of thousands.
func mayBeThousands(cell string, mark byte) bool {
	const group = 3
	cell = strings.TrimLeft(cell, "+-")
	at := len(cell) - group - 1
	return at >= 1 && at <= group && cell[at] == mark && cell[0] != '0' &&
		strings.Trim(cell[:at]+cell[at+1:], "0123456789") == ""
}
