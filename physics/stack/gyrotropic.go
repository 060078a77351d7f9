package stack

import (
	"math"
	"math/cmplx"

	"qcmt/physics"
)

// gyrotropic is a stack that the circular polarizations e± = (1, ∓i)/√2 split
// into two scalar problems with ε ± g, so that S = Σ S± ⊗ e±e±†. Right modes
// carry e± and left modes e±*, which is why D is no multiple of K.
type gyrotropic [2]*scalar

var circular = [2][2]complex128{{1 / math.Sqrt2, -1i / math.Sqrt2}, {1 / math.Sqrt2, 1i / math.Sqrt2}}

func newGyrotropic(c Config) *gyrotropic { return &gyrotropic{newScalar(c, 1), newScalar(c, -1)} }

// Channel c is port c%2 in linear polarization c/2.
func spread(v physics.Vector, e [2]complex128) physics.Vector {
	return physics.Vector{v[0] * e[0], v[1] * e[0], v[0] * e[1], v[1] * e[1]}
}

// combined is Σ S± ⊗ e±e±†.
func combined(plus, minus physics.Matrix) (m physics.Matrix) {
	for out := range 2 {
		for in := range 2 {
			mean, half := 0.5*(plus[out][in]+minus[out][in]), 0.5i*(plus[out][in]-minus[out][in])
			m[out][in], m[out+2][in+2], m[out][in+2], m[out+2][in] = mean, mean, half, -half
		}
	}
	return m
}

// addCircular adds one hand's scalar field, driven with the given amplitude.
func addCircular(sum, scalarField []physics.Field, hand int, amplitude complex128) {
	for i, f := range scalarField {
		sum[i].Along += amplitude * f.Along * circular[hand][0]
		sum[i].Across += amplitude * f.Along * circular[hand][1]
	}
}

// share is the amplitude of one hand in a linearly polarized channel.
func share(hand, channel int) complex128 { return cmplx.Conj(circular[hand][channel/2]) }

func (g *gyrotropic) Traits() physics.Traits {
	t, plus, minus := g[0].traits(g[0].all, [2]float64{}, min(g[0].buried, g[1].buried)), g[0].Traits(), g[1].Traits()
	t.Channels, t.Causal = 4, plus.Causal && minus.Causal
	t.Direct = combined(t.Direct, t.Direct)
	t.Delay[2], t.Delay[3] = t.Delay[0], t.Delay[1]
	t.From, t.To = max(plus.From, minus.From), min(plus.To, minus.To)
	t.Basis = max(plus.Basis, minus.Basis)
	if t.Basis == physics.Transparent {
		t.Basis = min(plus.Basis, minus.Basis)
	}
	return t
}

func (g *gyrotropic) Families() []physics.Family {
	return []physics.Family{circularFamily{g[0], 0}, circularFamily{g[1], 1}}
}

func (g *gyrotropic) Exact(omega complex128) physics.Matrix {
	return combined(g[0].Exact(omega), g[1].Exact(omega))
}

func (g *gyrotropic) ExactField(omega complex128, channel int, positions []float64) []physics.Field {
	sum := make([]physics.Field, len(positions))
	for hand, s := range g {
		addCircular(sum, s.ExactField(omega, channel%2, positions), hand, share(hand, channel))
	}
	return sum
}

type circularFamily struct {
	physics.Family
	hand int
}

func (f circularFamily) Wavefunction(pole complex128) physics.Wavefunction {
	return &circularMode{f.Family.Wavefunction(pole), f.hand}
}

type circularMode struct {
	physics.Wavefunction
	hand int
}

// polarized uses e±* = e∓.
func (m *circularMode) polarized(k, d physics.Vector) (physics.Vector, physics.Vector) {
	return spread(k, circular[m.hand]), spread(d, circular[1-m.hand])
}

func (m *circularMode) Couplings() (k, d physics.Vector) {
	return m.polarized(m.Wavefunction.Couplings())
}

func (m *circularMode) Profile(positions []float64) []physics.Field {
	fields := make([]physics.Field, len(positions))
	addCircular(fields, m.Wavefunction.Profile(positions), m.hand, 1)
	return fields
}

func (m *circularMode) Dispersion(left physics.Wavefunction, omega complex128) complex128 {
	if n := left.(*circularMode); n.hand == m.hand {
		return m.Wavefunction.Dispersion(n.Wavefunction, omega)
	}
	return 0
}

type circularDrive [2]physics.Drive

func (g *gyrotropic) Drive(omega complex128) physics.Drive {
	return &circularDrive{g[0].Drive(omega), g[1].Drive(omega)}
}

func (d *circularDrive) Background() physics.Matrix {
	return combined(d[0].Background(), d[1].Background())
}

func (d *circularDrive) Born() physics.Matrix { return combined(d[0].Born(), d[1].Born()) }

func (d *circularDrive) Static(at physics.Contrast) physics.Matrix {
	return combined(d[0].Static(at), d[1].Static(at))
}

func (d *circularDrive) Couplings(w physics.Wavefunction, at physics.Contrast) (k, dm physics.Vector) {
	m := w.(*circularMode)
	return m.polarized(d[m.hand].Couplings(m.Wavefunction, at))
}

func (d *circularDrive) Incident(channel int, positions []float64) (incident, static []physics.Field) {
	incident, static = make([]physics.Field, len(positions)), make([]physics.Field, len(positions))
	for hand, scalarDrive := range d {
		scalarIncident, scalarStatic := scalarDrive.Incident(channel%2, positions)
		addCircular(incident, scalarIncident, hand, share(hand, channel))
		addCircular(static, scalarStatic, hand, share(hand, channel))
	}
	return incident, static
}
