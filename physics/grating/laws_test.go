package grating_test

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"qcmt/internal/sample"
	"qcmt/physics"
	"qcmt/physics/grating"
	"qcmt/physics/material"
	"qcmt/physics/stack"
)

var (
	air     = material.Index(1)
	drude   = material.Material{Epsilon: 1, Oscillators: []material.Oscillator{{Plasma: 9, Damping: 0.2}}}
	lorentz = material.Material{Epsilon: 4, Oscillators: []material.Oscillator{{Plasma: 4, Resonance: 5, Damping: 0.3}}}
	both    = []physics.Polarization{physics.TE, physics.TM}
)

// staggered has no mirror plane, so its left and right modes differ.
func staggered(p physics.Polarization, angle float64) grating.Config {
	return grating.Config{Pitch: 1, Ambient: 1, Substrate: material.Index(1.5), Angle: angle, Polarization: p,
		Low: 2.6, High: 3.3, Layers: []grating.Layer{
			{Thickness: 0.25, Ridge: material.Index(2.4), Groove: air, Fill: 0.5},
			{Thickness: 0.3, Ridge: material.Index(2.5), Groove: material.Index(1.5), Fill: 0.5, Offset: 0.2},
		}}
}

func expand(t *testing.T, c grating.Config, draft bool) (physics.Scatterer, *physics.Expansion) {
	t.Helper()
	body, err := grating.New(c)
	if err != nil {
		t.Fatal(err)
	}
	e, err := physics.Expand(t.Context(), body, physics.Options{Low: c.Low, High: c.High, Tolerance: 1e-3,
		WindowFirst: draft})
	if err != nil || !draft && !e.Converged {
		t.Fatalf("%v; the expansion is %+v", err, e)
	}
	return body, e
}

func sameMatrix(t *testing.T, what string, got, want physics.Matrix, within float64) {
	t.Helper()
	for i := range 4 {
		near(t, fmt.Sprintf("%s S%d%d", what, i/2+1, i%2+1), got[i/2][i%2], want[i/2][i%2], within)
	}
}

func TestFillOneIsTheStack(t *testing.T) {
	for name, c := range map[string]struct {
		layer, substrate material.Material
		ambient          float64
	}{
		"glass": {material.Index(3), material.Index(1.5), 1}, "Drude": {drude, material.Index(1.5), 1},
		"Lorentz": {lorentz, air, 1.33}, "absorbing substrate": {material.Index(2), material.Index(3 + 0.5i), 1},
		"metal substrate": {material.Index(2), drude, 1}, "total reflection": {material.Index(3), air, 2},
	} {
		for _, p := range both {
			g, e := expand(t, grating.Config{Pitch: 0.4, Ambient: c.ambient, Substrate: c.substrate, Angle: 40,
				Polarization: p, Low: 1.5, High: 3, Layers: []grating.Layer{{Thickness: 0.4, Ridge: c.layer,
					Groove: air, Fill: 1}}}, false)
			s, err := stack.New(stack.Config{Ambient: c.ambient, Behind: &c.substrate, Angle: 40, Polarization: p,
				Low: 1.5, High: 3, Layers: []stack.Layer{{Thickness: 0.4, Material: c.layer}}})
			if err != nil {
				t.Fatal(err)
			}
			for _, omega := range []complex128{1.6, 2.9, 2.2 + 0.01i} {
				sameMatrix(t, name+": exact", g.Exact(omega), s.Exact(omega), 1e-6)
				sameMatrix(t, name+": QCMT's", e.Scatter(omega), s.Exact(omega), 1e-4)
				sameMatrix(t, name+": the background's", e.Drive(omega).Background(), s.Drive(omega).Background(),
					1e-12)
				near(t, name+": the direct path", g.(physics.DirectPath).Direct(omega)[0][0], s.Exact(omega)[0][0],
					1e-12)
			}
			positions := []float64{-0.3, 0.1, 0.33, 0.7}
			sum, _ := e.Field(t.Context(), 2, 0, positions)
			for i, want := range s.ExactField(2, 0, positions) {
				got := g.ExactField(2, 0, positions)[i]
				near(t, name+": the exact field along", got.Along, want.Along, 1e-9)
				near(t, name+": the exact field across", got.Across, want.Across, 1e-9)
				near(t, name+": QCMT's field", sum[i], want.Along, 1e-3)
			}
		}
	}
}

