package physics

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"qcmt/physics/internal/roots"
	"qcmt/physics/internal/series"
)

// MaxModes is the most modes that an Expansion keeps.
const MaxModes = series.MaxModes

// MaxWindowModes is the most modes that a window may hold where the sum is out of reach.
const MaxWindowModes = series.MaxWindowModes

// DefaultTolerance is the error in S that an Expansion aims for unless told otherwise.
const DefaultTolerance = 1e-4

// Options say where, and how closely, an Expansion must hold.
type Options struct {
	Low, High float64 // the window of real frequencies
	Tolerance float64 // the error in S to aim for; DefaultTolerance if zero
	Modes     int     // if not zero, take the plain sum of this many whatever the error, or a Source's next level
	// Warm is the expansion of a similar body. It saves time and changes no result.
	Warm *Expansion
	// Relative, if not zero, also aims to hold each power that is reflected,
	// transmitted, scattered or absorbed to this share of its own size.
	Relative float64
	// Beside, if not nil, is a stronger order of the same sphere. An error that Relative
	// would allow in it is then small enough here too.
	Beside *Expansion
	// TotalOnly leaves out a split that needs modes of its own.
	TotalOnly bool
	// WindowFirst returns the window's modes alone, as Deferred, if the whole sum would take long.
	// A Source may return a Draft.
	WindowFirst bool
	// WindowOnly does so for a layered body however short the sum, unless endless modes gather in the window.
	WindowOnly bool
}

// Expansion is a body's modes, as many as its window and tolerance need. It is not changed once made.
type Expansion struct {
	Traits
	// Modes holds every pole up to the cut-off, slowest in space first, or a Source's whole set.
	Modes []Mode
	// Gathering lists the materials' poles, where infinitely many modes gather.
	Gathering []complex128
	// Verified says that the argument principle counts as many poles as were found.
	Verified bool
	// Estimate is the error in S, judged from the series alone. Check measures it.
	Estimate float64
	// Converged says that the count is Verified, that the series has reached its
	// tail, and that the Estimate is within the tolerance.
	Converged bool
	// Obstacle is what keeps a layered body's Estimate from being lower.
	Obstacle Obstacle
	// Unreachable says that MaxModes do not reach far enough beyond the window for
	// the sum to converge. Modes is then empty, but Window is not.
	Unreachable bool
	// Withheld, if not zero, is the error of a sum that was found to be useless. The expansion is then Unreachable.
	Withheld float64
	// Deferred says that the same holds because Options.WindowFirst or WindowOnly was set.
	Deferred bool
	// Covered says that outer layers which the modes cannot resolve are part of the background. From and To
	// leave them out. The window's modes are still those of the whole body.
	Covered bool
	// Tapered says that the last modes are weighted to stand in for those left out.
	Tapered bool
	// WindowVerified is Verified for the window's poles alone.
	WindowVerified bool
	// Crowded says that the window holds more than MaxWindowModes, so none is given.
	Crowded bool
	// Level is that of a Source's ModeSet, and 0 for a layered body.
	Level int
	// Draft says that this is a Source's quick first level, because Options.WindowFirst was set.
	// It is Usable, but Verified, WindowVerified, Estimate and Converged mean nothing yet.
	Draft bool

	given    Body
	drive    func(omega complex128) Drive // of the body whose modes these are, which may be a slightly changed one
	options  Options
	lossless bool
	memo     *sumMemo
	window   []*Mode
	unkept   []Mode          // the window modes that are not among the Modes
	series   series.Solution // how the series was cut off; for a Source, only the precisions
	set      *ModeSet        // nil for a layered body
}

// Obstacle is a source of error in a sum.
type Obstacle int

// The obstacles. More modes help only against the first.
const (
	Tail        = Obstacle(series.Tail)        // the modes that were not needed for the tolerance, or not asked for
	ModeLimit   = Obstacle(series.ModeLimit)   // those beyond MaxModes
	ThinLayer   = Obstacle(series.ThinLayer)   // a layer that MaxModes do not resolve
	Misfit      = Obstacle(series.Misfit)      // of a stand-in
	MergedPoles = Obstacle(series.MergedPoles) // which had to be detuned
	Undamped    = Obstacle(series.Undamped)    // a Drude term, which had to be bound
	Rounding    = Obstacle(series.Rounding)    // of terms that cancel
)

