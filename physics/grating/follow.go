package grating

import (
	"math"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/dense"
)

var _ physics.Resembling = (*mode)(nil)

// Likeness compares two fields on a grid that stretches with each grating.
func (m *mode) Likeness(other physics.Wavefunction) float64 {
	if o, ok := other.(*mode); ok {
		return likeness(m.portrait(), o.portrait())
	}
	return 0
}

// portrait returns u at a few points of the unit cell.
func (m *mode) portrait() []complex128 {
	m.portrayed.Do(func() {
		r, u := m.level, m.level.asField(m.field())
		across, through := r.portraitGrid()
		m.picture = through.Times(u).Times(across).Data
	})
	return m.picture
}

// newPortraitGrid returns the values at a portrait's points of the functions of x, as columns, and of z, as rows.
func (m *mesh) newPortraitGrid() (across, through dense.Matrix) {
	const columns, rows = 11, 17
	across, through = dense.New(columns, m.across()), dense.New(rows, m.through())
	for i := range columns {
		values, _ := m.sampledAcross(m.pitch * float64(i) / columns)
		copy(across.Row(i), values)
	}
	for j := range rows {
		values, _ := sampled(m.slabs, m.through(), m.thickness*float64(j)/(rows-1))
		copy(through.Row(j), values)
	}
	return across.Transpose(), through
}

// Polisher takes the fine model of the second level.
func (b *body) Polisher() func(guess complex128) (complex128, bool) {
	const reach = 0.1
	m := b.newMesh(b.divide(b.window, levels[1]))
	return func(guess complex128) (complex128, bool) {
		x := real(guess)
		for _, strip := range b.strips(window{x * (1 - reach), x * (1 + reach)}) {
			if x < strip.low || x > strip.high {
				continue
			}
			if r := m.polishPole(guess, 0, strip, reach*cx.Abs(guess)); r != nil {
				m.shareLosses(r, strip)
				return r.omega, !math.IsNaN(imag(r.omega))
			}
		}
		return 0, false
	}
}
