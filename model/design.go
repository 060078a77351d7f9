package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"qcmt/internal/text"
	"qcmt/model/units"
	"qcmt/physics"
)

// Target is where a pole or a zero is wanted.
type Target struct {
	// Root is the pole as it is now; or, if Zero is set, a zero of the scene's element.
	Root physics.Pole
	Zero bool
	// At is the Re ω that is wanted, or 0 for any.
	At float64
	// Q is a pole's quality factor, or 0 for any.
	Q float64
	// Height is a zero's Im ω. At 0, the element vanishes at a real frequency.
	Height float64
}

// designer follows a root as the numbers change, in steps so short that it stays the same root.
type designer struct {
	*search
	Target
	// bias is how far the true pole lies from the one that is followed, in a coarse body: their ratios in Re ω and Q.
	bias [2]float64
}

// Design changes the Numbers with some keys, and no others, so as to bring a pole or a zero to a target. If that is
// out of reach it returns the nearest that it found, in which the frequency comes first. The window grows to hold the
// result. It follows the root from where it is, and so can miss a solution that lies beyond a collision.
func (s Scene) Design(ctx context.Context, vary []string, target Target) (*Adjustment, error) {
	switch {
	case !(target.At >= 0 && target.Q >= 0) || math.IsInf(target.At+target.Q, 0):
		return nil, errors.New("a target's frequency and Q must be above 0")
	case target.Zero && target.Q != 0:
		return nil, errors.New("a zero has no Q; give only its frequency")
	case !target.Zero && target.At == 0 && target.Q == 0:
		return nil, errors.New("the mode has no target; give it a frequency, a Q or both")
	case target.Q != 0 && imag(target.Root.Omega) == 0:
		return nil, errors.New("this mode is a bound state, whose Q is infinite; first let it leak, as by an angle")
	}
	h, err := newSearch(ctx, s, vary)
	if err != nil {
		return nil, err
	}
	d, t := designer{search: h, Target: target}, &trial{values: h.start(), scene: s, root: target.Root.Omega}
	t, err = d.run(t, cmp.Or(target.At, real(t.root)))
	if low, high := d.scene.Range(); err == nil && (real(t.root) < low || real(t.root) > high) {
		if held, beyondData := d.run(t, real(t.root)); beyondData == nil {
			t = held
		}
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	return d.report(s, t), nil
}

// run searches from a trial, in a window that holds a frequency.
func (d *designer) run(from *trial, omega float64) (t *trial, err error) {
	if d.scene, err = d.scene.holding(d.ctx, omega); err != nil {
		return nil, err
	}
	d.bias = [2]float64{}
	unjudged := &trial{values: from.values, scene: from.scene, root: from.root} // The materials' fits may have changed.
	if t = d.try(d.ranked, unjudged, from.values); t == nil {
		return nil, errors.New("the root cannot be followed from where it is; choose another, " +
			"or change a parameter slightly")
	}
	t = d.settle(t)
	if d.coarse && !d.Zero {
		return d.unbias(t)
	}
	return t, nil
}

// holding returns the scene with a window that is widened, if need be, to a little beyond a frequency.
func (s Scene) holding(ctx context.Context, omega float64) (Scene, error) {
	const margin = 1.03
	low, high := s.Range()
	if omega >= low && omega <= high {
		return s, nil
	}
	least, most := s.Band()
	ends, unit := s.Window, s.frequencyUnit()
	moved, end := rounded(unit.FromOmega(omega*margin), 3), 0
	if omega < low {
		moved = rounded(unit.FromOmega(omega/margin), 3)
	}
	if moved.Omega() < least || moved.Omega() > most { // If omega is beyond the data too, the scene says so.
		moved = rounded(unit.FromOmega(omega), keptDigits)
	}
	if (ends[1].Omega() == low) == (omega < low) {
		end = 1
	}
	ends[end] = moved
	return s.WithContext(ctx, "window", ends[0].String()+";"+ends[1].String())
}

// apart returns how far a root is from the target, along the real axis and across it. For a pole both are logarithms,
// which treat a narrow one's width as seriously as its position.
func (d *designer) apart(root complex128) (along, across float64) {
	if d.At != 0 {
		along = math.Log(real(root)/d.At) + d.bias[0]
	}
	switch {
	case d.Zero:
		across = (imag(root) - d.Height) / real(d.Root.Omega)
	case d.Q != 0: // It is NaN on the other side of the axis.
		across = math.Log(real(root)/(2*imag(root))/math.Copysign(d.Q, imag(d.Root.Omega))) + d.bias[1]
	}
	return along, across
}

// tolerances are the distances within which the target counts as met.
func (d *designer) tolerances() (along, across float64) {
	switch {
	case d.Zero && d.coarse:
		return 1e-6, 1e-6
	case d.Zero:
		return 1e-8, 1e-8
	case d.coarse:
		return 1e-5, 2e-3
	}
	return 1e-8, 1e-4
}

// The goals: both distances, the frequency alone, and both with the frequency first.
func (d *designer) both(from, next *trial) bool      { return d.weighed(from, next, 1, 1) }
func (d *designer) frequency(from, next *trial) bool { return d.weighed(from, next, 1, 0) }
func (d *designer) ranked(from, next *trial) bool    { return d.weighed(from, next, frequencyFirst, 1) }

const frequencyFirst = 1e3

func (d *designer) weighed(from, next *trial, byAlong, byAcross float64) (found bool) {
	next.root, found = from.root, true
	if from.misses == nil || !slices.Equal(from.values, next.values) {
		next.root, found = d.follow(from, next.scene)
	}
	along, across := d.apart(next.root)
	next.misses = []float64{byAlong * along, byAcross * across}
	return found
}

// settle finds the whole numbers, with the frequency held by the others, and then uses what freedom is left.
func (d *designer) settle(t *trial) *trial {
	p := pace{steps: 80, nudge: 1e-6, enough: 1e-23, gain: 1e-9}
	if d.coarse {
		p = pace{steps: 25, nudge: 1e-4, enough: 1e-14, gain: 1e-4}
	}
	toward := func(g goal, t *trial) *trial {
		if end := d.descend(g, d.try(g, t, t.values), p); end != nil {
			return cmp.Or(d.try(d.ranked, end, end.values), t)
		}
		return t
	}
	tuned := func(t *trial) *trial { return toward(d.frequency, t) }
	smooth, twoConditions := len(d.smooth()), d.At != 0 && (d.Zero || d.Q != 0)
	if smooth < len(d.free) {
		along, _ := d.tolerances()
		t = d.walk(d.ranked, tuned(t), along*along, tuned)
	}
	switch {
	case !twoConditions:
		return toward(d.both, t)
	case smooth < 2:
		return tuned(t)
	}
	end := toward(d.both, t)
	if d.meets(end.root) {
		return end
	}
	return slices.MinFunc([]*trial{tuned(end), tuned(t)}, byCost)
}

func byCost(a, b *trial) int { return cmp.Compare(a.cost, b.cost) }

func (d *designer) meets(root complex128) bool {
	along, across := d.apart(root)
	mostAlong, mostAcross := d.tolerances()
	return math.Abs(along) <= mostAlong && math.Abs(across) <= mostAcross
}

// unbias solves a coarse body in full, since its poles were followed in a draft, and aims off by the difference.
func (d *designer) unbias(t *trial) (*trial, error) {
	const rounds, farthest = 3, 0.02
	for round := 0; ; round++ {
		solution, err := Solve(d.ctx, t.scene)
		if err != nil {
			return nil, err
		}
		d.bias = [2]float64{}
		m := solution.nearest(physics.Pole{Omega: t.root, Family: d.Root.Family}, farthest*cmplx.Abs(t.root))
		if m == nil {
			return t, nil // It has left the window.
		}
		if round == rounds || d.meets(m.Omega) {
			t.root = m.Omega
			return t, nil
		}
		along, across := d.apart(m.Omega)
		draftAlong, draftAcross := d.apart(t.root)
		d.bias = [2]float64{along - draftAlong, across - draftAcross}
		if again := d.try(d.ranked, t, t.values); again != nil {
			t = d.settle(again)
		}
	}
}

// follow returns what a trial's root becomes in another scene.
func (d *designer) follow(from *trial, to Scene) (complex128, bool) {
	path, smooth := from.scene.Path(to)
	if !smooth { // The root is sought from where it was.
		path = func(float64) (physics.Body, error) { return to.Scatterer() }
	}
	root, found := from.root, false
	switch {
	case d.Zero:
		root, found = physics.FollowZero(d.ctx, path, to.Element, root)
	case from.scene.Order == to.Order:
		pole := physics.Follow(d.ctx, path, []physics.Pole{{Omega: root, Family: d.Root.Family}})[0]
		root, found = d.sharpened(to, pole.Omega), !pole.Lost
	}
	if found || smooth {
		return root, found
	}
	return d.successor(from, to)
}

// sharpened takes a narrow pole's width from the mode's losses, since the search for the pole cannot resolve it.
func (d *designer) sharpened(s Scene, pole complex128) complex128 {
	const narrow = 1e-7
	if d.coarse || math.Abs(imag(pole)) > narrow*real(pole) {
		return pole
	}
	body, err := s.Scatterer()
	if err != nil || d.Root.Family >= len(body.Families()) {
		return pole
	}
	radiated, absorbed := body.Families()[d.Root.Family].Wavefunction(pole).Losses()
	return complex(real(pole), -(radiated + absorbed))
}

// successor finds a root anew, after a jump such as that of a whole number.
func (d *designer) successor(from *trial, to Scene) (complex128, bool) {
	if d.Zero {
		zeros, _, err := to.Zeros(d.ctx)
		if err != nil || len(zeros.Omegas) == 0 {
			return 0, false
		}
		return slices.MinFunc(zeros.Omegas, func(a, b complex128) int {
			return cmp.Compare(cmplx.Abs(a-from.root), cmplx.Abs(b-from.root))
		}), true
	}
	solver := Solver{WindowFirst: from.scene.Order == to.Order} // Between orders, the modes are counted from the first.
	before, err1 := solver.Solve(d.ctx, from.scene)
	after, err2 := solver.Solve(d.ctx, to)
	if err1 != nil || err2 != nil {
		return 0, false
	}
	m := before.nearest(physics.Pole{Omega: from.root, Family: d.Root.Family}, 0.01*cmplx.Abs(from.root))
	if m != nil {
		m = after.Follow(d.ctx, before, []*physics.Mode{m})[0]
	}
	if m == nil {
		return 0, false
	}
	return m.Omega, true
}

// report says how near a trial has come, and what keeps it from coming nearer.
func (d *designer) report(before Scene, t *trial) *Adjustment {
	a := d.adjustment(t)
	a.Reached = d.meets(t.root)
	noun, place := "mode", d.place(t)
	if d.Zero {
		noun = "zero"
	}
	a.Summary = fmt.Sprintf("The %s is now at %s.", noun, place)
	conditions, causes := 1, d.atLimits(t)
	if d.At != 0 && (d.Zero || d.Q != 0) {
		conditions = 2
	}
	if smooth := len(d.smooth()); smooth < len(d.free) && smooth < conditions {
		causes = append(causes, "a whole number moves in steps")
	} else if smooth < conditions {
		causes = append(causes, "one number cannot meet two conditions")
	}
	if !a.Reached {
		causes = append(causes, "vary other numbers too")
		a.Summary = fmt.Sprintf("The target is out of reach. The nearest %s is at %s: %s.", noun, place,
			strings.Join(causes, "; "))
	} else if len(d.smooth()) > conditions {
		a.Notices = append(a.Notices, Notice{Text: "There are more numbers than conditions, so other values would " +
			"serve too; these lie near the old ones."})
	}
	const densest = 6 // No clear material has more, from the ultraviolet to the far infrared.
	for _, n := range a.Numbers {
		if strings.HasSuffix(n.Key, ".n") && n.Value.Value > densest && t.scene.HasUnits() {
			a.Notices = append(a.Notices, Notice{Text: "No clear optical material has an index of " +
				n.Value.Format(3) +
				"; mirrors give a high Q with real ones."})
		}
	}
	if t.scene.Window != before.Window {
		a.Notices = append(a.Notices, Notice{Text: "The window is widened to " + t.scene.Get("window") +
			", to hold the " + noun + "."})
	}
	return a
}

// place words where a root lies, and by how much that misses the target.
func (d *designer) place(t *trial) string {
	along, across := d.apart(t.root)
	mostAlong, mostAcross := d.tolerances()
	off := func(ratio float64) string {
		if ratio < 1 {
			return " (" + text.Number(100*(1-ratio), 2) + "% low)"
		}
		return " (" + text.Number(100*(ratio-1), 2) + "% high)"
	}
	unit := t.scene.frequencyUnit()
	at := unit.FromOmega(real(t.root))
	words := at.Format(7)
	if unit == units.Plain {
		words = "ω = " + words
	}
	if math.Abs(along) > mostAlong {
		words += off(at.Value / unit.FromOmega(d.At).Value)
	}
	if !d.Zero && imag(t.root) == 0 {
		return words + ", as a bound state"
	}
	if !d.Zero {
		q := (&physics.Mode{Pole: physics.Pole{Omega: t.root}}).Q()
		if words += ", with Q = " + text.Number(q, 5); math.Abs(across) > mostAcross {
			words += off(q / d.Q)
		}
		return words
	}
	if math.Abs(imag(t.root)) <= mostAcross*real(t.root) {
		return words + ", on the real axis"
	}
	words += ", with Im ω/Re ω = " + text.Number(imag(t.root)/real(t.root), 2)
	if body, err := t.scene.Scatterer(); err == nil {
		left := cmplx.Abs(t.scene.Element.Of(body.Exact(complex(real(t.root), 0))))
		words += fmt.Sprintf(", where |%s|² = %s", t.scene.Get("element"), text.Number(left*left, 2))
	}
	return words
}
