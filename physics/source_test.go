package physics_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"qcmt/internal/sample"
	"qcmt/internal/toy"
	"qcmt/physics"
)

var (
	toyWindow = physics.Options{Low: 1, High: 4}
	toys      = map[string]toy.Config{
		"bound":  {Size: 1, Coupling: 0.1},
		"tilted": {Size: 1, Coupling: 0.3, Tilt: 0.1},
		"lossy":  {Size: 1.2, Coupling: 0.2, Tilt: 0.5, Loss: 0.01},
		"dark":   {Size: 1, Loss: 0.01},
	}
	elements = []physics.Element{{}, {Out: 1}, {In: 1}, {Out: 1, In: 1}}
)

func newToy(t *testing.T, c toy.Config) physics.Scatterer {
	t.Helper()
	body, err := toy.New(c)
	if err != nil {
		t.Fatal(err)
	}
	return body
}

func expand(t *testing.T, body physics.Body, o physics.Options) *physics.Expansion {
	t.Helper()
	e, err := physics.Expand(t.Context(), body, o)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// edited is a source whose sets are changed on their way out. It has no exact solution to read.
type edited struct {
	physics.Body
	edit func(*physics.ModeSet) error
}

func (b edited) ModeSet(ctx context.Context, o physics.Options, warm *physics.ModeSet) (*physics.ModeSet, error) {
	set, err := b.Body.(physics.Source).ModeSet(ctx, o, warm)
	return set, errors.Join(err, b.edit(set))
}

func TestASourcesSetIsSummedWhole(t *testing.T) {
	for name, c := range toys {
		body := newToy(t, c)
		e := expand(t, body, physics.Options{Low: 1, High: 4, Tolerance: 1e-7})
		if !e.Usable() || !e.Converged || len(e.Window()) != 3 || e.Tapered || e.Lossless() != (c.Loss == 0) {
			t.Fatalf("%s: %d window modes, converged %v, lossless %v", name, len(e.Window()), e.Converged, e.Lossless())
		}
		deviation, err := e.Check(t.Context(), body)
		if err != nil {
			t.Fatal(err)
		}
		about(t, name+": the error over its estimate", deviation.Error/e.Estimate, 0.8, 0.1) // the largest element of S
		for m := range e.All {
			if m.Continuum() == slices.Contains(e.Window(), m) || m.Weight() != 1 {
				t.Errorf("%s: the mode at %v is misfiled", name, m.Omega)
			}
		}
		if _, collides := e.Collision(); collides || e.HasSplit(elements[0]) {
			t.Errorf("%s: it has neither a collision nor the paper's split", name)
		}
		near(t, name+": in the plane", e.Plane(elements[1], 1, 4, 1)(2.2-0.3i), body.Exact(2.2 - 0.3i)[1][0], 1e-3)
	}
}

func TestLeftAndRightModesMayDiffer(t *testing.T) {
	body := newToy(t, toys["tilted"])
	e := expand(t, body, physics.Options{Low: 1, High: 4, Tolerance: 1e-7})
	for _, m := range e.Window() {
		for _, el := range elements {
			const step = 1e-7
			residue := (el.Of(body.Exact(m.Omega+step)) - el.Of(body.Exact(m.Omega-step))) * step / 2
			near(t, "a residue", m.Residue(el), residue, 1e-7)
		}
	}
	if m := e.Window()[0]; cmplx.Abs(m.Residue(elements[1])/m.Residue(elements[2])-1) < 0.1 {
		t.Error("the toy is reciprocal, so this shows nothing")
	}
}

func TestABoundStateIsListedAndSpoilsNothing(t *testing.T) {
	body := newToy(t, toys["bound"])
	e := expand(t, body, toyWindow)
	m := e.Window()[1]
	if radiated, absorbed := m.Rates(); !m.Bound() || m.Omega != 2.5 || m.Peak() != 0 || radiated+absorbed != 0 ||
		e.Validity(m, elements[0]) != (physics.Validity{}) || m.Term(elements[0], 2.5) != 0 {
		t.Errorf("the bound state at %v has a peak of %v", m.Omega, m.Peak())
	}
	if _, ok := e.CMTError(m, elements[0], body); ok {
		t.Error("a bound state has a CMT")
	}
	omegas := physics.Refined(sample.Span(7, 1, 4), e.Window()) // One is the bound state's own.
	s, err := e.Spectrum(t.Context(), elements[1], omegas)
	if err != nil {
		t.Fatal(err)
	}
	for i, omega := range omegas {
		near(t, "local + rest", s.Local[i]+s.Rest[i], body.Exact(complex(omega, 0))[1][0], 1e-4)
	}
	near(t, "its amplitude", e.Amplitude(m, 2.5, 0), 0, 0)
}

func TestASourceClimbsItsLevels(t *testing.T) {
	body := newToy(t, toys["tilted"])
	draft := expand(t, body, physics.Options{Low: 1, High: 4, WindowFirst: true})
	if !draft.Draft || draft.Level != 1 || !draft.Usable() || draft.Converged {
		t.Errorf("the draft has level %d, converged %v", draft.Level, draft.Converged)
	}
	if e := expand(t, body, physics.Options{Low: 1, High: 4, Tolerance: 1e-12}); e.Converged || e.Level != toy.Levels {
		t.Errorf("a tolerance out of reach ends at level %d, converged %v", e.Level, e.Converged)
	}
	e := expand(t, body, physics.Options{Low: 1, High: 4, Modes: 16, Warm: draft})
	if !slices.Equal(e.Counts(), []int{11, 15, 19}) {
		t.Fatalf("the counts are %v", e.Counts())
	}
	// The error of the approximant of degree n is (n!)² x²ⁿ⁺¹/(2n)!(2n + 1)!, to first order.
	for i, sum := range e.PartialSums(physics.Simplified, elements[1], 4, e.Counts())[:2] {
		n, exact := float64(2*i+4), body.Exact(4)[1][0]
		want := math.Gamma(n+1) * math.Gamma(n+1) * math.Pow(2, 2*n+1) / math.Gamma(2*n+1) / math.Gamma(2*n+2)
		about(t, "a level's error", cmplx.Abs(sum/exact-1), want, 0.2)
	}
}

func TestASourcesCountAndPolishAreKept(t *testing.T) {
	body := newToy(t, toys["tilted"])
	plain := expand(t, body, toyWindow)
	e := expand(t, edited{body, func(set *physics.ModeSet) error {
		missed := set.Modes[0]
		set.Modes[0].Role, missed.Role = physics.StandIn, physics.Unsummed
		set.Modes[1].Summed = set.Modes[1].Omega
		set.Modes[1].Omega += 1e-3
		set.Modes, set.Verified = append(set.Modes, missed), false
		return nil
	}}, toyWindow)
	if e.Verified || e.WindowVerified || e.Converged || len(e.Window()) != 3 || len(e.Modes) != len(plain.Modes) {
		t.Fatalf("verified %v, with %d window modes of %d", e.Verified, len(e.Window()), len(e.Modes))
	}
	moved, weights := 0i, 0.0
	for i, m := range e.Window() {
		moved, weights = moved+m.Omega-plain.Window()[i].Omega, weights+m.Weight()
	}
	near(t, "the listed poles' shift", moved, 1e-3, 1e-12)
	about(t, "their weights", weights, 2, 0)
	omegas := sample.Span(500, 1, 4)
	for i, total := range e.Total(t.Context(), elements[1], omegas) {
		near(t, "S", total, plain.Scatter(complex(omegas[i], 0))[1][0], 1e-7)
	}
}

// shapeless is a layered body that does not say where its poles are.
type shapeless struct {
	physics.Body
	physics.Family
}

func (b shapeless) Families() []physics.Family { return []physics.Family{b} }
func (b shapeless) Shape() physics.Shape       { return physics.Shape{} }

func TestABodyThatGivesNoModesIsRefused(t *testing.T) {
	body := newToy(t, toys["bound"])
	for cause, bad := range map[string]physics.Body{
		"Spans":      shapeless{Body: body},
		"Source":     struct{ physics.Body }{body},
		"no modes":   edited{body, func(set *physics.ModeSet) error { set.Modes = nil; return nil }},
		"not finite": edited{body, func(set *physics.ModeSet) error { set.Modes[0].Omega = cmplx.NaN(); return nil }},
		"too many":   edited{body, func(*physics.ModeSet) error { return errors.New("too many orders") }},
	} {
		if _, err := physics.Expand(t.Context(), bad, toyWindow); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error that says %q", err, cause)
		}
	}
}