func TestTheMirroredAngleTransposesS(t *testing.T) {
	for _, p := range both {
		body, e := expand(t, staggered(p, 12), true)
		mirrored, other := expand(t, staggered(p, -12), true)
		for _, omega := range []complex128{2.7 + 0.01i, 3.1 + 0.01i} {
			a, b := mirrored.Exact(omega), other.Scatter(omega)
			a[0][1], a[1][0], b[0][1], b[1][0] = a[1][0], a[0][1], b[1][0], b[0][1]
			sameMatrix(t, "exact", body.Exact(omega), a, 1e-9)
			sameMatrix(t, "QCMT's", e.Scatter(omega), b, 2e-3)
			if cmplx.Abs(a[0][1]-a[1][0]) < 0.01 && p == physics.TE {
				t.Error("S is symmetric, so this shows nothing")
			}
		}
	}
}

func TestPowerIsConservedOverAllOrders(t *testing.T) {
	for _, p := range both {
		c := staggered(p, 20)
		c.Low, c.High, c.Layers = 4.4, 5, c.Layers[1:]
		body, e := expand(t, c, false)
		diffracting, omegas := body.(physics.Diffracting), sample.Span(11, c.Low, c.High)
		orders := diffracting.Orders()
		if want := []physics.Order{{M: -1}, {}, {M: -1, Side: 1}, {Side: 1}}; !slices.Equal(orders, want) {
			t.Fatalf("the orders are %v, want %v", orders, want)
		}
		for in := range 2 {
			for i, exact := range diffracting.ExactPowers(t.Context(), in, omegas) {
				sum := e.Drive(complex(omegas[i], 0)).(physics.OrderDrive).Powers(in, orders)
				near(t, "the exact power", complex(exact.Sides[0]+exact.Sides[1], 0), 1, 1e-6)
				near(t, "QCMT's power", complex(sum.Sides[0]+sum.Sides[1], 0), 1, 5e-4)
				for k := range orders {
					near(t, "an order's power", complex(sum.Orders[k], 0), complex(exact.Orders[k], 0), 2e-3)
				}
			}
		}
	}
}

// The overlaps of Eq. 34 give the same as the modes' outgoing amplitudes do: S = ∓1 + Σ Res/(ω − ω_m).
func TestTheTwoFormsAgree(t *testing.T) {
	for _, p := range both {
		for _, ridge := range []material.Material{material.Index(2.4), lorentz} {
			c := staggered(p, 12)
			c.Layers[0].Ridge = ridge
			body, e := expand(t, c, true)
			set, _ := body.(physics.Source).ModeSet(t.Context(), physics.Options{Low: c.Low, High: c.High,
				WindowFirst: true}, nil)
			const omega = 2.9
			var poles physics.Matrix
			for i := range 4 {
				el := physics.Element{Out: i / 2, In: i % 2}
				for _, m := range set.Modes {
					if k, d := m.Wave.Couplings(); m.Role != physics.Unsummed {
						poles[el.Out][el.In] += 1i * k[el.Out] * d[el.In] / (omega - cmp.Or(m.Summed, m.Omega))
					}
				}
				if el.Out == el.In {
					poles[el.Out][el.In] += complex(float64(2*p-1), 0)
				}
			}
			sameMatrix(t, "the sum of poles'", poles, e.Scatter(omega), 1e-5)
			for _, m := range e.Window() {
				k, d := e.Couplings(m, m.Omega)
				near(t, "a residue", 1i*k[1]*d[0], m.Residue(s21), 1e-3*cmplx.Abs(m.Residue(s21)))
			}
		}
	}
}

// poisoned has the modes of a grating, and an exact solution that must not be read.
type poisoned struct {
	physics.Body
	physics.Source
}

func (poisoned) Exact(complex128) physics.Matrix { panic("QCMT has read the exact S") }
func (poisoned) ExactField(complex128, int, []float64) []physics.Field {
	panic("QCMT has read the exact field")
}

func TestAPoisonedYardstickChangesNothing(t *testing.T) {
	c := staggered(physics.TE, 12)
	body, want := expand(t, c, false)
	modes := grating.WithoutYardstick(body)
	got, err := physics.Expand(t.Context(), poisoned{modes, modes.(physics.Source)},
		physics.Options{Low: c.Low, High: c.High, Tolerance: 1e-3})
	if err != nil {
		t.Fatal(err)
	}
	sameMatrix(t, "QCMT's", got.Scatter(3), want.Scatter(3), 0)
}

