package stack

import (
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/shoot"
	"qcmt/physics/material"
)

// Some films vary on a scale that no affordable number of modes resolves: copper under a circuit board, or a few
// nanometres of metal on a wafer. At an end of the stack they can join the background, as a cover. The incident
// waves are then those of the covers with ambient between them, and the modes, which fill only the core that is left,
// see each cover as they see a dispersive substrate: through a stand-in for its reflection.

// cover is the films at one end, as a stack of their own that is lit from the core, and what lies beyond them.
type cover struct{ *scalar }

// twoPort is the reflection of an end as seen from the core, its transmission, and its reflection from outside.
type twoPort struct{ inner, through, outer complex128 }

func (c cover) at(omega complex128) twoPort {
	m := c.Exact(omega)
	return twoPort{m[0][0], m[1][0], m[1][1]}
}

// standIn fits the cover's reflection.
func (c cover) standIn() *standIn {
	const reach = 2.4 // which a taper's least cut-off passes anyway
	materials := []material.Material{c.normal(c.behind)}
	for _, f := range c.all {
		materials = append(materials, f.material)
	}
	return c.fit(func(omega complex128) complex128 { return c.at(omega).inner }, materials, reach)
}

// covered returns the stack with so many films at each end in the background.
func (s *scalar) covered(front, back int, low, high float64) *scalar {
	if front+back == 0 || front+back >= len(s.films) {
		return s
	}
	core, end := *s, len(s.films)-back
	core.films = slices.Clone(s.films[front:end])
	part := func(films []film, beyond material.Material) cover {
		c := &scalar{s2: s.s2, obliqueTM: s.obliqueTM, ambient: s.ambient, all: slices.Clone(films)}
		c.setSubstrate(beyond, low, high)
		return cover{c}
	}
	if front > 0 {
		c := part(s.films[:front], material.Material{Epsilon: s.ambient.permittivity})
		slices.Reverse(c.all)
		core.covers[0], core.frontStandIn = c, c.standIn()
	}
	if back > 0 {
		core.covers[1] = part(s.films[end:], s.behind)
		fit := core.covers[1].standIn()
		core.standIn = func() *standIn { return fit }
	}
	core.prepare()
	return &core
}

// end returns the background at one end of the core: 0 is the front, and 1 the back.
func (s *scalar) end(side int, omega complex128) twoPort {
	switch {
	case s.covers[side].scalar != nil:
		return s.covers[side].at(omega)
	case side == 0:
		return twoPort{through: 1}
	}
	r, t := s.fresnel(s.outletAt(omega))
	return twoPort{r, t, -r}
}

// modalEntry returns (E, H) of the wave that leaves a mode at the front.
func (s *scalar) modalEntry(omega complex128) shoot.State {
	at := shoot.State{U: 1, V: s.ambient.y}
	if s.frontStandIn != nil {
		at = s.frontStandIn.leaving(omega)
	}
	at.V = -at.V
	return at
}

// emerging is the amplitude, for unit power, of what a mode sends out through a cover.
func (m *mode) emerging(side int) complex128 {
	return m.arriving(side) * m.covers[side].at(m.omega).through * cx.Inv(m.ambient.unitPower())
}
