package physics_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"qcmt/model"
	"qcmt/physics"
)

// integral is ∫ weight(layer)·a·b over the body, by Gauss-Legendre quadrature.
func (s solved) integral(weight func(model.Layer) complex128, a, b func([]float64) []physics.Field) (sum complex128) {
	edges := s.Edges()
	for j, layer := range s.Layers {
		xs, weights := make([]float64, 120), make([]float64, 120)
		quad.Legendre{}.FixedLocations(xs, weights, edges[j], edges[j+1])
		slices.Reverse(xs)
		u, v := a(xs), b(xs)
		for i, x := range xs {
			if s.Geometry.Radial {
				weights[i] *= x * x
			}
			sum += complex(weights[i], 0) * weight(layer) * (u[i].Along*v[i].Along + u[i].Across*v[i].Across)
		}
	}
	return sum
}

func TestClosedFormOverlapsEqualQuadrature(t *testing.T) {
	const omega = 1.3
	const prefactor = 0.25i * omega // for an incident wave of unit power
	for _, body := range []model.Scene{
		open(t, "coupled-cavities"), open(t, "polariton"), open(t, "sphere", "polarization=TE"),
		open(t, "nanoshell", "order=2"),
	} {
		s := solve(t, body)
		empty := body
		empty.Layers = []model.Layer{{Size: body.Layers[0].Size, Constant: 1}}
		empty.Layers[0].Size.Value = s.Size()
		incident := func(xs []float64) []physics.Field { return solve(t, empty).body.ExactField(omega, 0, xs) }
		contrast := func(l model.Layer) complex128 { return l.Material().At(omega) - 1 }
		born := prefactor * s.integral(contrast, incident, incident)
		near(t, s.Title+": Born", s.body.Drive(omega).Born()[0][0], born, 1e-11*cmplx.Abs(born))
		for _, m := range s.Window() {
			k, _ := s.Couplings(m, omega)
			near(t, s.Title+": K", k[0], prefactor*s.integral(contrast, incident, m.Profile), 1e-9*cmplx.Abs(k[0]))
		}
	}
}

func epsilonOf(l model.Layer) complex128 { return l.Material().Epsilon }

// At normal incidence H = E′/iω, and the paper's product ∫ε E_n E_m − H_n H_m
// becomes 2∫ε E_n E_m + i[E_n E_m at both faces]·2/(ω_n + ω_m) for a body in vacuum.
func TestStackModesAreOrthonormal(t *testing.T) {
	s := solve(t, open(t, "coupled-cavities", "modes=12"))
	faces := []float64{0, s.Size()}
	for i, n := range s.Modes() {
		for j, m := range s.Modes()[:i+1] {
			a, b := n.Profile(faces), m.Profile(faces)
			product := 2*s.integral(epsilonOf, n.Profile, m.Profile) +
				2i*(a[0].Along*b[0].Along+a[1].Along*b[1].Along)/(n.Omega+m.Omega)
			near(t, fmt.Sprintf("(%d, %d)", i, j), product, complex(float64(1-min(i-j, 1)), 0), 1e-9)
		}
	}
}

// Outside a sphere a TE mode is u = rE ∝ ξ₁(ωr), whose part of the product is a boundary term.
func TestSphereModesAreOrthogonal(t *testing.T) {
	s := solve(t, open(t, "sphere", "polarization=TE", "modes=12"))
	logSlope := func(z complex128) complex128 { return z * (1i - 1i/(z*(z+1i))) }
	for i, n := range s.Modes() {
		for _, m := range s.Modes()[:i] {
			surface := n.Profile([]float64{1})[0].Along * m.Profile([]float64{1})[0].Along
			outside := surface * (logSlope(n.Omega) - logSlope(m.Omega)) / (n.Omega*n.Omega - m.Omega*m.Omega)
			near(t, "product", s.integral(epsilonOf, n.Profile, m.Profile)+outside, 0, 1e-9)
		}
	}
}

// fieldError is the largest error, over the largest field, between two fractions of the way through the body.
func (s solved) fieldError(t *testing.T, from, to float64) (worst float64) {
	t.Helper()
	omega := complex(s.frequencies(4)[2], 0)
	xs := floats.Span(make([]float64, 7), from*s.Size(), to*s.Size())
	rebuilt, err := s.Field(t.Context(), omega, 0, xs)
	if err != nil {
		t.Fatal(err)
	}
	largest := 0.0
	for i, exact := range s.body.ExactField(omega, 0, xs) {
		worst, largest = max(worst, cmplx.Abs(rebuilt[i]-exact.Along)), math.Max(largest, cmplx.Abs(exact.Along))
	}
	return worst / largest
}

func TestFieldFromModesConvergesInside(t *testing.T) {
	for _, name := range []string{"slab", "sphere", "core-shell", "nanoshell", "polariton", "kretschmann", "faraday"} {
		errorWith := func(modes string) float64 {
			return solve(t, open(t, name, "modes="+modes)).fieldError(t, 0.2, 0.85)
		}
		below(t, name+": relative error", errorWith("1600"), errorWith("100")/100)
	}
}
