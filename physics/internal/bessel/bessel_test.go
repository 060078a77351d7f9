package bessel

import (
	"math"
	"math/cmplx"
	"testing"
)

// gap is the distance between two Values, over the size of the second. Unit is the usual slope of a wave of size 1.
func gap(f, d complex128, exponent float64, want Value, unit float64) float64 {
	scale := complex(math.Exp(exponent-want.Exponent), 0)
	return (unit*cmplx.Abs(scale*f-want.F) + cmplx.Abs(scale*d-want.D)) /
		(unit*cmplx.Abs(want.F) + cmplx.Abs(want.D))
}

// eachPoint runs through both kinds, with orders up to 1000 and arguments across the upper half-plane.
func eachPoint(check func(k Kind, l int, z complex128, want Pair)) {
	pairs := make([]Pair, 1001)
	for _, k := range []Kind{Cylindrical, Spherical} {
		for _, re := range []float64{-30, -7, 0.001, 0.5, 1.99, math.Pi, 7.01, 19.9, 20, 100, 400, 1100} {
			for _, im := range []float64{0, 0.01, 0.99, 1.01, 5, 50, 900} {
				k.Orders(pairs, complex(re, im))
				for _, l := range []int{k.Lowest(), 1, 2, 5, 19, 60, 300, 1000} {
					check(k, l, complex(re, im), pairs[l-k.Lowest()])
				}
			}
		}
	}
}

// Orders always takes ψ downward, and ξ only where it is stable.
func TestSingleFunctionsAgreeWithOrders(t *testing.T) {
	eachPoint(func(k Kind, l int, z complex128, want Pair) {
		unit := [...]float64{Cylindrical: max(1, cmplx.Abs(z)), Spherical: 1}[k]
		psi, dPsi, psiExponent := k.Psi(l, z)
		miss := gap(psi, dPsi, psiExponent, want.Psi, unit)
		if imag(z) > 0 {
			xi, dXi, xiExponent := k.Xi(l, cmplx.Conj(z))
			miss = max(miss, gap(xi, dXi, xiExponent, k.reflect(want, real(z)).Xi, unit))
		}
		if !(miss < 1e-12+4e-16*math.Abs(want.Xi.Exponent)) { // The exponent is rounded too.
			t.Errorf("kind %d, l = %d, z = %v: ψ(z) or ξ(z*) is off by %.1e", k, l, z, miss)
		}
	})
}

// Where ψ climbs, it is found apart from ξ. Elsewhere this checks a ψ against the ξ of another route.
func TestWronskian(t *testing.T) {
	eachPoint(func(k Kind, l int, z complex128, other Pair) {
		psi, xi := k.At(l, z).Psi, other.Xi
		wronskian := (psi.F*xi.D - psi.D*xi.F) * complex(math.Exp(psi.Exponent+xi.Exponent), 0)
		if !(cmplx.Abs(wronskian-1i) < 1e-11) {
			t.Errorf("kind %d, l = %d, z = %v: the Wronskian is %v", k, l, z, wronskian)
		}
	})
}

