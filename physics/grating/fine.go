package grating

import (
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/physics/internal/dense"
)

// fine is the matrix A(ω) on a mesh, with the true κ_m(ω) and ε(ω):
//
//	vᵀAu = ⟨a ∂z v ∂z u + a (∂x − iωs)v (∂x + iωs)u − ω² b vu⟩ + Σ_faces Σ_m aκ_m v_(−m) u_m.
//
// Its transpose is the matrix at −θ, so left modes are the modes of the mirrored angle.
type fine struct {
	*mesh
	omega      complex128
	from       float64 // the real frequency whose sheet it is on
	transposed bool
}

// blocks returns a layer's X and Y, of S ⊗ X + M ⊗ Y, for any a and b of its materials.
func (f fine) blocks(j int, coefficients func(eps complex128) (a, b complex128)) (x, y dense.Matrix) {
	n, along := f.across(), cx.Scale(f.sine, f.omega)
	if f.transposed {
		along = -along
	}
	x, y = dense.New(n, n), dense.New(n, n)
	for _, r := range f.regions[j] {
		a, b := coefficients(f.materials[r.material].At(f.omega))
		x.Add(a, r.mass)
		y.Add(a, r.stiffness)
		y.Add(a*cx.I(along), r.drift)
		y.Add(a*along*along-b*f.omega*f.omega, r.mass)
	}
	return x, y
}

// loads returns aκ_m on a side, for each row of the mesh's Fourier coefficients.
func (f fine) loads(side int) []complex128 {
	s, loads := f.sides[side].reached(f.omega, f.from), make([]complex128, f.fourier.Rows)
	for i := range loads {
		if m := i - f.highest; m > 0 && f.sine == 0 {
			loads[i] = loads[f.highest-m]
		} else {
			loads[i] = s.load(m)
		}
	}
	if f.transposed {
		slices.Reverse(loads)
	}
	return loads
}

// halfSpaces returns F† diag(aκ) F for both sides. The orders ±m share the product F*_mi F_mj = p, since the one has
// p where the other has p*.
func (f fine) halfSpaces() (front, back dense.Matrix) {
	n := f.across()
	weights := make([]struct{ even, odd [2]complex128 }, f.highest+1) // of Re p and of Im p, on each side
	for side := range 2 {
		loads := f.loads(side)
		for m := range weights {
			up, down := loads[f.highest+m], loads[f.highest-m]
			weights[m].even[side], weights[m].odd[side] = up+down, cx.I(up-down)
		}
		weights[0].even[side] /= 2
	}
	front, back = dense.New(n, n), dense.New(n, n)
	for i := range n {
		for j := range i + 1 {
			var evenFront, oddFront, evenBack, oddBack complex128
			right := f.rising.Row(j)
			for m, left := range f.rising.Row(i) {
				p, w := cmplx.Conj(left)*right[m], &weights[m]
				evenFront, oddFront = evenFront+cx.Scale(real(p), w.even[0]), oddFront+cx.Scale(imag(p), w.odd[0])
				evenBack, oddBack = evenBack+cx.Scale(real(p), w.even[1]), oddBack+cx.Scale(imag(p), w.odd[1])
			}
			front.Row(i)[j], front.Row(j)[i] = evenFront+oddFront, evenFront-oddFront
			back.Row(i)[j], back.Row(j)[i] = evenBack+oddBack, evenBack-oddBack
		}
	}
	return front, back
}

// inside returns the layers' part of Au, for any a and b.
func (f fine) inside(u []complex128, coefficients func(eps complex128) (a, b complex128)) dense.Matrix {
	sum, mirrored := f.newField(), f
	mirrored.transposed = !f.transposed
	for j := range f.slabs {
		xT, yT := mirrored.blocks(j, coefficients)
		f.addLayer(sum, j, xT, yT, f.asField(u))
	}
	return sum
}

