package view

import (
	"context"
	"fmt"
	"image"
	"math"
	"slices"
	"time"

	"qcmt/internal/cx"
	"qcmt/internal/display"
	"qcmt/internal/parallel"
	"qcmt/model"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// portraitSizes are the grids on which a portrait is sampled, one after another.
var portraitSizes = []image.Point{{19, 10}, {73, 34}, {241, 108}, {721, 300}}

// portraitMargin is how far a portrait reaches past each end of its y axis, as a share of it.
const portraitMargin = 0.15

// portrait is a function being sampled ever more finely.
type portrait struct {
	solution *study.Solution
	key      string
	y        figure.Axis
	s        study.Function
	level    int // of the grid under way
	// shown is the finest whole grid, and next the rows so far of the one after.
	shown, next [][]complex128
	doubts      []model.Notice
	checked     bool // the doubts are known
}

func (d *drawing) planeView() error {
	c, err := d.spectrum()
	if err != nil {
		return err
	}
	which := d.State.Model
	p := d.poleMap()
	if which >= display.CMT1 {
		p.Markers = d.ownMarkers(which, c)
	}
	p.ID, p.Title = "portrait", figure.Titled("Phase of "+d.element()+", "+which.String())
	p.Height, p.Legend = 2.6, slices.Clone(trueRoots)
	p.Empty = ""
	explainRare(p)
	setDepths(p, d.portraitAxis(p.Markers))
	if err := d.paint(p); err != nil {
		return err
	}
	d.row(p)
	d.row(d.against("total", d.model(), c))
	d.note("Up is " + p.Y.Label + ". Colours whirl opposite ways round poles and zeros.")
	at, err := d.atFocus()
	if at == nil {
		return err
	}
	if which >= display.CMT1 {
		d.readCurve(which.String(), modelInks[which], at.Of(which))
	}
	d.modelEquations(at)
	return nil
}

// ownMarkers returns a conventional model's poles and zeros, in the shapes of true ones.
func (d *drawing) ownMarkers(which display.Model, c *study.Curves) []figure.Marker {
	markers, _ := d.modelMarkers(which, c)
	plain := map[figure.Shape]figure.Shape{figure.ModelZero: figure.Zero, figure.ModelPole: figure.Pole}
	for i, m := range markers {
		markers[i].Shape = plain[m.Shape]
	}
	if which != display.CMT2 {
		return append(markers, d.poleMarkers(d.ruler)...)
	}
	return markers
}

// portraitAxis is centred on the real axis, and is the same for every model. It stays as long as it suits.
func (d *drawing) portraitAxis(markers []figure.Marker) figure.Axis {
	const room, spare, kneeShare = 2.5, 4, 0.5
	r, old := d.depthsOf(slices.Concat(d.poleMarkers(d.ruler), markers)), d.portrait.y
	low, high := d.scene.Range()
	widest := d.ruler.Linear().X(high - low)
	a := figure.Axis{Label: d.ruler.Linear().Labelled("Im "), Knee: r.knee(kneeShare), Zeroed: true}
	a.Max = room * min(r.deepest(), widest)
	a.Min = -a.Max
	suits := a.Max/room < old.Max && (d.Steady || d.State.Ghost != nil || a.Max*spare >= old.Max)
	if a.Label == old.Label && suits {
		return old
	}
	return a
}

// paint gives a panel the finest portrait so far. The first is coarse, and stays so while a key is held.
func (d *drawing) paint(p *figure.Panel) error {
	w, which := &d.portrait, d.State.Model
	key := fmt.Sprint(which, d.State.Switches, p.X, p.Y)
	fresh := w.solution != d.Solution || w.key != key || w.shown == nil // A cancelled frame may have left none.
	if fresh {
		depth := d.ruler.Linear().Omega(p.Y.At(1 + portraitMargin))
		*w = portrait{solution: d.Solution, key: key, y: p.Y, s: d.Solution.Continued(d.ctx, which, d.State.Switches,
			depth)}
	}
	if w.s == nil {
		p.Empty = d.withoutSum()
		return nil
	}
	for begun := time.Now(); w.wanted(fresh, d.Steady, time.Since(begun)); {
		if err := w.refine(d.ctx, p, d.ruler); err != nil {
			return err
		}
	}
	if which == display.QCMT {
		if !w.checked {
			w.doubts, w.checked = d.portraitDoubts(p), true
		}
		d.tell(w.doubts...)
	}
	p.Map = &figure.Portrait{Values: w.shown, Bottom: -portraitMargin, Top: 1 + portraitMargin}
	coarse := w.level < len(portraitSizes)
	d.Held, d.Unfinished = d.Held || coarse && d.Steady, d.Unfinished || coarse && !d.Steady
	return nil
}

// wanted reports whether a frame should sample more. The first frame stops at the second grid, or for a slow body at
// the first.
func (w *portrait) wanted(first, steady bool, spent time.Duration) bool {
	const quick = 4 * time.Millisecond
	if first {
		return w.level == 0 || w.level == 1 && spent < quick
	}
	return !steady && w.level < len(portraitSizes) && spent < workSlice
}

// omegaAt returns the frequency at fractions of a map's axes. It keeps off 0, where the formulas are 0/0.
func (r Ruler) omegaAt(p *figure.Panel, across, up float64) complex128 {
	const edge = 1e-9
	return complex(r.Omega(p.X.At(max(across, edge))), r.Linear().Omega(p.Y.At(up)))
}

// refine samples some more rows.
func (w *portrait) refine(ctx context.Context, p *figure.Panel, ruler Ruler) error {
	const mostPoints = 3000
	size := portraitSizes[w.level]
	rows := make([][]complex128, min(size.Y-len(w.next), mostPoints/size.X))
	parallel.For(len(rows), 2, func(i int) {
		up := float64(len(w.next)+i)/float64(size.Y-1)*(1+2*portraitMargin) - portraitMargin
		rows[i] = make([]complex128, size.X)
		for x := 0; x < size.X && ctx.Err() == nil; x++ {
			rows[i][x] = w.s(ruler.omegaAt(p, float64(x)/float64(size.X-1), up))
		}
	})
	if ctx.Err() != nil {
		return ctx.Err()
	}
	w.next = append(w.next, rows...)
	if len(w.next) == size.Y {
		w.shown, w.next, w.level = w.next, nil, w.level+1
	}
	return nil
}

// portraitDoubts measures QCMT's portrait along its top and bottom, where the sum is at its worst.
func (d *drawing) portraitDoubts(p *figure.Panel) (doubts []model.Notice) {
	const samples, visible = 9, 0.1
	if d.State.Switches.Any() {
		doubts = append(doubts, model.Notice{Text: "QCMT's plane keeps every term, even those that are switched off."})
	}
	exact := d.Solution.Continued(d.ctx, display.Exact, study.Switches{}, 0)
	for i := range 2 * samples {
		omega := d.ruler.omegaAt(p, (float64(i/2)+0.5)/samples, float64(i%2))
		right := exact(omega)
		if cx.Abs(d.portrait.s(omega)-right) > visible*math.Max(cx.Abs(right), visible) {
			return append(doubts, model.Notice{Warning: true,
				Text: "Away from the real axis this sum of modes is off; V shows the exact plane."})
		}
	}
	return doubts
}
