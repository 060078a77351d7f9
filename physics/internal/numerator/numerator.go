// Package numerator is what a body tells the zero finder of one element of its S.
package numerator

import (
	"math"

	"qcmt/internal/cx"
)

// Numerator vanishes where the element does, and is analytic but at the materials' poles.
type Numerator struct {
	// Log returns its logarithm on any branch. It is nil if Roots lists every zero.
	Log   func(omega complex128) complex128
	Roots []complex128
	// Sheet, if not nil, is the logarithm of a numerator with branch cuts, on the sheet that S
	// takes. Log is then that of its product over both sheets, which has none.
	Sheet func(omega complex128) complex128
	// Vanishes says that the element is zero at every frequency.
	Vanishes bool
}

// LogSum returns log(e^a + sign·e^b), on any branch and without overflow.
func LogSum(a complex128, sign float64, b complex128) complex128 {
	switch {
	case math.IsInf(real(b), -1):
		return a
	case math.IsInf(real(a), -1):
		return b + cx.Log(complex(sign, 0))
	case real(a) < real(b):
		return b + cx.Log(cx.Exp(a-b)+complex(sign, 0))
	}
	return a + cx.Log(1+cx.Scale(sign, cx.Exp(b-a)))
}
