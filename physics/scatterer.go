package physics

import "qcmt/physics/material"

// Polarization says which field lies wholly along the interfaces.
type Polarization int

// The electric field does so for TE, and the magnetic field for TM.
const (
	TE Polarization = iota
	TM
)

// Scatterer is a body together with its exact solution.
type Scatterer interface {
	Body
	Yardstick
}

// Yardstick is the exact solution. QCMT is given only the [Body], and so cannot read it.
type Yardstick interface {
	// Exact returns the scattering matrix at ω ≠ 0.
	Exact(omega complex128) Matrix
	// ExactField returns the total field for unit input in a channel, at ascending positions.
	ExactField(omega complex128, channel int, positions []float64) []Field
}

// Body is what QCMT needs of a geometry: its modes and their overlap integrals.
// It may also be [Adaptable], [Splittable] or [Factored], have a [DirectPath], or be a [Mapper].
type Body interface {
	Traits() Traits
	// Families lists the sets of modes that do not mix, such as the two circular
	// polarizations of a gyrotropic stack. A [Source] has none.
	Families() []Family
	// Drive prepares the incident waves of Eq. 11 and Eq. 12, at ω ≠ 0.
	Drive(omega complex128) Drive
}

// Basis says whether a body's modes can represent its field.
type Basis int

// The kinds of Basis. With the last two there is no QCMT curve.
const (
	Complete    Basis = iota
	Transparent       // every layer matches its surroundings: no poles, and S = S_bg
	Brewster          // no interface reflects, so there are no poles, yet S ≠ S_bg
	Critical          // a layer is at its critical angle, which sends its modes to infinity
)

// Traits are the facts about a body that do not depend on frequency.
type Traits struct {
	Channels int
	Basis    Basis
	// Causal is false if poles may lie above the real axis, as they do with a
	// constant complex index or an evanescent layer.
	Causal bool
	// The bare background is S_bg = P·Direct·P, where P = diag(e^(iω·Delay)).
	Direct Matrix
	Delay  [MaxChannels]float64
	// The modes represent the field between positions From and To, which leave
	// out any outer layers that match their surroundings.
	From, To float64
	// OneWay says that no wave comes in by an odd channel, since the substrate absorbs or
	// disperses. Those columns of S are zero. Direct is then taken at the middle of the window.
	OneWay bool
	// Lead is how long before t = 0 the first echo comes. If it is not zero, the paper's background is all that does.
	Lead float64
	// Branched says that S has branch cuts: a cylinder's runs down from ω = 0, and a grating's from each anomaly.
	// No sum over poles then converges to it, so there is no pole expansion, and zeros are sought only beside the cut.
	Branched bool
}

// enters reports whether a wave can come in by a channel.
func (t *Traits) enters(channel int) bool { return !t.OneWay || channel%2 == 0 }

// Family is a set of modes: the zeros of one denominator.
type Family interface {
	Shape() Shape
	// LogDenominator returns the logarithm, on any branch, of a function that
	// vanishes at the poles of S and is analytic but at the materials' poles.
	LogDenominator(omega complex128) complex128
	// Wavefunction returns the normalised mode at a zero of the denominator.
	Wavefunction(pole complex128) Wavefunction
}

// Shape tells the pole finder where to look. A family with poles has at least one of the Spans.
type Shape struct {
	Spans []Span
	// Mirror says that the poles come in pairs ω, −ω*.
	Mirror bool
	// Cut lists the poles of a rational function that stands in for a branch cut.
	// The family has one more pole for each.
	Cut []complex128
	// Outlier, if not 0, is about where a lone strong pole lies, which the tail of the others does not foretell.
	Outlier complex128
	// Misfit is the largest error of that rational function in the window, as a reflection coefficient.
	Misfit float64
	// Radial says that the first span is a core, with no inner face, and that the others are shells around it.
	Radial bool
	// Twins says that parts of the body may be alike and all but uncoupled, as the faces of an opaque film are.
	// Their poles then lie closer than double precision resolves, unless the body is detuned.
	Twins bool
}

// Span is a layer that a wave crosses with wavenumber ω√ε.
type Span struct {
	Thickness float64
	Material  material.Material
	// Contrast is the size of the layer's ΔB at high frequency.
	Contrast float64
	// Standing waves in the layer have a phase thickness near (m + Offset)π, m ≥ 1.
	Offset float64
}

// Wavefunction is a quasinormal mode (Eq. 13 and Eq. 14), normalised by Eq. 18 to ∫ψ_L ∂(ωB)/∂ω ψ_R = 1.
type Wavefunction interface {
	// Couplings returns K and D at the mode's own frequency. There the overlap
	// integrals reduce to the mode's outgoing amplitudes.
	Couplings() (k, d Vector)
	// Losses returns the power that leaves through the surface, and that absorbed.
	// For a narrow mode they add up to −Im ω.
	Losses() (radiated, absorbed float64)
	// Profile returns the right mode's electric field at ascending positions.
	Profile(positions []float64) []Field
	// Dispersion returns N_nm(ω) − δ_nm, with this mode as m and left as n.
	Dispersion(left Wavefunction, omega complex128) complex128
}

// Field is an electric field. Along is its component along the interfaces (x in
// a gyrotropic stack), and Across the one normal to them (there, y).
type Field struct{ Along, Across complex128 }

// Contrast names the frequency at which ΔB is taken in the overlap that excites a mode.
type Contrast int

// Without dispersion the three agree.
const (
	AtPole     Contrast = iota // ΔB(ω_m)
	AtDrive                    // ΔB(ω)
	AtInfinity                 // ΔB(∞)
)

// Drive is the incident waves Φ at one frequency.
type Drive interface {
	// Background returns S_bg.
	Background() Matrix
	// Born returns (iω/4αβ*)(Φ, ΔB Φ).
	Born() Matrix
	// Static returns the term of the modes at ω = 0.
	Static(Contrast) Matrix
	// Couplings returns K = (iω/4β*)(Φ, ΔB(ω) ψ) and D = (iω/α)(ψ, ΔB Φ) for one
	// of this body's modes.
	Couplings(Wavefunction, Contrast) (k, d Vector)
	// Incident returns, at ascending positions in the body, the incident field of
	// a channel and the static modes' response to it. Only Along is filled in.
	Incident(channel int, positions []float64) (incident, static []Field)
}
