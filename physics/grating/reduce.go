package grating

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/internal/parallel"
	"qcmt/physics/internal/dense"
)

// reduced is the fine model on a small basis V, with stand-ins, and all its modes. They give A⁻¹ = Σ x_m y_mᵀ/(ω −
// ω_m).
// It is a Rayleigh-Ritz method: the modes in the window are the fine model's, and the others complete the sum.
type reduced struct {
	*mesh
	span  window       // in which it holds
	basis dense.Matrix // a row for each function. The first do not depend on x, and the others have no order 0.
	// onFaces has each function's orders on the two outer faces.
	onFaces [2]dense.Matrix
	modes   []*mode
}

// errTooLarge says that a level has more modes than can be found in a few seconds.
var errTooLarge = errors.New("the grating needs too many modes in this window; " +
	"narrow the window, or use fewer dispersive materials")

// reduce finds the modes of a level, for a sum that aims at a tolerance, unless they are more than mostModes.
func (m *mesh) reduce(ctx context.Context, w window, l level, tolerance float64, mostModes int) (*reduced, error) {
	r := &reduced{mesh: m, span: w, basis: m.spanning(m.responses(ctx, w, l.nodes), math.Sqrt(l.tolerance)/10)}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p := newPencil(r.basis.Rows)
	r.addLayers(p, max(l.tolerance, min(tolerance/10, levels[1].tolerance))) // A closer fit of ε would only add modes.
	r.addHalfSpaces(p, l.tolerance)
	if p.size() > mostModes {
		return nil, errTooLarge
	}
	omegas, rights, lefts, err := p.diagonalise(ctx, w.high)
	if err != nil {
		return nil, err
	}
	r.makeModes(omegas, rights, lefts)
	return r, nil
}

// responses solves the fine model at some frequencies, for a wave from each side and for two loads that have no
// symmetry, and so reach dark modes too.
func (m *mesh) responses(ctx context.Context, w window, nodes int) [][]complex128 {
	loads := []dense.Matrix{m.newField(), m.newField(), m.newField(), m.newField()}
	for side := range 2 {
		copy(loads[side].Row(m.face(side)), m.order(0))
		for face, order := 0, 1-2*side; face <= len(m.layers); face++ {
			turn := cx.Exp(complex(0, float64(order*face)))
			dense.AddScaled(loads[2+side].Row(face), turn, m.order(-order))
			dense.AddScaled(loads[2+side].Row(face), 0.3*turn, m.order(-2*order))
		}
	}
	omegas, fields := w.chebyshev(nodes), make([][]complex128, nodes*len(loads))
	parallel.For(nodes, 1, func(i int) {
		if ctx.Err() != nil {
			return
		}
		a := fine{mesh: m, omega: complex(omegas[i], 0), from: omegas[i]}.factor()
		for k, load := range loads {
			fields[i*len(loads)+k] = a.solve(slices.Clone(load.Data))
		}
	})
	return slices.DeleteFunc(fields, func(u []complex128) bool { return u == nil })
}

// spanning returns an orthonormal basis of the fields that do not depend on x, which hold the incident waves, and of
// some others. It takes those by Gram-Schmidt, largest remainder first, until the remainders are below a share.
func (m *mesh) spanning(fields [][]complex128, share float64) dense.Matrix {
	type vector struct{ plain, weighted []complex128 }
	length := func(v vector) float64 { return math.Sqrt(max(real(cmplxs.Dot(v.plain, v.weighted)), 0)) }
	unit := func(u []complex128) vector {
		v := vector{u, m.weighted(u)}
		scale := 1 / length(v)
		cmplxs.ScaleReal(scale, v.plain)
		cmplxs.ScaleReal(scale, v.weighted)
		return v
	}
	var basis, others []vector
	for _, u := range fields {
		others = append(others, unit(u))
	}
	add := func(u []complex128) {
		for _, q := range basis {
			dense.AddScaled(u, -cmplxs.Dot(q.weighted, u), q.plain)
		}
		q := unit(u)
		basis = append(basis, q)
		for _, v := range others {
			overlap := cmplxs.Dot(q.weighted, v.plain)
			dense.AddScaled(v.plain, -overlap, q.plain)
			dense.AddScaled(v.weighted, -overlap, q.weighted)
		}
	}
	for row := m.through() - 1; row >= 0; row-- {
		u := m.newField()
		cmplxs.AddConst(1, u.Row(row)[:len(m.pieces)]) // The hats add up to 1.
		add(u.Data)
	}
	for len(others) > 0 {
		largest, size := 0, 0.0
		for i, v := range others {
			if l := length(v); l > size {
				largest, size = i, l
			}
		}
		if size < share {
			break
		}
		u := others[largest].plain
		others = slices.Delete(others, largest, largest+1)
		add(u)
	}
	rows := dense.Matrix{Rows: len(basis), Columns: m.through() * m.across()}
	for _, q := range basis {
		rows.Data = append(rows.Data, q.plain...)
	}
	return rows
}

