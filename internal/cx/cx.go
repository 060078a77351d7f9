// Package cx holds the complex arithmetic of the inner loops. The operator /
// and math/cmplx spend most of their time on infinities and scaling, which
// these functions leave to a rarely taken branch.
package cx

import (
	"math"
	"math/cmplx"
)

// Squared moduli inside this range neither overflow nor lose digits.
const tiny, huge = 1e-290, 1e290

// Abs2 returns |z|².
func Abs2(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// Abs returns |z|.
func Abs(z complex128) float64 {
	if n := Abs2(z); n > tiny && n < huge {
		return math.Sqrt(n)
	}
	return cmplx.Abs(z)
}

// Size returns |Re z| + |Im z|, a cheap stand-in for |z|.
func Size(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

// Scale returns f·z.
func Scale(f float64, z complex128) complex128 { return complex(f*real(z), f*imag(z)) }

// I returns i·z.
func I(z complex128) complex128 { return complex(-imag(z), real(z)) }

// Inv returns 1/z.
func Inv(z complex128) complex128 {
	n := real(z)*real(z) + imag(z)*imag(z)
	if n < tiny || n > huge {
		return 1 / z
	}
	n = 1 / n
	return complex(n*real(z), -n*imag(z))
}

// Exp returns e^z.
func Exp(z complex128) complex128 {
	sin, cos := math.Sincos(imag(z))
	if real(z) == 0 {
		return complex(cos, sin)
	}
	return Scale(math.Exp(real(z)), complex(cos, sin))
}

// Log returns the principal logarithm.
func Log(z complex128) complex128 {
	return complex(math.Log(Abs(z)), math.Atan2(imag(z), real(z)))
}

// Sqrt returns the root with Re ≥ 0, and with Im > 0 on the negative real axis.
func Sqrt(z complex128) complex128 {
	if imag(z) == 0 && real(z) >= 0 {
		return complex(math.Sqrt(real(z)), 0)
	}
	t := math.Sqrt((Abs(z) + math.Abs(real(z))) / 2)
	switch u := imag(z) / (2 * t); {
	case real(z) >= 0:
		return complex(t, u)
	case imag(z) >= 0:
		return complex(u, t)
	default:
		return complex(-u, -t)
	}
}

// Finite reports whether z has neither an infinite nor a NaN part.
func Finite(z complex128) bool { return real(z)*0+imag(z)*0 == 0 }