func TestRidgesOnASubstrateThatAbsorbsOrDisperses(t *testing.T) {
	glass := material.Material{Epsilon: 1, Oscillators: []material.Oscillator{{Strength: 1.1 * 400, Resonance: 20}}}
	for name, substrate := range map[string]material.Material{
		"lossy": material.Index(1.5 + 0.05i), "Sellmeier": glass, "metal": {Epsilon: 1,
			Oscillators: []material.Oscillator{{Plasma: 25, Damping: 0.3}}},
	} {
		for _, p := range both {
			c := staggered(p, 10) // Order −1 opens in the first two.
			c.Substrate, c.Low, c.High, c.Layers = substrate, 3.4, 4, c.Layers[1:]
			body, e := expand(t, c, false)
			for _, x := range []float64{3.45, 3.7, 3.95} {
				omega := complex(x, 0.006)
				sameMatrix(t, name+": QCMT's", e.Scatter(omega), body.Exact(omega), 3e-3)
				exact := body.(physics.Diffracting).ExactPowers(t.Context(), 0, []float64{x})[0]
				sum := e.Drive(complex(x, 0)).(physics.OrderDrive).Powers(0, body.(physics.Diffracting).Orders())
				near(t, name+": the exact R + T", complex(exact.Sides[0]+exact.Sides[1], 0), 1, 1e-9)
				near(t, name+": QCMT's T", complex(sum.Sides[1], 0), complex(exact.Sides[1], 0), 3e-3)
			}
		}
	}
}

func TestFieldsAgreeInsideAndOut(t *testing.T) {
	grid := physics.Grid{Lateral: sample.Span(65, 0.01, 2.01)[:64], Positions: []float64{-0.4, 0, 0.12, 0.4, 0.55, 0.9}}
	for p, within := range map[physics.Polarization]float64{physics.TE: 5e-3, physics.TM: 0.1} {
		body, e := expand(t, staggered(p, 12), false)
		for channel := range 2 {
			var exact []complex128
			for _, f := range body.(physics.ExactMapper).ExactMap(3, channel, grid) {
				exact = append(exact, f.Along)
			}
			sum, _ := e.FieldMap(t.Context(), 3, channel, grid)
			continued := slices.Clone(exact)
			body.(physics.Surrounded).Continue(3, channel, grid, continued)
			for i, want := range exact {
				if j := i % len(grid.Positions); p == physics.TE || j != 1 && j != 4 { // TM is singular on the faces.
					near(t, "QCMT's field", sum[i], want, within)
					near(t, "the continued field", continued[i], want, within)
				}
			}
		}
	}
}

func TestQFallsAsTheSquareOfTheTilt(t *testing.T) {
	for _, scene := range []string{"bound-state", "grating-mirror"} {
		var first float64
		for _, angle := range []float64{1e-2, 1e-4, 1e-6} {
			m := solve(t, scene, fmt.Sprint("angle=", angle), "modes=1").Modes()[0]
			if first == 0 {
				first = m.Q() * angle * angle
			}
			near(t, scene+": Qθ², over its first value,", complex(m.Q()*angle*angle/first, 0), 1, 1e-4)
			near(t, scene+": the line's height", complex(m.Peak(), 0), 2, 0.01)
		}
	}
}

// These are cases on which other programs have been questioned.
func TestKnownValues(t *testing.T) {
	anomaly := "pitch=1\nwindow=[6,6.6]\n[[layer]]\nthickness=1\nindex=2.04\nfill=0.5"
	deep := "pitch='900 nm'\nangle=10\nsubstrate=1.45032\nwindow=['1060 nm','1070 nm']\n" +
		"[[layer]]\nthickness='1200 nm'\nindex=1.45032\nfill=0.5"
	for polarization, want := range map[string][5]float64{
		"TE": {0.04027, 0.29935, 0.65986, 0.03170, 0.00909}, "TM": {0.15581, 0.14938, 0.82658, 0.01189, 0.01215},
	} {
		s := solve(t, anomaly, "polarization="+polarization)
		for name, c := range map[string]struct {
			s      physics.Matrix
			within float64
		}{"exact": {s.Body.Exact(2 * math.Pi), 1e-3}, "QCMT's": {s.Expansion.Scatter(2 * math.Pi), 1e-2}} {
			near(t, name+" R on an anomaly", c.s[0][0]*cmplx.Conj(c.s[0][0]), complex(want[0], 0), c.within)
		}
		s, omega := solve(t, deep, "polarization="+polarization), 2*math.Pi/1.064
		body := s.Body.(physics.Diffracting)
		first := slices.Index(body.Orders(), physics.Order{M: -1, Side: 1})
		for _, got := range []physics.Powers{body.ExactPowers(t.Context(), 0, []float64{omega})[0],
			s.Expansion.Drive(complex(omega, 0)).(physics.OrderDrive).Powers(0, body.Orders())} {
			for k, power := range append(got.Orders[first:], got.Sides[0]) {
				near(t, polarization+": a power", complex(power, 0), complex(want[k+1], 0), 3e-4)
			}
		}
	}
	m := solve(t, "pitch=1\nwindow=[2.6,2.7]\n[[layer]]\nthickness=0.5\nepsilon=12\nfill=0.5").Modes()[0]
	near(t, "a bound state's ω/2π", m.Omega/(2*math.Pi), 0.42377, 1e-5)
	if !m.Bound() {
		t.Error("it is not bound: ", m.Omega)
	}
}