// project returns V†BV for a Hermitian B, given as a function that adds Bu to a sum.
func (r *reduced) project(add func(sum, u dense.Matrix)) dense.Matrix {
	p := dense.New(r.basis.Rows, r.basis.Rows)
	for j := range p.Rows {
		sum := r.newField()
		add(sum, r.asField(r.basis.Row(j)))
		for i := range j + 1 {
			entry := cmplxs.Dot(r.basis.Row(i), sum.Data)
			p.Row(j)[i], p.Row(i)[j] = complex(real(entry), -imag(entry)), entry
		}
	}
	return p
}

// addLayers adds each material's a(B₀ + ωB₁ + ω²s²W) − ω²bW, where W is its mass matrix.
func (r *reduced) addLayers(p *pencil, tolerance float64) {
	for which, m := range r.materials {
		over := func(blocks func(region) (xT, yT dense.Matrix)) dense.Matrix {
			return r.project(func(sum, u dense.Matrix) {
				for j, regions := range r.regions {
					for _, region := range regions {
						if region.material == which {
							xT, yT := blocks(region)
							r.addLayer(sum, j, xT, yT, u)
						}
					}
				}
			})
		}
		var none dense.Matrix
		mass := over(func(r region) (xT, yT dense.Matrix) { return none, r.mass })
		gradient := [3]dense.Matrix{over(func(r region) (xT, yT dense.Matrix) { return r.mass, r.stiffness }),
			dense.New(mass.Rows, mass.Rows), scaled(complex(r.sine*r.sine, 0), mass)}
		if r.sine != 0 {
			factor := complex(0, -r.sine) // The drift is antisymmetric.
			gradient[1] = over(func(r region) (xT, yT dense.Matrix) { return none, scaled(factor, r.drift) })
		}
		response := r.response(m, r.span, tolerance)
		r.avoidCritical(&response)
		if r.tm {
			p.addProduct(response, gradient)
			p.terms[2].Add(-1, mass)
		} else {
			p.addProduct(rational{polynomial: [3]complex128{1}}, gradient)
			p.addProduct(response, [3]dense.Matrix{scaled(-1, mass)})
		}
	}
}

// avoidCritical keeps a material off ε = s², its critical angle, where the term in ω² vanishes and modes go to
// infinity.
func (r *reduced) avoidCritical(response *rational) {
	const least = 1e-7
	leading, critical := &response.polynomial[2], complex(r.sine*r.sine, 0)
	if r.tm && r.sine != 0 {
		leading, critical = &response.polynomial[0], 1/critical
	}
	if cx.Abs(*leading-critical) < least*cx.Abs(critical) {
		*leading = critical * (1 + least)
	}
}

// addHalfSpaces adds F†·aκ·F on each outer face. A pole of one order's stand-in adds one mode.
func (r *reduced) addHalfSpaces(p *pencil, tolerance float64) {
	n := r.basis.Rows
	var standIns []rational
	for side := range 2 {
		face := dense.From(r.across(), n, func(i, k int) complex128 { return r.basis.At(k, r.face(side)*r.across()+i) })
		r.onFaces[side] = r.fourier.Times(face)
		if side == 0 || !r.sides[0].Matches(r.sides[1].Material) {
			standIns = make([]rational, r.fourier.Rows)
			for i := range standIns {
				if m := i - r.highest; m > 0 && r.sine == 0 {
					standIns[i] = standIns[r.highest-m]
				} else {
					standIns[i] = r.sides[side].standIn(m, r.span, tolerance)
				}
			}
		}
		adjoint := r.onFaces[side].Conj().Transpose()
		for power, term := range p.terms {
			term.AddProduct(1, adjoint, dense.From(r.fourier.Rows, r.across(), func(i, j int) complex128 {
				return standIns[i].polynomial[power] * r.fourier.At(i, j)
			}).Times(face))
		}
		for i, standIn := range standIns {
			for k, pole := range standIn.poles {
				right := r.onFaces[side].Row(i)
				p.addPole(pole, cmplxs.ScaleTo(make([]complex128, n), standIn.residues[k], conjugate(right)), right)
			}
		}
	}
}

func scaled(factor complex128, a dense.Matrix) dense.Matrix {
	product := dense.New(a.Rows, a.Columns)
	product.Add(factor, a)
	return product
}