func TestFollowMatchesASourcesModes(t *testing.T) {
	// The body shrinks so far that each pole ends beyond where its neighbour began, and the bound state opens.
	from, to := toy.Config{Size: 1, Coupling: 0.1}, toy.Config{Size: 0.7, Coupling: 0.3, Tilt: 0.4}
	path := func(s float64) (physics.Body, error) {
		return toy.New(toy.Config{Size: 1 - 0.3*s, Coupling: 0.1 + 0.2*s, Tilt: 0.4 * s})
	}
	var poles []physics.Pole
	for _, m := range expand(t, newToy(t, from), toyWindow).Window() {
		poles = append(poles, physics.Pole{Omega: m.Omega + 5e-3}) // as another level might give it
	}
	after := expand(t, newToy(t, to), physics.Options{Low: 1, High: 6}).Window()
	followed := physics.Follow(t.Context(), path, append(poles, physics.Pole{Omega: 1.2 - 0.5i}))
	for i, m := range after {
		if followed[i].Lost {
			t.Errorf("pole %d is lost", i)
		}
		near(t, "the followed pole", followed[i].Omega, m.Omega, 1e-10)
	}
	if !followed[3].Lost {
		t.Errorf("what was no pole became %v", followed[3].Omega)
	}
}

func TestASourcesZeros(t *testing.T) {
	for name, c := range toys {
		body, want := newToy(t, c), 3
		if c.Tilt == 0 {
			want = 2
		}
		z, err := physics.FindZeros(t.Context(), body, elements[0], 1, 4)
		if err != nil || !z.Verified || len(z.Omegas) != want {
			t.Fatalf("%s: %+v, %v", name, z, err)
		}
		for _, zero := range z.Omegas {
			near(t, name+": S at a zero", body.Exact(zero)[0][0], 0, 1e-8)
		}
		if found := expand(t, body, toyWindow).ZerosNear(t.Context(), elements[0], z.Omegas); len(found) != want {
			t.Errorf("%s: the sum has the zeros %v", name, found)
		}
		// All frequencies scale as 1/Size.
		zero, ok := physics.FollowZero(t.Context(), func(s float64) (physics.Body, error) {
			grown := c
			grown.Size *= 1 + s/2
			return toy.New(grown)
		}, elements[0], z.Omegas[want-1])
		if near(t, name+": the followed zero", zero, z.Omegas[want-1]/1.5, 1e-9); !ok {
			t.Errorf("%s: the zero is lost", name)
		}
	}
}

