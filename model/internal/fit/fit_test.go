package fit

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

const visibleLow, visibleHigh = 2 * math.Pi, 2 * math.Pi / 0.4

// material is the model written out again, apart from Result.At.
type material struct {
	epsilon float64
	terms   []Term
}

func (m material) at(omega float64) complex128 {
	epsilon := complex(m.epsilon, 0)
	for _, t := range m.terms {
		epsilon += complex(t.Strength, -omega*t.Skew) / complex(t.Resonance*t.Resonance-omega*omega, -t.Damping*omega)
	}
	return epsilon
}

func (m material) data() Data {
	return Data{Index: func(omega float64) complex128 { return cmplx.Sqrt(m.at(omega)) }}
}

func constantData(index complex128) Data {
	return Data{Index: func(float64) complex128 { return index }}
}

var metal = material{4, []Term{{1900, 0, 0, 0.35}, {160, 0, 13.5, 3}}}

// edge is like a semiconductor: clear, then absorbing, which no few oscillators match.
var edge = Data{Index: func(omega float64) complex128 {
	above := max(omega-8, 0)
	return complex(3.3+0.004*omega*omega+0.05*math.Sin(omega), 0.01*above*above)
}}

func mustFit(t *testing.T, data Data, low, high float64, mostTerms int) Result {
	t.Helper()
	result, err := Fit(t.Context(), data, low, high, mostTerms)
	if err != nil {
		t.Fatal(err)
	}
	checkSound(t, result)
	if len(result.Terms) > mostTerms || result.Low != low || result.High != high {
		t.Fatalf("asked for %d terms from %g to %g, got %+v", mostTerms, low, high, result)
	}
	return result
}

// checkSound checks the promises about terms, and passivity on a grid unrelated to the fitter's.
func checkSound(t *testing.T, r Result) {
	t.Helper()
	if math.IsNaN(r.RMS+r.Largest) || !(r.Epsilon > 0) || len(r.Terms) > 0 && r.Epsilon < 1 {
		t.Fatalf("unsound fit %+v", r)
	}
	var grid []float64
	for x := -25.0; x < 25; x += 0.004 {
		grid = append(grid, r.Low*math.Exp(x))
	}
	for i, term := range r.Terms {
		repeated := i > 0 && term.Resonance == r.Terms[i-1].Resonance && term.Damping == r.Terms[i-1].Damping
		double := math.Abs(term.Damping-2*term.Resonance) < 1e-3*term.Damping
		if !(term.Damping > 0) || repeated || double || term.Strength < 0 && (term.Skew == 0 || term.Resonance == 0) {
			t.Fatalf("unsound term %d of %+v", i, r)
		}
		for x := -12.0; x < 12; x += 0.01 {
			grid = append(grid, term.Resonance+term.Damping*math.Sinh(x))
		}
	}
	for _, omega := range grid {
		if omega > 0 && !(imag(material{r.Epsilon, r.Terms}.at(omega)) >= 0) {
			t.Fatalf("gain at ω = %g in %+v", omega, r)
		}
	}
}

