package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcmt/internal/progress"
	"qcmt/internal/text"
	"qcmt/physics"
)

// Adjustment is a scene some of whose numbers Match or Design has changed.
type Adjustment struct {
	Scene Scene
	// Numbers holds those that were varied, as they are now, and Errors their standard errors, or NaN.
	Numbers []Number
	Errors  []float64
	// Reached says that the target was met, or that the data are fitted well.
	Reached bool
	// Root is where Design's pole or zero now lies.
	Root complex128
	// Summary says how near the result is, and Notices what else must be said.
	Summary string
	Notices []Notice
}

// search changes some numbers of a scene, so as to make the sum of the squares of a goal's misses least.
type search struct {
	ctx     context.Context
	scene   Scene // from which every trial is made
	free    []variable
	numbers [][]located // of each variable
	// coarse says that the body is a physics.Source, whose results are costly, and smooth to fewer digits.
	coarse bool
	trials int
}

// variable is a Number that is free to change.
type variable struct {
	Number
	least, most float64
	// floor bounds from below the size to which its steps are in proportion, since a loss may start from 0.
	floor float64
}

func (v *variable) size(x float64) float64 { return max(math.Abs(x), v.floor) }

// trial is the scene at some values of the variables.
type trial struct {
	values []float64
	scene  Scene
	root   complex128 // the pole or zero that is followed, if any
	misses []float64
	cost   float64 // the sum of their squares
}

// goal gives a trial its misses, or reports that it has none. The trial that it came from has them already.
type goal func(from, next *trial) bool

// mostVariables keeps a search to seconds.
const mostVariables = 32

func newSearch(ctx context.Context, s Scene, vary []string) (*search, error) {
	if err := s.check(ctx); err != nil {
		return nil, err
	}
	if len(vary) == 0 || len(vary) > mostVariables {
		return nil, fmt.Errorf("name 1 to %d numbers to vary, like %s", mostVariables, s.Geometry.SizeKey)
	}
	h := &search{ctx: ctx, scene: s}
	for _, key := range vary {
		parts, err := s.locateNumbers(key)
		if err != nil {
			return nil, err
		}
		for _, part := range parts {
			if slices.ContainsFunc(slices.Concat(h.numbers...), func(n located) bool { return n.Key == part.Key }) {
				return nil, fmt.Errorf("%s is given twice; name each number once", part.Key)
			}
		}
		h.numbers, h.free = append(h.numbers, parts), append(h.free, s.variable(key))
	}
	body, err := s.Scatterer()
	_, h.coarse = body.(physics.Source)
	return h, err
}

// variable keeps a number within its Dial, and never gives a layer gain unless it has some.
func (s Scene) variable(key string) variable {
	const stepsInFloor, leastShareOfSlider = 10, 0.02
	n, _ := s.Number(key) // It has been located.
	_, dial, _ := s.Dial(key)
	x := n.Value.Value
	v := variable{n, min(dial.Least, x), max(dial.Most, x), stepsInFloor * dial.Step}
	if first, _, _ := strings.Cut(n.Key, joint); imaginary(keyNamed(first).name) && x >= 0 {
		v.least = 0
	}
	if v.floor == 0 && v.least <= 0 {
		v.floor = leastShareOfSlider * dial.To
	}
	return v
}

// start returns the values that the variables have in the scene.
func (h *search) start() (values []float64) {
	for _, v := range h.free {
		values = append(values, v.Value.Value)
	}
	return values
}

// smooth lists the variables that are not whole numbers.
func (h *search) smooth() (indices []int) {
	for i, v := range h.free {
		if !v.Whole {
			indices = append(indices, i)
		}
	}
	return indices
}

// try returns the trial at the nearest values that are allowed, or nil if there is no such scene or it has no misses.
func (h *search) try(g goal, from *trial, values []float64) *trial {
	if h.ctx.Err() != nil {
		return nil
	}
	h.trials++
	progress.Count(h.ctx, "trials", h.trials, 0)
	next := &trial{values: make([]float64, len(values))}
	for i, v := range h.free {
		if next.values[i] = text.Round(min(max(values[i], v.least), v.most), keptDigits); v.Whole {
			next.values[i] = math.Round(next.values[i])
		}
	}
	var err error
	if next.scene, err = h.scene.withNumbers(h.numbers, next.values); err != nil || !g(from, next) {
		return nil
	}
	if next.cost = floats.Dot(next.misses, next.misses); !(next.cost < math.Inf(1)) || h.ctx.Err() != nil {
		return nil
	}
	return next
}

// beside returns the trial with one variable changed by an amount, or nil if it cannot change so.
func (h *search) beside(g goal, t *trial, i int, change float64) *trial {
	values := slices.Clone(t.values)
	if values[i] += change; values[i] < h.free[i].least || values[i] > h.free[i].most {
		return nil
	}
	return h.try(g, t, values)
}

// pace is how far a descent goes.
type pace struct {
	steps int
	// nudge is the relative change by which slopes are measured.
	nudge float64
	// It ends at the cost enough, or when a step would gain less than the share gain of the cost.
	enough, gain float64
	// visit, if not nil, is shown each step.
	visit func(*trial)
}

// slopes returns the derivatives of the misses by the relative changes of some variables, one column for each.
// They are central differences if asked for, except at the end of a range.
func (h *search) slopes(g goal, t *trial, of []int, nudge float64, central bool) *mat.Dense {
	slopes, column := mat.NewDense(len(t.misses), len(of), nil), make([]float64, len(t.misses))
	for k, i := range of {
		size := h.free[i].size(t.values[i])
		above, below := h.beside(g, t, i, nudge*size), (*trial)(nil)
		if central || above == nil {
			below = h.beside(g, t, i, -nudge*size)
		}
		if above, below = cmp.Or(above, t), cmp.Or(below, t); above.values[i] != below.values[i] {
			floats.SubTo(column, above.misses, below.misses)
			floats.Scale(size/(above.values[i]-below.values[i]), column)
			slopes.SetCol(k, column)
		}
	}
	return slopes
}