// known holds the logarithms of J_m(z) and H_m(z), from mpmath at 40 digits.
var known = []struct {
	m       int
	z, j, h complex128
}{
	{0, 1e-06 + 0i, -2.500000000000156e-13 + 0.0i, 2.1888820277806635 - 1.458518636379528i},
	{0, 1 + 0i, -0.26762106473743313 + 0.0i, -0.2610134023374251 + 0.11483136761414812i},
	{0, 2.5 + 0.5i, -1.318778964713761 - 1.874143247563479i, -1.2096180717860785 + 1.5731226385166073i},
	{1, -1.5 + 0.5i, -0.4887518758758564 + 3.0246624241620514i, -0.8482472474197207 + 0.8410713888498081i},
	{1, 0 + 8i, 5.991147338759133 + 1.5707963267948966i, -9.221288967181923 + 3.141592653589793i},
	{0, 0 - 3i, 1.585307621813421 + 8.099852939565045e-31i, 2.2784573688403182 - 0.0022655969441195i},
	{2, -3 - 2i, 0.2052125198197795 + 0.10276074975646968i, 0.8803678689372124 - 3.0126259762718i},
	{3, 19.5 - 1i, -1.5566718536302546 + 1.7143205576634448i, -0.7174003437576468 + 1.6859560422890254i},
	{1, 20.5 + 0i, -1.9932294372718835 + 0.0i, -1.7355588159632038 - 0.6874766714147265i},
	{5, -25 + 4i, 1.3965871226292206 + 1.2184989278863458i, -5.754476123294746 + 2.0876715473945797i},
	{4, -30 - 9i, 6.289872958239073 + 1.8124036551179465i, 6.983020151324013 - 1.329189010841007i},
	{20, 7 + 0i, -17.871698242110387 + 0.0i, 13.796810705114266 - 1.570796326794879i},
	{20, 3 - 14i, -0.8263056036578771 - 1.147293717004661i, -0.10621392099793392 - 1.1271230950996518i},
	{100, 75 - 0.01i, -16.41274722618468 - 0.008901735724937425i, 11.076572974431588 - 1.5620665377484335i},
	{100, 130 + 40i, 24.310114910395974 - 2.259983453783267i, -30.137278945878037 + 1.7102885246009647i},
	{1000, 701.5 + 0i, -184.12200964287825 + 0.0i, 176.40826415279213 - 1.5707963267948966i},
	{1000, 1017 + 1i, -3.8606236462493855 - 0.5234160980515089i, -3.027678995498326 + 1.2414058673091657i},
	{1000, 600 - 300i, -161.40452383170572 - 3.092927250257716i, 153.45497202183856 + 1.2930540375059756i},
	{1000, 1 + 0i, -6605.27560879839 + 0.0i, 6597.2231241335585 - 1.5707963267948966i},
	{7, 2600 + 800i, 795.1241800508315 + 0.2955044254094088i, -804.1774024916044 - 0.5940052087216374i},
}

func TestCylindricalWavesHaveTheirKnownValues(t *testing.T) {
	miss := func(f complex128, exponent float64, log complex128) float64 {
		return cmplx.Abs(f*cmplx.Exp(complex(exponent+math.Log(2/math.Pi)/2, 0)-log) - 1)
	}
	for _, c := range known {
		w := Cylindrical.At(c.m, c.z)
		xi, _, exponent := Cylindrical.Xi(c.m, c.z)
		j := miss(w.Psi.F, w.Psi.Exponent, c.j)
		h := max(miss(w.Xi.F, w.Xi.Exponent, c.h), miss(xi, exponent, c.h))
		if limit := 1e-14 + 1e-15*math.Abs(real(c.j)) + 2e-15*float64(c.m); !(max(j, h) < limit) {
			t.Errorf("m = %d, z = %v: J is off by %.1e, and H by %.1e", c.m, c.z, j, h)
		}
	}
}

func TestCylindricalWavesAgreeWithTheStandardLibrary(t *testing.T) {
	for x := 0.05; x < 60; x += 0.173 {
		for m := range 4 {
			xi, _, _ := Cylindrical.Xi(m, complex(x, 0))
			want := complex(math.Jn(m, x), math.Yn(m, x)) * complex(math.Sqrt(math.Pi/2), 0)
			if !(cmplx.Abs(xi/want-1) < 1e-14) {
				t.Errorf("H_%d(%g) is off by %.1e", m, x, cmplx.Abs(xi/want-1))
			}
		}
	}
}

func TestRoughCbrtIsALittleTooLarge(t *testing.T) {
	for x := 1e-30; x < 1e30; x *= 1.07 {
		if ratio := RoughCbrt(x) / math.Cbrt(x); ratio < 1-1e-15 || ratio > 1.07 {
			t.Fatalf("at %g it is %g times the root", x, ratio)
		}
	}
}
