package physics

import (
	"context"
	"fmt"
	"math"
)

// MaxModes is the most modes that an Expansion keeps.
const MaxModes = 20_000

// DefaultTolerance is the error in S that an Expansion aims for unless told otherwise.
const DefaultTolerance = 1e-4

// Options say where, and how closely, an Expansion must hold.
type Options struct {
	Low, High float64 // the window of real frequencies
	Tolerance float64 // the error in S to aim for; DefaultTolerance if zero
	Modes     int     // if not zero, take the plain sum of this many whatever the error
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
	WindowFirst bool
}

// Expansion is a body's modes up to a cut-off. It is not changed once made.
type Expansion struct {
	Traits
	// Modes holds every pole up to the cut-off, slowest in space first.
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
	// Unreachable says that MaxModes do not reach far enough beyond the window for
	// the sum to converge. Modes is then empty, but Window is not.
	Unreachable bool
	// Deferred says that the same holds because Options.WindowFirst was set.
	Deferred bool
	// Tapered says that the last modes are weighted to stand in for those left out.
	Tapered bool
	// WindowVerified is Verified for the window's poles alone.
	WindowVerified bool
	// Crowded says that the window holds more than MaxWindowModes, so none is given.
	Crowded bool

	given   Body
	body    Body // prepared, and perhaps detuned
	options Options
	cutoff  float64
	taper   *taper
	// The precision of interpolation: of S, and as a share of what is scattered.
	precision, relativePrecision float64
	detuning                     float64      // of the body, to part its twin poles
	merged                       bool         // two poles are so close that rounding spoils their sum
	landscapes                   []*landscape // by family; nil for one without poles
	window                       []*Mode
	unkept                       []Mode                 // the window modes that are not among the Modes
	probed                       map[float64]complex128 // the first element of S at each probe, with Options.Relative
	ringing                      []fraction             // the resonant part, if the background has no closed form
}

// Usable reports whether the modes give a scattering matrix at all.
func (e *Expansion) Usable() bool {
	return !e.Unreachable && !e.Deferred && (e.Basis == Complete || e.Basis == Transparent)
}

// Expand finds a body's modes: as many as the tolerance needs, or MaxModes.
// It fails only on bad Options, an undamped resonance in the window, or when ctx ends;
// read Verified and Converged.
func Expand(ctx context.Context, body Body, o Options) (*Expansion, error) {
	if o.Tolerance == 0 {
		o.Tolerance = DefaultTolerance
	}
	if !(o.Low >= 0 && o.High > o.Low && o.Tolerance > 0 && o.Relative >= 0) || math.IsInf(o.High, 0) || o.Modes < 0 ||
		o.Modes > MaxModes {
		return nil, fmt.Errorf("an expansion needs a window with 0 ≤ Low < High, "+
			"a positive tolerance and at most %d modes", MaxModes)
	}
	if fitted, ok := body.(approximate); ok {
		body = fitted.Over(o.Low, o.High)
	}
	if err := checkWindow(body, o); err != nil {
		return nil, err
	}
	e := expandBinding(ctx, body, o)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return e, nil
}

// preparable is a body whose sum converges better if it knows the highest frequency.
type preparable interface {
	// Prepared returns the same body, but for how S is shared between the static term and the modes.
	Prepared(high float64) Body
}

// longSum is the product of modes and layers from which a sum takes a noticeable time.
const longSum = 20_000

// expand makes one attempt. An impatient one is worthless unless it is Verified.
func expand(ctx context.Context, body Body, o Options, detuning float64, impatient bool) *Expansion {
	warm := o.Warm
	o.Warm = nil
	e := &Expansion{Traits: body.Traits(), given: body, body: body, options: o, detuning: detuning, Verified: true,
		WindowVerified: true, relativePrecision: 1}
	e.precision = interpolationShare * o.Tolerance
	if e.Basis != Complete {
		e.Converged, e.precision = e.Basis == Transparent, 0
		return e
	}
	if detuning > 0 {
		e.body = body.(detunable).Detuned(detuning)
	}
	if body, ok := e.body.(preparable); ok {
		e.body = body.Prepared(o.High)
	}
	s := newSeries(ctx, e)
	s.impatient = impatient
	switch {
	case o.Modes == 0 && !mild.spares(o.High, s.limit):
		e.Unreachable = true
	case o.WindowFirst && s.effort() > longSum:
		e.Deferred = true
	case o.Modes > 0:
		s.keepCount(o.Modes)
	default:
		s.keepUntilConverged(warm)
	}
	if s.stopped() {
		return e
	}
	e.Converged = e.Converged && e.Verified
	s.findWindow()
	if !e.Usable() {
		e.Verified = e.WindowVerified
	} else if !o.TotalOnly {
		s.findRinging()
	}
	return e
}

// effort is the least product of modes and layers that the sum will need.
func (s *series) effort() float64 {
	modes, layers := float64(s.options.Modes), 0
	if modes == 0 {
		modes = s.density*max(s.onset(), clearance*s.options.High/mild.flat) + s.arc
	}
	if s.options.Modes == 0 && len(s.Gathering) > 0 {
		const pastOnset = 3 // The tail of a dispersive body runs on to several times its onset.
		modes *= pastOnset
	}
	for _, l := range s.landscapes {
		if l != nil {
			layers = max(layers, len(l.Spans))
		}
	}
	const overhead, ordersPerLayer = 2, 20 // A sphere's wave costs about as much for so many orders as a layer does.
	return modes * (float64(layers) + overhead + s.arc/ordersPerLayer)
}

func compare(a, b complex128) int {
	switch {
	case a == b:
		return 0
	case real(a) < real(b) || real(a) == real(b) && imag(a) < imag(b):
		return -1
	}
	return 1
}