// descend finds the nearest minimum in the smooth variables, by the method of Levenberg and Marquardt.
// gonum's minimisers see only the cost, and so need many more trials than one that sees each miss.
func (h *search) descend(g goal, t *trial, p pace) *trial {
	const longest, shortest = 0.25, 1e-11 // of a step, relative to each variable's size
	smooth, radius := h.smooth(), longest
	for i := 0; i < p.steps && t != nil && t.cost > p.enough && smooth != nil; i++ {
		plane, ok := h.linearize(t, smooth, h.slopes(g, t, smooth, p.nudge, false))
		if !ok || plane.gain() < p.gain*t.cost {
			break
		}
		var next *trial
		for damped := false; next == nil || next.cost >= t.cost; damped = true {
			step := plane.step(radius, damped)
			length, values := floats.Norm(step, math.Inf(1)), slices.Clone(t.values)
			if !(length > shortest) || damped && length < p.nudge/100 {
				return t
			}
			for k, i := range smooth {
				values[i] += step[k] * h.free[i].size(values[i])
			}
			next, radius = h.try(g, t, values), length/3
		}
		gained := t.cost - next.cost
		t, radius = next, min(max(9*radius, p.nudge), longest)
		if p.visit != nil {
			p.visit(t)
		}
		if gained < p.gain*t.cost/10 {
			break
		}
	}
	return t
}

// plane is the misses r + J·step near a trial, with J = U·S·Vᵀ.
type plane struct {
	singular []float64 // S, without what is only rounding
	along    []float64 // Uᵀ·r
	v        mat.Dense
}

// linearize leaves out a variable that is pressed against the end of its range.
func (h *search) linearize(t *trial, of []int, slopes *mat.Dense) (p plane, ok bool) {
	const rounding = 1e-9
	misses := mat.NewVecDense(len(t.misses), t.misses)
	for k, i := range of {
		if uphill := mat.Dot(slopes.ColView(k), misses); uphill > 0 && t.values[i] <= h.free[i].least ||
			uphill < 0 && t.values[i] >= h.free[i].most {
			slopes.SetCol(k, make([]float64, len(t.misses)))
		}
	}
	var svd mat.SVD
	if !svd.Factorize(slopes, mat.SVDThin) {
		return p, false
	}
	var u mat.Dense
	svd.UTo(&u)
	svd.VTo(&p.v)
	p.singular = svd.Values(nil)[:svd.Rank(rounding)]
	for k := range p.singular {
		p.along = append(p.along, mat.Dot(u.ColView(k), misses))
	}
	return p, len(p.singular) > 0
}

// gain is what a whole Gauss-Newton step would take off the cost.
func (p *plane) gain() float64 { return floats.Dot(p.along, p.along) }

// step returns −V·S/(S² + μ)·Uᵀ·r, within a radius. It is cut short, or else damped by raising μ from 0.
// Where there are more variables than misses, it is the shortest step that serves.
func (p *plane) step(radius float64, damped bool) []float64 {
	step := make([]float64, p.v.RawMatrix().Rows)
	least := p.singular[len(p.singular)-1]
	for mu := 0.0; ; mu = max(2*mu, least*least/4) {
		clear(step)
		for k, s := range p.singular {
			floats.AddScaled(step, -p.along[k]*s/(s*s+mu), mat.Col(nil, k, &p.v))
		}
		if length := floats.Norm(step, math.Inf(1)); !(length > radius) {
			return step
		} else if !damped {
			floats.Scale(radius/length, step)
			return step
		}
	}
}

// walk steps each whole number by one for as long as that gains, and lets a function settle the rest after each step.
func (h *search) walk(g goal, t *trial, enough float64, settle func(*trial) *trial) *trial {
	const leastGain = 1e-6
	for moved := true; moved; {
		moved = false
		for i, v := range h.free {
			for _, direction := range []float64{1, -1} {
				for v.Whole && t.cost > enough {
					next := h.beside(g, t, i, direction)
					if next != nil {
						next = settle(next)
					}
					if next == nil || next.cost >= t.cost*(1-leastGain) {
						break
					}
					t, moved = next, true
				}
			}
		}
	}
	return t
}

// adjustment returns a trial as a result without errors. It tells where the other numbers of a joined key have gone.
func (h *search) adjustment(t *trial) *Adjustment {
	a := &Adjustment{Scene: t.scene, Root: t.root, Errors: slices.Repeat([]float64{math.NaN()}, len(h.free))}
	for i, v := range h.free {
		v.Value.Value = t.values[i]
		a.Numbers = append(a.Numbers, v.Number)
		for _, part := range h.numbers[i][1:] {
			if first := h.numbers[i][0]; part.Value != first.Value {
				now, _ := t.scene.Number(part.Key) // It has been set.
				a.Notices = append(a.Notices, Notice{Text: fmt.Sprintf("%s has moved with %s, to %s.", part.Key,
					first.Key, now.Value.Format(7))})
			}
		}
	}
	return a
}

// atLimits names the variables that have come to an end of their range.
func (h *search) atLimits(t *trial) (words []string) {
	for i, v := range h.free {
		if x := t.values[i]; x <= v.least || x >= v.most {
			v.Value.Value = x
			words = append(words, fmt.Sprintf("%s is at its limit, %s", v.Key, v.Value.Format(4)))
		}
	}
	return words
}
