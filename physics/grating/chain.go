package grating

import "qcmt/physics/internal/dense"

// link is a layer as its two faces see it. It maps the field on them to the flux that leaves through them: by same on
// the face that has the field, and by cross on the other.
type link struct{ same, cross dense.Matrix }

// chain is the factored equations of all faces, each of which meets only its neighbours. Both methods end in one.
type chain struct {
	links  []link
	pivots []dense.LU
	onward []dense.Matrix // pivot j⁻¹ · cross j
}

// newChain eliminates the faces from the first to the last. It overwrites the half-spaces' matrices.
func newChain(front dense.Matrix, links []link, back dense.Matrix) *chain {
	c, block := &chain{links: links}, front
	for j, l := range links {
		block.Add(1, l.same)
		c.pivots = append(c.pivots, dense.Factor(block))
		c.onward = append(c.onward, c.pivots[j].Solve(l.cross.Clone()))
		block = l.same.Clone()
		block.AddProduct(-1, l.cross, c.onward[j])
	}
	back.Add(1, block)
	c.pivots = append(c.pivots, dense.Factor(back))
	return c
}

// solve overwrites the loads on the faces, which are the first rows of u, with the field there.
func (c *chain) solve(u dense.Matrix) {
	for j, pivot := range c.pivots {
		if j > 0 {
			dense.AddScaled(u.Row(j), -1, c.links[j-1].cross.Apply(u.Row(j-1)))
		}
		pivot.SolveVector(u.Row(j))
	}
	for j := len(c.links) - 1; j >= 0; j-- {
		dense.AddScaled(u.Row(j), -1, c.onward[j].Apply(u.Row(j+1)))
	}
}

func (c *chain) logDet() (log complex128) {
	for _, pivot := range c.pivots {
		log += pivot.LogDet()
	}
	return log
}