// apply returns Au.
func (f fine) apply(u []complex128) []complex128 {
	sum := f.inside(u, f.coefficients)
	for side := range 2 {
		flux := f.fourier.Apply(f.asField(u).Row(f.face(side)))
		cmplxs.Mul(flux, f.loads(side))
		slices.Reverse(flux) // F† is Fᵀ with the orders reversed.
		cmplxs.Add(sum.Row(f.face(side)), f.fourier.Combine(flux))
	}
	return sum.Data
}

// slope returns A′(ω)u, by a central difference.
func (f fine) slope(u []complex128) []complex128 {
	step := complex(0, 1e-6*cx.Abs(f.omega)) // Along the real axis it might cross an anomaly.
	above, below := f, f
	above.omega, below.omega = f.omega+step, f.omega-step
	change := above.apply(u)
	cmplxs.Sub(change, below.apply(u))
	cmplxs.Scale(1/(2*step), change)
	return change
}

// factored is A(ω), ready to solve with. A bubble in z meets only the two faces of its layer, through M·Y, so each is
// eliminated by itself, and a chain of the faces is left.
type factored struct {
	*mesh
	faces   *chain
	ys      []dense.Matrix // of each layer
	bubbles [][]dense.LU   // S·X + M·Y, for each bubble of each layer
}

func (f fine) factor() *factored {
	n, links := f.across(), make([]link, len(f.slabs))
	a := &factored{mesh: f.mesh, bubbles: make([][]dense.LU, len(links))}
	for j := range links {
		slab := &f.slabs[j]
		x, y := f.blocks(j, f.coefficients)
		block := func(v, u int) dense.Matrix {
			sum := dense.New(n, n)
			sum.Add(complex(slab.stiffnessOf(v, u), 0), x)
			sum.Add(complex(slab.massOf(v, u), 0), y)
			return sum
		}
		same, cross, response := dense.New(n, n), dense.New(n, n), dense.New(n, n)
		for v := 2; v <= slab.degree; v++ {
			bubble := dense.Factor(block(v, v))
			copy(response.Data, y.Data)
			bubble.Solve(response)
			same.Add(complex(slab.massOf(0, v)*slab.massOf(0, v), 0), response)
			cross.Add(complex(slab.massOf(0, v)*slab.massOf(1, v), 0), response)
			a.bubbles[j] = append(a.bubbles[j], bubble)
		}
		links[j], a.ys = link{block(0, 0), block(0, 1)}, append(a.ys, y)
		links[j].same.AddProduct(-1, y, same)
		links[j].cross.AddProduct(-1, y, cross)
	}
	front, back := f.halfSpaces()
	a.faces = newChain(front, links, back)
	return a
}

// solve overwrites a load with A⁻¹ times it, and returns that.
func (a *factored) solve(load []complex128) []complex128 {
	u := a.asField(load)
	for j, slab := range a.slabs {
		for k, bubble := range a.bubbles[j] {
			flux := a.ys[j].Apply(bubble.SolveVector(u.Row(slab.functions[k+2])))
			for hat := range 2 {
				dense.AddScaled(u.Row(j+hat), complex(-slab.massOf(hat, k+2), 0), flux)
			}
		}
	}
	a.faces.solve(u)
	for j, slab := range a.slabs {
		front, back := a.ys[j].Apply(u.Row(j)), a.ys[j].Apply(u.Row(j+1))
		for k, bubble := range a.bubbles[j] {
			push := make([]complex128, len(front))
			dense.AddScaled(push, complex(slab.massOf(0, k+2), 0), front)
			dense.AddScaled(push, complex(slab.massOf(1, k+2), 0), back)
			cmplxs.Sub(u.Row(slab.functions[k+2]), bubble.SolveVector(push))
		}
	}
	return load
}

// logDet returns log det A, which is −∞ at the poles.
func (a *factored) logDet() complex128 {
	log := a.faces.logDet()
	for _, bubbles := range a.bubbles {
		for _, bubble := range bubbles {
			log += bubble.LogDet()
		}
	}
	return log
}
