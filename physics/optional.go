package physics

// A Body, its Drive and its Wavefunctions may implement the interfaces in this file, and a Body may be a [Source].
// None is required. Each says what is done without it.

// Adaptable is a layered Body that can be changed slightly, so that its series converges. Only the
// modes see the change, and the Estimate includes it. Any other body is summed as it is.
type Adaptable interface {
	Adapted(Adaptation) Body
}

// Adaptation is such a change. A body ignores what it does not need.
type Adaptation struct {
	// Low and High are the window. A stand-in for a branch cut must hold across it, and the
	// body may use it to choose how S is shared between the static term and the modes.
	Low, High float64
	// Binding, if not zero, is the resonance to give each undamped Drude term. The static terms do
	// not cover such a term's double pole at ω = 0; the modes that gather at the resonance do.
	Binding float64
	// Detuning, if not zero, asks a body whose Shape has Twins to change each of
	// its parts differently, by up to this relative amount.
	Detuning float64
	// FrontCover and BackCover ask a planar body to count so many of its outer Spans as part of the background.
	FrontCover, BackCover int
}

// Splittable is a Body whose background is known in the limit of all modes. Any other has only the window's split.
type Splittable interface {
	// LimitBackground returns the mean of S's limits at ω → ±i∞, as constant·e^(iω·delay), where the delay is that of
	// any outer layers that do not reflect. There is none behind a face that does not reflect at infinite frequency.
	LimitBackground(el Element) (constant complex128, delay float64, exists bool)
}

// Factored is a Body that gives an element's numerator, which keeps its digits where S itself does not.
// The zeros of any other are sought in S, cleared of its poles.
type Factored interface {
	Numerator(Element) Numerator
}

// Numerator vanishes where an element of S does, and is analytic but at the materials' poles.
type Numerator struct {
	// Log returns its logarithm on any branch. It is nil if Roots lists every zero.
	Log   func(omega complex128) complex128
	Roots []complex128
	// Sheet, if not nil, is the logarithm of a numerator with branch cuts, on the sheet that S
	// takes. Log is then that of its product over both sheets, which has none.
	Sheet    func(omega complex128) complex128
	Vanishes bool // the element is zero at every frequency
}

// DirectPath is a Body for which [Expansion.CMT] takes a direct path C(ω) in place of the bare background.
type DirectPath interface {
	// Direct returns C(ω), with its phases at the ports.
	Direct(omega complex128) Matrix
	// Guides reports whether a mode belongs in the model, which it does not if C already holds its resonance.
	Guides(Wavefunction) bool
}

// Grid is the points at each of the ascending Positions through a body, for each Lateral one along its faces.
// The value at Lateral[i] and Positions[j] has the index i·len(Positions) + j.
type Grid struct{ Lateral, Positions []float64 }

// Mapper is a Body whose field also varies along its faces. Profile and Incident give the cut at lateral position 0.
type Mapper interface {
	ModeMap(Wavefunction, Grid) []Field
	IncidentMap(drive Drive, channel int, grid Grid) (incident, static []Field)
}

// ExactMapper is the Yardstick of such a body.
type ExactMapper interface {
	ExactMap(omega complex128, channel int, grid Grid) []Field
}

// Polishing is a Source that can find one pole from a guess, far sooner than all its modes. [Follow] takes any other's
// from its drafts.
type Polishing interface {
	Polisher() func(guess complex128) (pole complex128, found bool)
}

// Resembling is a Wavefunction by whose field a mode can be known again in a similar body: see [Expansion.Successors].
type Resembling interface {
	// Likeness runs from 0, for fields that are orthogonal, to 1.
	Likeness(Wavefunction) float64
}

// Approximate is the Wavefunction of a layered body whose Shape has a Cut. Any other is a true mode.
type Approximate interface {
	// Continuum reports whether the true body has no pole close by.
	Continuum() bool
	// Shift returns the most that the Shape's Misfit moves a narrow pole.
	Shift() float64
}

// Polished is an Approximate mode that knows the true body's pole. Any other is taken to lie on it.
type Polished interface {
	// Poles returns the true pole, at which its Couplings are then taken, and the pole that QCMT's sum takes.
	Poles() (listed, summed complex128)
}

// Fitted is a Family whose Shape may have a Cut. Any other's poles are those of its stand-in, or are [Polished].
type Fitted interface {
	// Tangent returns the family with a stand-in that has the true value and slope at ω, and whether it needs one.
	Tangent(omega complex128) (Family, bool)
}

// ScalarDrive is the Drive of a body with one channel. Its Couplings as plain numbers are much quicker to pass.
type ScalarDrive interface {
	Coupling(Wavefunction, Contrast) (k, d complex128)
}

// Surrounded is a Body that can carry a field out into its surroundings, where the sum of modes does not hold.
type Surrounded interface {
	// Continue completes the Along of a field for unit input in a channel. It is given from From to To, which are among
	// the Positions; beyond them it becomes the incident wave, and the outgoing waves that meet it at the faces.
	// Lateral
	// is nil, unless the body is a [Mapper]: then it is even steps over two pitches, without the last end.
	// It returns the incoming wave alone where that is a plane one, and 0 elsewhere; or nil.
	Continue(omega complex128, channel int, grid Grid, field []complex128) (incoming []complex128)
}
