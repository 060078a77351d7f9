package ui

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/display"
	"qcmt/presets"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/view"
)

func near(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		tb.Errorf("%s = %.9g, want %.9g ± %.2g", what, got, want, tolerance)
	}
}

func (d *driver) zero() complex128 {
	d.tb.Helper()
	z, ok := d.pickedZero()
	if !ok {
		d.tb.Fatalf("no zero is picked:\n%s", d.text())
	}
	return z.Omega
}

// A quarter wave of index √1.5 on glass reflects nothing.
func TestAZeroOnTheAxisIsAnAntireflectionFilm(t *testing.T) {
	d := explore(t, "slab", "index=1.35", "substrate=1.5", "window=0.5,1.9").keys("Z y m enter").typed("1.2+0i")
	near(t, "index", d.index(), math.Sqrt(1.5), 1e-7)
	near(t, "thickness", d.state.Scene.Size(), math.Pi/2/1.2/math.Sqrt(1.5), 1e-7)
	equal(t, "index after an undo", d.keys("esc u").index(), 1.35)
}

func TestDraggingAZeroToTheAxisMakesAPerfectAbsorber(t *testing.T) {
	d := explore(t, "absorber").keys("y")
	above, _, _ := strings.Cut(d.text(), "◈")
	x, y := d.look.Width(above[strings.LastIndex(above, "\n")+1:]), d.rowOf("◈")
	axis := d.page().plots.Panels[0].Row(0)
	for _, msg := range []tea.Msg{tea.MouseClickMsg{X: x, Y: y, Button: tea.MouseLeft},
		tea.MouseMotionMsg{X: x, Y: axis}, tea.MouseReleaseMsg{X: x, Y: axis}} {
		d.send(msg)
		d.finish()
	}
	near(t, "k", imag(d.state.Scene.Layers[0].Constant), 0.1133, 1e-3)
	reflected := d.worker.Frame.Solution.Exact(t.Context(), []float64{real(d.zero())})[0]
	near(t, "|S| at the zero", cmplx.Abs(reflected), 0, 1e-7)
}

func TestAPickedZeroStaysItselfAcrossTheAxis(t *testing.T) {
	d := explore(t, "absorber", "window=0.55,1.5").keys("y")
	before := d.zero()
	after := d.keys(times(12, "right")).zero()
	if imag(before) <= 0 || imag(after) >= 0 || math.Abs(real(after-before)) > 0.01 {
		t.Errorf("the zero went from %v to %v", before, after)
	}
}

func TestAVanishingElementIsSaidToVanish(t *testing.T) {
	for _, keys := range []string{"Z y m", "2 Z", "8", "7 Z"} {
		d := explore(t, "slab", "index=1").keys(keys)
		d.sound(keys)
		d.keys("?").shows("zero at every frequency")
	}
}

func TestThePhasorsAddUpToTheirModel(t *testing.T) {
	for _, name := range presets.SceneNames {
		d := explore(t, name, "view=phasors", "quantity=re").keys("c . .")
		for _, which := range []display.Model{display.QCMT, display.CMT1, display.CMT2} {
			var tip complex128
			arrows := 0
			for _, s := range d.worker.Figure.Panel("phasors").Series {
				if s.Heavy {
					near(t, name+": the gap between arrows", cmplx.Abs(complex(s.X[0], s.Y[0])-tip), 0, 1e-12)
					tip, arrows = complex(s.X[1], s.Y[1]), arrows+1
				}
			}
			f := d.worker.Frame
			c, err := f.Solution.Curves(t.Context(), []float64{d.state.Cursor})
			if err != nil || arrows < 2 {
				t.Fatalf("%s: %d arrows, %v", name, arrows, err)
			}
			want := map[display.Model]complex128{display.QCMT: c.Total[0], display.CMT1: c.CMT1[0],
				display.CMT2: c.CMT2[0]}[which]
			near(t, name+": the last tip from "+display.ModelNames[which], cmplx.Abs(tip-want), 0, 1e-7)
			if which == display.QCMT {
				near(t, name+": the last tip from the exact S", cmplx.Abs(tip-c.Exact[0]), 0, 3*d.state.Scene.Tolerance)
			}
			d.keys("V")
		}
	}
}

func (d *driver) portrait() *figure.Portrait {
	return d.worker.Figure.Panel("portrait").Map.(*figure.Portrait)
}