// Withhold returns the expansion without its sum, whose error was measured. The window's modes remain.
func (e *Expansion) Withhold(miss float64) *Expansion {
	w := *e
	w.Modes, w.unkept, w.window, w.Withheld, w.Unreachable, w.Converged, w.Tapered = nil, nil, nil, miss, true, false,
		false
	for _, m := range e.window {
		w.unkept = append(w.unkept, *m)
		w.unkept[len(w.unkept)-1].weight = 0
	}
	w.listWindow()
	return &w
}

// Usable reports whether the modes give a scattering matrix at all.
func (e *Expansion) Usable() bool {
	return !e.Unreachable && !e.Deferred && (e.Basis == Complete || e.Basis == Transparent)
}

// Expand finds a body's modes: as many as the tolerance needs, or MaxModes.
// It fails only on bad Options, an undamped resonance in the window, a body that has no
// way to give modes, an error of its Source, or when ctx ends; read Verified and Converged.
func Expand(ctx context.Context, body Body, o Options) (*Expansion, error) {
	if o.Tolerance == 0 {
		o.Tolerance = DefaultTolerance
	}
	if !(o.Low >= 0 && o.High > o.Low && o.Tolerance > 0 && o.Relative >= 0) || math.IsInf(o.High, 0) || o.Modes < 0 ||
		o.Modes > MaxModes {
		return nil, fmt.Errorf("an expansion needs a window with 0 ≤ Low < High, "+
			"a positive tolerance and at most %d modes", MaxModes)
	}
	if adaptable, ok := body.(Adaptable); ok {
		body = adaptable.Adapted(Adaptation{Low: o.Low, High: o.High})
	}
	warm := o.Warm
	o.Warm = nil
	e := newExpansion(body, o)
	var err error
	if source, ok := body.(Source); ok && e.Basis == Complete {
		e, err = e.fromSource(ctx, source, warm)
	} else {
		err = e.takeSeries(ctx, warm)
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	if e.Channels > 1 {
		e.memo = &sumMemo{modes: e.Modes, sums: map[complex128]Matrix{}}
	}
	return e, nil
}

// newExpansion returns one without modes, which is whole unless the Basis is Complete.
func newExpansion(body Body, o Options) *Expansion {
	e := &Expansion{Traits: body.Traits(), given: body, drive: body.Drive, options: o}
	e.Verified, e.WindowVerified, e.Converged = true, true, e.Basis == Transparent
	e.lossless, e.series.RelativePrecision = e.Direct.loss(0) == 0, 1
	if e.Basis == Complete {
		e.series.Precision = series.InterpolationShare * o.Tolerance
	}
	return e
}

func (e *Expansion) listWindow() {
	for m := range e.All {
		if m.inWindow {
			e.window = append(e.window, m)
		}
	}
	e.sortWindow()
}

func (e *Expansion) sortWindow() {
	slices.SortStableFunc(e.window, func(a, b *Mode) int { return roots.Compare(a.Omega, b.Omega) })
}

// HasWindow reports whether the window's modes are known, even if the others are not.
func (e *Expansion) HasWindow() bool { return e.Usable() || e.Basis == Complete && !e.Crowded }

// Lossless reports whether the body's materials neither absorb nor amplify. What enters a substrate is transmitted.
func (e *Expansion) Lossless() bool { return e.lossless }

// Window returns the modes with Re ω > 0 inside the window, from left to right,
// whether or not the sum keeps them. It leaves out those that lie several times
// further from the real axis than the window's top, which may be infinitely many,
// and those that are a Continuum.
func (e *Expansion) Window() []*Mode { return slices.Clone(e.window) }

// WithoutContinuum returns the expansion with the true poles alone. What it then misses is the Continuum's share.
func (e *Expansion) WithoutContinuum() *Expansion {
	poles := *e
	poles.Modes = slices.DeleteFunc(slices.Clone(e.Modes), func(m Mode) bool { return m.Continuum() })
	return &poles
}

// ModeAt returns a layered body's mode at one of its poles, such as one that [Follow] reached. It has no part in the
// sum.
func (e *Expansion) ModeAt(p Pole) *Mode {
	m := new(Mode)
	m.normalise(e.given.Families()[p.Family], p)
	return m
}

// All yields every mode that is known: the kept ones, and then the window's others.
func (e *Expansion) All(yield func(*Mode) bool) {
	for i := range e.Modes {
		if !yield(&e.Modes[i]) {
			return
		}
	}
	for i := range e.unkept {
		if !yield(&e.unkept[i]) {
			return
		}
	}
}