func TestCMTTakesADirectPath(t *testing.T) {
	// Without Coupling the two open resonators radiate into orthogonal waves, so CMT with the right path is exact.
	body := newToy(t, toys["dark"])
	e := expand(t, body, physics.Options{Low: 1, High: 4, Tolerance: 1e-7})
	var all []*physics.Mode
	for m := range e.All {
		all = append(all, m)
	}
	model := e.CMT(all) // It must leave out the stand-ins.
	if bare := physics.NewCMT(e.Traits, e.Window()); cmplx.Abs(bare.First(elements[1], 2)-body.Exact(2)[1][0]) < 0.1 {
		t.Error("the bare background serves too, so this shows nothing")
	}
	for _, el := range elements {
		for _, omega := range []complex128{1, 1.98, 2.5, 3.01, 3.5 - 0.2i} {
			near(t, "CMT₁", model.First(el, omega), el.Of(body.Exact(omega)), 1e-3)
			near(t, "CMT₂", model.Second(el, omega), el.Of(body.Exact(omega)), 1e-3)
		}
	}
	exact, _ := physics.FindZeros(t.Context(), body, elements[0], 1, 4)
	poles, first, second := model.SecondPoles(), model.FirstZeros(elements[0]), model.SecondZeros(elements[0])
	if len(poles) != 2 || len(first) != 2 || len(second) != 2 {
		t.Fatalf("the poles are %v, and the zeros %v and %v", poles, first, second)
	}
	for i, residue := range model.SecondResidues(elements[0], poles) {
		near(t, "a residue", residue, e.Window()[2*i].Residue(elements[0]), 1e-4)
		near(t, "CMT₁'s zero", first[i], exact.Omegas[i], 1e-4)
		near(t, "CMT₂'s zero", second[i], exact.Omegas[i], 1e-4)
	}
}

func TestAFieldInTwoDimensions(t *testing.T) {
	body, grid := newToy(t, toys["tilted"]), physics.Grid{Lateral: []float64{0, 0.2}, Positions: sample.Span(9, 0, 1)}
	e := expand(t, body, physics.Options{Low: 1, High: 4, Tolerance: 1e-6})
	field, err := e.FieldMap(t.Context(), 2.51, 1, grid)
	if err != nil {
		t.Fatal(err)
	}
	for i, exact := range body.(physics.ExactMapper).ExactMap(2.51, 1, grid) {
		near(t, "the field", field[i], exact.Along, 1e-7)
	}
	m := e.Window()[2]
	if values := e.ModeMap(m, grid); !slices.Equal(values[:9], m.Profile(grid.Positions)) || values[4] == values[13] {
		t.Errorf("the mode's map is %v", values)
	}
	if estimate := e.FieldEstimate(2.51, 1, grid.Positions); !(estimate > 1e-9 && estimate < 1e-5) {
		t.Errorf("the field's estimate is %g", estimate)
	}
	slab := solve(t, open(t, "slab"))
	if _, err := slab.FieldMap(t.Context(), 1, 0, grid); err == nil || slab.ModeMap(slab.Window()[0], grid) != nil {
		t.Error("a slab has a field in two dimensions")
	}
}
