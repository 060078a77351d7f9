package text

import (
	"math"
	"strconv"
	"strings"
)

var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// Exact returns the shortest text that reads back as x.
func Exact(x float64) string {
	if size := math.Abs(x); size == 0 || size >= 1e-3 && size < 1e6 {
		return strconv.FormatFloat(x+0, 'f', -1, 64)
	}
	return shortExponent.Replace(strconv.FormatFloat(x, 'e', -1, 64))
}

// Round rounds x to a number of significant digits.
func Round(x float64, digits int) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	if err != nil {
		return x
	}
	return rounded
}

// Number returns x to a number of significant digits, or a dash if it is not finite.
func Number(x float64, digits int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "-"
	}
	return Exact(Round(x, digits))
}

// Complex returns z as "a + bi", each part to a number of significant digits.
func Complex(z complex128, digits int) string {
	sign := " + "
	if imag(z) < 0 {
		sign = " - "
	}
	return Number(real(z), digits) + sign + Number(math.Abs(imag(z)), digits) + "i"
}