// whirls is how often the phase turns round the edge of a portrait: its zeros less its poles.
func whirls(p *figure.Portrait) int {
	rows := p.Values
	var right, left []complex128
	for _, row := range rows {
		left, right = append(left, row[0]), append(right, row[len(row)-1])
	}
	back := slices.Concat(left, rows[len(rows)-1])
	slices.Reverse(back)
	edge, turned := slices.Concat(rows[0], right, back), 0.0
	for i := 1; i < len(edge); i++ {
		turned += cmplx.Phase(edge[i] / edge[i-1])
	}
	return int(math.Round(turned / (2 * math.Pi)))
}

func TestThePlaneWhirlsOppositeWaysRoundAPoleAndAZero(t *testing.T) {
	d := explore(t, "absorber", "k=0", "view=plane")
	for _, name := range display.ModelNames {
		whole := d.portrait()
		middle := len(whole.Values) / 2
		below, above := &figure.Portrait{Values: whole.Values[:middle]}, &figure.Portrait{Values: whole.Values[middle:]}
		equal(t, name+" below the axis", whirls(below), -1)
		equal(t, name+" above the axis", whirls(above), 1)
		d.keys("V")
	}
}

func TestThePlaneIsCoarseUntilTheKeyIsLetGo(t *testing.T) {
	d := explore(t, "sphere", "view=plane")
	rows := func() int { return len(d.portrait().Values) }
	fine := rows()
	if d.keys("N N"); rows() >= fine {
		t.Errorf("a held key waited for %d rows", rows())
	}
	d.fireTimers()
	d.finish()
	equal(t, "rows at rest", rows(), fine)
}

func TestZerosAndTheCursorAreSavedWithTheScene(t *testing.T) {
	t.Chdir(t.TempDir())
	d := explore(t, "gold-sphere", "quantity=re").keys("Z 9 c s").typed("mine")
	again := explore(t, "mine.toml")
	equal(t, "zeros", again.keys("1").state.ShowsZeros(), true)
	near(t, "cursor", again.state.Cursor, d.state.Cursor, 1e-4*d.state.Cursor)
}

func TestTheScreenSaysWhyTermsAreHugeAtAnExceptionalPoint(t *testing.T) {
	d := explore(t, "exceptional-point", "plasma=0.2136").shows("two poles meet, so their terms are huge and cancel")
	if axis := d.worker.Figure.Panel("parts").Y; axis.Max < 1000 {
		t.Errorf("the terms are off an axis that ends at %g", axis.Max)
	}
}

func TestZerosCanBePickedWithoutAMode(t *testing.T) {
	d := explore(t, "sphere", "index=2+0.5i", "window=1.2,3", "zeros=true")
	d.worker.Frame.Solution.Window = nil
	d.keys("1 y").shows("Zero 1 of")
}

func TestKeysOnRootsWhereThereAreNone(t *testing.T) {
	t.Parallel()
	for _, sets := range [][]string{
		{"index=1"}, {"window=0.1,0.2"}, {"index=2", "polarization=TM", "angle=63.43494882"},
	} {
		d := explore(t, "slab", append(sets, "zeros=true")...).keys("E")
		for _, view := range strings.Fields("1 2 3 4 5 6 8 9 i") {
			for _, key := range strings.Fields(view + " y Y m up esc ] space o c . V f f O") {
				d.keys(key).sound(view + " " + key)
			}
		}
	}
}

// stopping is a context that ends once it has been asked so many times.
type stopping struct {
	context.Context
	left *atomic.Int64
}

func (s stopping) Err() error {
	if s.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestAFrameIsWholeAfterACancelledOne(t *testing.T) {
	d := explore(t, "slab", "view=plane")
	for asked := range int64(60) {
		builder, ctx := &view.Builder{Pace: view.Pace{Steady: true}}, stopping{t.Context(), new(atomic.Int64)}
		ctx.left.Store(asked * asked)
		_, _ = builder.Draw(ctx, d.state)
		frame, err := builder.Draw(t.Context(), d.state)
		if err != nil || frame.Figure.Panel("portrait").Map.(*figure.Portrait).Values == nil {
			t.Fatalf("cancelled at the check %d: no portrait, or %v", asked*asked, err)
		}
	}
}
