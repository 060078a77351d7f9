package cylinder

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcmt/internal/cx"
	"qcmt/physics/internal/bessel"
	"qcmt/physics/internal/meromorphic"
	"qcmt/physics/internal/round"
)

// The outgoing wave H = H_m⁽¹⁾ has this logarithmic derivative (Alpert, Greengard and Hagstrom, SIAM J. Numer.
// Anal. 37, 1138), where h are its zeros:
//
//	y = xH′/H = ix − ½ + Σ h/(x − h) + (−1)^m ∫₀^∞ ρ(t) dt/(t − ix),  ρ = 4/(π|H(−it)|)².
//
// The stand-in keeps the zeros, and takes the integral along the cut by a rule with as few nodes as a band allows.

// cut is the zeros of one order, and a fine rule for its integral.
type cut struct {
	zeros []meromorphic.Fraction
	nodes []float64
	roots []float64 // of the weights
}

// newCut takes even steps in ln t. ρ peaks at about 0.6627m, and falls as t^(2m) below that and as e^(−2t) above.
func newCut(m int) *cut {
	const peak, eFolds = 0.6627, 40
	c, order := &cut{zeros: hankelZeros(m)}, float64(m)
	step, centre := 0.1/(order+1), peak*order+0.3
	for s := math.Log(centre) - eFolds/max(2*order, 1); s < math.Log(centre+eFolds/2); s += step {
		t := math.Exp(s)
		xi, _, exponent := bessel.Cylindrical.Xi(m, complex(0, -t))
		c.nodes = append(c.nodes, t)
		c.roots = append(c.roots, math.Sqrt(2/math.Pi*step*t)*math.Exp(-exponent)/cx.Abs(xi))
	}
	return c
}

// hankelZeros returns the terms h/(x − h). Zero j lies near mz, where ln((1 + √(1 − z²))/z) − √(1 − z²) = iπ(j − ¼)/m
// (DLMF 10.21(ix)), and each has a mirror image.
func hankelZeros(m int) (terms []meromorphic.Fraction) {
	newton := func(z complex128, step func(complex128) complex128) complex128 {
		const most, lastStep = 50, 1e-9
		for i, change := 0, z; i < most && cx.Abs(change) > lastStep*cx.Abs(z)/float64(m); i++ {
			change = step(z)
			z += change
		}
		return z
	}
	for j := 1; j <= m/2; j++ {
		phase := complex(0, math.Pi*(float64(j)-0.25)/float64(m))
		z := newton(0.5-0.5i, func(z complex128) complex128 {
			root := cx.Sqrt(1 - z*z)
			return (cx.Log((1+root)/z) - root - phase) * z / root
		})
		h := newton(cx.Scale(float64(m), z), func(x complex128) complex128 { return -x / admittance(m, x) })
		image := -cmplx.Conj(h)
		terms = append(terms, meromorphic.Fraction{Pole: h, Residue: h}, meromorphic.Fraction{Pole: image,
			Residue: image})
	}
	return terms
}

// admittance is y.
func admittance(m int, x complex128) complex128 {
	xi, slope, _ := bessel.Cylindrical.Xi(m, x)
	return slope / xi
}

// integral is the rule's Σ root²/(node − ix).
func integral(nodes, roots []float64, x float64) complex128 {
	var re, im float64
	for i, t := range nodes {
		weight := roots[i] * roots[i] / (t*t + x*x)
		re, im = re+weight*t, im+weight*x
	}
	return complex(re, im)
}

// fitBand compresses the fine rule, which is bᵀ(T − ix)⁻¹b for its nodes T and roots b. Projected on a subspace that
// holds b and (T − ix)⁻¹b, it stays exact at that x, with positive nodes and weights. Each step adds the worst x.
func fitBand(b band) *round.StandIn {
	const accuracy, mostNodes, samples = 1e-10, 80, 120
	c := cuts.get(b.order, newCut)
	low, high := b.ends()
	xs, wanted := floats.LogSpan(make([]float64, samples), low, high), make([]complex128, samples)
	for i, x := range xs {
		wanted[i] = integral(c.nodes, c.roots, x)
	}
	space := subspace{cut: c}
	space.add(func(float64) float64 { return 1 })
	if b.order > 0 { // This makes ŷ(0) = −m, as the static term needs.
		space.add(func(t float64) float64 { return 1 / t })
	}
	for {
		nodes, roots := space.rule()
		misfits := make([]float64, samples)
		for i, x := range xs {
			misfits[i] = cx.Abs(integral(nodes, roots, x) - wanted[i])
		}
		worst := floats.MaxIdx(misfits)
		if !(misfits[worst] > accuracy) || len(nodes) >= mostNodes {
			return c.standIn(b, nodes, roots, misfits[worst])
		}
		x := xs[worst]
		space.add(func(t float64) float64 { return t / (t*t + x*x) })
		space.add(func(t float64) float64 { return x / (t*t + x*x) })
	}
}

// standIn joins a rule to the zeros. Its misfit is also measured against y itself, at a few points.
func (c *cut) standIn(b band, nodes, roots []float64, misfit float64) *round.StandIn {
	fit, sign := &round.StandIn{Fractions: slices.Clone(c.zeros), Misfit: misfit}, float64(1-b.order%2*2)
	for i, t := range nodes {
		fit.Fractions = append(fit.Fractions,
			meromorphic.Fraction{Pole: complex(0, -t), Residue: complex(0, sign*roots[i]*roots[i])})
	}
	low, high := b.ends()
	xs := []float64{low, math.Sqrt(low * high), high}
	for i, sum := range meromorphic.SumAt(fit.Fractions, xs, 0) {
		fit.Misfit = max(fit.Misfit, cx.Abs(complex(-0.5, xs[i])+sum-admittance(b.order, complex(xs[i], 0))))
	}
	return fit
}

// subspace has an orthonormal basis Q of functions on the fine rule's nodes.
type subspace struct {
	*cut
	basis [][]float64
	rows  [][]float64 // the lower triangle of QᵀTQ
}

// add takes in f(T)b by Gram and Schmidt's process, done twice.
func (s *subspace) add(f func(t float64) float64) {
	v, moved := make([]float64, len(s.nodes)), make([]float64, len(s.nodes))
	for i, t := range s.nodes {
		v[i] = f(t) * s.roots[i]
	}
	for range 2 {
		for _, q := range s.basis {
			floats.AddScaled(v, -floats.Dot(q, v), q)
		}
	}
	floats.Scale(1/floats.Norm(v, 2), v)
	floats.MulTo(moved, s.nodes, v)
	s.basis = append(s.basis, v)
	row := make([]float64, len(s.basis))
	for j, q := range s.basis {
		row[j] = floats.Dot(q, moved)
	}
	s.rows = append(s.rows, row)
}

// rule returns the eigenvalues of QᵀTQ as nodes, and the parts of b along its eigenvectors as roots.
func (s *subspace) rule() (nodes, roots []float64) {
	n := len(s.basis)
	projected := mat.NewSymDense(n, nil)
	for i, row := range s.rows {
		for j, entry := range row {
			projected.SetSym(i, j, entry)
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	eigen.Factorize(projected, true) // It always converges on a symmetric matrix of finite numbers.
	eigen.VectorsTo(&vectors)
	roots = vectors.RawRowView(0) // b lies along the first of the basis.
	floats.Scale(floats.Norm(s.roots, 2), roots)
	return eigen.Values(nil), roots
}