func TestKnownOscillatorsComeBack(t *testing.T) {
	for name, want := range map[string]material{
		"plain":        {2.2, []Term{{30, 0, 8, 0.7}, {90, 0, 13, 1.5}}},
		"skewed":       {3, []Term{{120, 4, 11, 5}}},
		"mixed":        {2, []Term{{40, -0.8, 8, 1.5}, {150, 3, 13, 4}}},
		"Drude":        {3.7, []Term{{2100, 0, 0, 0.1}}},
		"metal":        metal,
		"skewed Drude": {1.5, []Term{{3000, 100, 0, 10}}},
	} {
		got := mustFit(t, want.data(), visibleLow, visibleHigh, defaultTerms)
		near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-3*math.Abs(b) }
		same := near(got.Epsilon, want.epsilon) && len(got.Terms) == len(want.terms) && got.Largest < 1e-4
		for i := 0; same && i < len(want.terms); i++ {
			g, w := got.Terms[i], want.terms[i]
			same = near(g.Strength, w.Strength) && near(g.Skew, w.Skew) &&
				near(g.Resonance, w.Resonance) && near(g.Damping, w.Damping)
		}
		if !same {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

func TestSellmeierGlassGetsPlainTerms(t *testing.T) {
	glass := material{1, []Term{{0.36, 0, 0.63, 0}, {1200, 0, 54, 0}, {5900, 0, 92, 0}}}
	got := mustFit(t, glass.data(), visibleLow, visibleHigh, defaultTerms)
	if len(got.Terms) != 2 || got.Terms[0].Skew != 0 || got.Terms[1].Skew != 0 || got.Largest > 2e-5 {
		t.Errorf("got %+v", got)
	}
}

// The data are wiggles in n and k that obey no law, with noise, and with k negative in places.
func TestEveryFitIsPassive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	skewed := 0
	for range 30 {
		n, k := 0.1+3*random.Float64(), math.Pow(10, 1-3*random.Float64())
		pace, phase, noise := 8*random.Float64(), 7*random.Float64(), 0.03*random.Float64()
		data := Data{Index: func(omega float64) complex128 {
			x := pace * math.Log(omega)
			return complex(n*(1+0.3*math.Sin(x)+noise*math.Sin(1e4*x)), k*(0.7+math.Sin(1.3*x+phase)))
		}}
		low := math.Pow(10, 3*random.Float64()-1)
		got := mustFit(t, data, low, low*(1+math.Pow(10, 2.5*random.Float64()-1.5)), 1+random.IntN(5))
		for _, term := range got.Terms {
			if term.Skew != 0 {
				skewed++
			}
		}
	}
	if skewed < 20 {
		t.Errorf("only %d skewed terms were put to the test", skewed)
	}
}

func TestSameDataGiveSameFit(t *testing.T) {
	first := mustFit(t, edge, visibleLow, visibleHigh, 4)
	second := mustFit(t, edge, visibleLow, visibleHigh, 4)
	if !reflect.DeepEqual(first, second) {
		t.Errorf("%+v, then %+v", first, second)
	}
}

func TestErrorsAreThoseAtTheRowsInTheBand(t *testing.T) {
	data := Data{Points: []float64{1, 7, 8, 9.5, 12, 15, 40}, Index: func(omega float64) complex128 {
		if omega < visibleLow || omega > visibleHigh {
			t.Errorf("read the data at ω = %g, outside the band", omega)
		}
		return edge.Index(omega)
	}}
	got := mustFit(t, data, visibleLow, visibleHigh, 1)
	var squares, largest float64
	for _, omega := range data.Points[1:6] {
		relative := cmplx.Abs(cmplx.Sqrt(material{got.Epsilon, got.Terms}.at(omega))/edge.Index(omega) - 1)
		squares, largest = squares+relative*relative, max(largest, relative)
	}
	if math.Abs(got.RMS-math.Sqrt(squares/5)) > 1e-12 || math.Abs(got.Largest-largest) > 1e-12 {
		t.Errorf("got %+v, want %g and %g", got, math.Sqrt(squares/5), largest)
	}
}

func TestConstantsNeedNoTerms(t *testing.T) {
	for _, index := range []complex128{0.5, 1, 1.0003, 3.5, 1.5 - 0.01i} {
		got := mustFit(t, constantData(index), visibleLow, visibleHigh, defaultTerms)
		if len(got.Terms) != 0 || math.Abs(got.Epsilon-real(index)*real(index)) > 1e-12 {
			t.Errorf("n = %v: got %+v", index, got)
		}
	}
}

func TestOddBands(t *testing.T) {
	for name, c := range map[string]struct {
		data      Data
		low, high float64
	}{
		"narrow metal":     {metal.data(), 10, 10.00001},
		"narrow edge":      {edge, 12, 12.00001},
		"narrowest":        {edge, 12, math.Nextafter(12, 13)},
		"narrow, n = 0":    {constantData(3i), 10, 10.00001},
		"narrow, n < 1":    {constantData(0.9 + 0.01i), 10, 10.00001},
		"huge":             {metal.data(), 1e-3, 500},
		"constant, lossy":  {constantData(1.5 + 0.1i), 9, 11},
		"constant, metal":  {constantData(0.2 + 3i), 9.9, 10.1},
		"very long waves":  {metal.data(), 1e-6, 3e-6},
		"very short waves": {metal.data(), 1e6, 3e6},
	} {
		got := mustFit(t, c.data, c.low, c.high, defaultTerms)
		if got.RMS > usualGoal || len(got.Terms) > 4 {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestBadInput(t *testing.T) {
	badRow := Data{Points: []float64{1.2345}, Index: func(omega float64) complex128 {
		if omega == 1.2345 {
			return cmplx.NaN()
		}
		return 2
	}}
	for _, c := range []struct {
		data      Data
		low, high float64
		terms     int
		want      string
	}{
		{Data{}, 1, 2, 3, "no index"},
		{edge, 1, 2, -1, "-1 terms"},
		{edge, 2, 1, 3, "ascends"},
		{edge, 1, 1, 3, "ascends"},
		{edge, 0, 1, 3, "ascends"},
		{edge, math.NaN(), 1, 3, "ascends"},
		{edge, 1, math.Inf(1), 3, "ascends"},
		{edge, 1e-5, 1e5, 3, "too wide"},
		{constantData(0), 1, 2, 3, "n = 0 and k = 0 at 6.28319 µm"},
		{constantData(-1 + 1i), 1, 2, 3, "n must be positive"},
		{constantData(1e200), 1, 2, 3, "ordinary size"},
		{constantData(cmplx.Inf()), 1, 2, 3, "finite"},
		{badRow, 1, 2, 3, "NaN"},
	} {
		_, err := Fit(t.Context(), c.data, c.low, c.high, c.terms)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func BenchmarkFit(b *testing.B) {
	for _, c := range []struct {
		name string
		data Data
	}{{"metal", metal.data()}, {"edge", edge}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				_, err := Fit(b.Context(), c.data, visibleLow, visibleHigh, defaultTerms)
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// The fit to even samples is polished against the rows. That usually helps, but not always.
func TestTheBetterOfTheTwoFitsIsKept(t *testing.T) {
	polishHelped := map[bool]bool{}
	for rowCount := 4; rowCount <= 12; rowCount++ {
		data := Data{Index: edge.Index, Points: floats.Span(make([]float64, rowCount), visibleLow, visibleHigh)}
		for terms := 1; terms <= 2; terms++ {
			b, _ := sample(t.Context(), data, visibleLow, visibleHigh, 0)
			rows, _ := data.rows(visibleLow, visibleHigh)
			chosen := b.choose(terms)
			before, after := b.result(chosen, rows).RMS, b.result(b.settle(chosen, rows), rows).RMS
			polishHelped[after < before] = true
			if got, _ := Fit(t.Context(), data, visibleLow, visibleHigh, terms); got.RMS != min(before, after) {
				t.Errorf("%d rows, %d terms: of errors %g and %g, got %g", rowCount, terms, before, after, got.RMS)
			}
		}
	}
	if !polishHelped[true] {
		t.Error("the polish never helped, so nothing was tested")
	}
}

func TestAFitEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	asked := 0
	data := Data{Index: func(omega float64) complex128 { asked++; cancel(); return edge.Index(omega) }}
	if r, err := Fit(ctx, data, visibleLow, visibleHigh, defaultTerms); !errors.Is(err, context.Canceled) ||
		len(r.Terms) > 0 || asked == 0 {
		t.Errorf("got %d terms and %v", len(r.Terms), err)
	}
}

func TestAnIndexNearOneIsFittedByItsContrast(t *testing.T) {
	for name, index := range map[string]func(omega float64) complex128{
		"X-rays":  func(omega float64) complex128 { return complex(1-5e-3/(omega*omega), 1e-2/math.Pow(omega, 3.6)) },
		"a gas":   func(omega float64) complex128 { return complex(1+1.1/(4000-omega*omega), 0) },
		"aerogel": func(omega float64) complex128 { return complex(1.02+4e-6*omega*omega, 0) },
	} {
		got := mustFit(t, Data{Index: index}, visibleLow, visibleHigh, defaultTerms)
		for _, omega := range floats.Span(make([]float64, 20), visibleLow, visibleHigh) {
			if miss := cmplx.Abs((cmplx.Sqrt(got.At(omega))-1)/(index(omega)-1) - 1); !(miss < 0.01) ||
				!got.OfContrast {
				t.Fatalf("%s: n + ik − 1 is off by %.2g of itself in %+v", name, miss, got)
			}
		}
	}
}

func TestCloserFitsAreSoundAndHaveRowsEnough(t *testing.T) {
	for _, rows := range []int{3, 7, 13} {
		data := Data{Index: edge.Index, Points: floats.Span(make([]float64, rows), visibleLow, visibleHigh)}
		fits, err := Closer(t.Context(), data, visibleLow, visibleHigh)
		if err != nil || len(fits) == 0 {
			t.Fatalf("%d rows give %d fits and %v", rows, len(fits), err)
		}
		for i, r := range fits {
			checkSound(t, r)
			if 1+4*len(r.Terms) > 2*rows || i > 0 && r.RMS >= fits[i-1].RMS {
				t.Errorf("%d rows: fit %d is %+v", rows, i, r)
			}
		}
	}
}
