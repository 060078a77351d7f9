package grating

import (
	"context"

	"gonum.org/v1/gonum/cmplxs"

	"qcmt/internal/cx"
	"qcmt/physics/internal/dense"
)

// pencil is the rational matrix A₀ + ωA₁ + ω²A₂ + Σ l_k r_kᵀ/(ω − p_k).
type pencil struct {
	terms         [3]dense.Matrix
	poles         []complex128
	lefts, rights [][]complex128
}

func newPencil(n int) *pencil {
	return &pencil{terms: [3]dense.Matrix{dense.New(n, n), dense.New(n, n), dense.New(n, n)}}
}

// size is the number of its modes.
func (p *pencil) size() int { return 2*p.terms[0].Rows + len(p.poles) }

func (p *pencil) addPole(pole complex128, left, right []complex128) {
	p.poles, p.lefts, p.rights = append(p.poles, pole), append(p.lefts, left), append(p.rights, right)
}

// addProduct adds f(ω)(B₀ + ωB₁ + ω²B₂), which must not grow faster than ω². An empty B is zero.
func (p *pencil) addProduct(f rational, b [3]dense.Matrix) {
	for power, block := range b {
		for k := 0; k+power <= 2 && block.Data != nil; k++ {
			p.terms[k+power].Add(f.polynomial[k], block)
		}
	}
	for k, pole := range f.poles {
		// B(ω)/(ω − p) = B(p)/(ω − p) + B₁ + (ω + p)B₂
		r, atPole := f.residues[k], scaled(f.residues[k], b[0])
		if b[1].Data != nil {
			p.terms[0].Add(r, b[1])
			p.terms[0].Add(r*pole, b[2])
			p.terms[1].Add(r, b[2])
			atPole.Add(r*pole, b[1])
			atPole.Add(r*pole*pole, b[2])
		}
		p.addBlock(pole, atPole)
	}
}

// addBlock adds B/(ω − pole), and overwrites B. That takes as many modes as B's rank, which is below its size where
// some functions lie outside the material. So it takes B apart by Gram-Schmidt, longest row first.
func (p *pencil) addBlock(pole complex128, b dense.Matrix) {
	const negligible = 1e-8
	for least := negligible * dense.Norm(b.Data); ; {
		longest, length := 0, 0.0
		for i := range b.Rows {
			if l := dense.Norm(b.Row(i)); l > length {
				longest, length = i, l
			}
		}
		if !(length > least) {
			return
		}
		left, right := make([]complex128, b.Rows), cmplxs.ScaleRealTo(make([]complex128, b.Rows), 1/length,
			b.Row(longest))
		for i := range left {
			left[i] = cmplxs.Dot(right, b.Row(i))
			dense.AddScaled(b.Row(i), -left[i], right)
		}
		p.addPole(pole, left, right)
	}
}

// diagonalise returns every mode, with its right and left vectors as rows, scaled so that A⁻¹ = Σ x_m y_mᵀ/(ω − ω_m).
// That holds for degenerate modes too, since the left vectors come from the inverse of the right ones.
//
// With w_k = r_kᵀx/(ω − p_k), the vector (x, ωx, w) is an eigenvector of
//
//	H = [[0, 1, 0], −A₂⁻¹[A₀, A₁, l], [rᵀ, 0, diag p]].
//
// Its second part is taken over a typical frequency, so that the unit of length does not matter.
func (p *pencil) diagonalise(
	ctx context.Context, typical float64,
) (omegas []complex128, rights, lefts dense.Matrix, err error) {
	n, size := p.terms[0].Rows, p.size()
	inverse, h, force := dense.Inverse(p.terms[2]), dense.New(size, size), dense.New(n, size)
	for i := range n {
		h.Row(i)[n+i] = complex(typical, 0)
		cmplxs.ScaleRealTo(force.Row(i)[:n], 1/typical, p.terms[0].Row(i))
		copy(force.Row(i)[n:], p.terms[1].Row(i))
	}
	for k, pole := range p.poles {
		scale := typical / max(dense.Norm(p.rights[k]), 1e-100)
		for i := range n {
			force.Row(i)[2*n+k] = cx.Scale(1/(typical*scale), p.lefts[k][i])
		}
		cmplxs.ScaleRealTo(h.Row(2*n + k)[:n], scale, p.rights[k])
		h.Row(2*n + k)[2*n+k] = pole
	}
	dense.Matrix{Rows: n, Columns: size, Data: h.Data[n*size : 2*n*size]}.AddProduct(-1, inverse, force)
	omegas, vectors, err := dense.Eigen(ctx, h)
	if err != nil {
		return nil, rights, lefts, err
	}
	lefts = dense.New(size, n)
	cmplxs.ScaleRealTo(lefts.Data[n*n:2*n*n], 1/typical, inverse.Data)
	return omegas, dense.From(size, n, vectors.At), dense.Factor(vectors.Transpose()).Solve(lefts), nil
}
