package grating

import (
	"context"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"qcmt/internal/cx"
	"qcmt/physics"
	"qcmt/physics/internal/dense"
)

// fourier is the exact solution: the Fourier modal method, with the orders from −highest to highest, and Li's rules for
// products of discontinuous functions (J. Opt. Soc. Am. A 13, 1870).
//
// With [f] the Toeplitz matrix of f and K = diag(mG + sω), a layer's orders obey P u″ = Cu, where P = 1 and
// C = K² − ω²[ε] for TE, and P = [1/ε] and C = K[ε]⁻¹K − ω² for TM. Its waves are P⁻¹C = U q² U⁻¹.
type fourier struct {
	of      *body
	highest int
	// folded says that the field is even in x, so that (e_m + e_−m)/√2 is kept in place of each pair of orders.
	folded bool
	curve  *curve
	finer  func() *fourier
}

// usualOrders returns the highest order to keep: 20, or more for a wide pitch or for a metal in TM.
func (b *body) usualOrders() int {
	const usual, most, perOpenOrder = 20, 50, 2.5
	open := max(b.sides[0].fastest(b.window), b.sides[1].fastest(b.window))
	for _, m := range b.materials {
		open = max(open, (&halfSpace{Material: m}).fastest(b.window))
	}
	highest := max(usual, int(perOpenOrder*open/b.lattice)+usual/2)
	if b.cornerContrast(b.window) != 0 {
		highest += usual
	}
	return min(highest, most)
}

// size is the number of unknowns on a face, of which number zeroth is order 0.
func (f *fourier) size() int { return f.zeroth() + f.highest + 1 }

func (f *fourier) zeroth() int {
	if f.folded {
		return 0
	}
	return f.highest
}

// unfolded returns the orders of a face's unknowns.
func (f *fourier) unfolded(u []complex128) []complex128 {
	if !f.folded {
		return u
	}
	orders := make([]complex128, 2*f.highest+1)
	for m, z := range u {
		orders[f.highest-m], orders[f.highest+m] = z/math.Sqrt2, z/math.Sqrt2
	}
	orders[f.highest] = u[0]
	return orders
}

// The parities of a function of x.
const even, odd = 1, -1

// toeplitz returns the entries of [f] for a ridge that is centred on x = 0. If the orders are folded, it acts on the
// functions of one parity. The odd ones have no order 0, in whose place they get a 1.
func (f *fourier) toeplitz(l *layer, ridge, groove complex128, parity float64) func(i, j int) complex128 {
	entries := make([]complex128, 2*f.highest+1)
	entries[0] = groove + cx.Scale(l.fill, ridge-groove)
	for m := 1; m < len(entries); m++ {
		entries[m] = cx.Scale(math.Sin(math.Pi*float64(m)*l.fill)/(math.Pi*float64(m)), ridge-groove)
	}
	return func(i, j int) complex128 {
		switch entry := entries[max(i-j, j-i)]; {
		case !f.folded || i+j == 0 && parity == even:
			return entry
		case i+j == 0:
			return 1
		case i == 0 || j == 0:
			return cx.Scale((1+parity)/math.Sqrt2, entry)
		default:
			return entry + cx.Scale(parity, entries[i+j])
		}
	}
}

// along returns an entry of K.
func (f *fourier) along(i int, omega complex128) complex128 {
	return complex(float64(i-f.zeroth())*f.of.lattice, 0) + cx.Scale(f.of.sine, omega)
}

// waves is a layer's eigenproblem, solved: q², and U, PU and U⁻¹.
type waves struct {
	squares             []complex128
	shapes, flux, split dense.Matrix
}

// waves solves a layer as if its ridge were centred on x = 0. If that fails, which takes a NaN, they are all NaN.
func (f *fourier) waves(l *layer, omega complex128) waves {
	n, b := f.size(), f.of
	ridge, groove := b.materials[l.ridge].At(omega), b.materials[l.groove].At(omega)
	w := waves{squares: make([]complex128, n), shapes: dense.Identity(n), split: dense.Identity(n)}
	if l.uniform() {
		a, _ := b.coefficients(ridge)
		for i := range n {
			w.squares[i] = f.along(i, omega)*f.along(i, omega) - ridge*omega*omega
		}
		w.flux = scaled(a, w.shapes)
		return w
	}
	c, p := dense.From(n, n, f.toeplitz(l, ridge, groove, even)), dense.Identity(n)
	if b.tm {
		inverse := dense.Inverse(dense.From(n, n, f.toeplitz(l, ridge, groove, odd))) // K takes even functions to odd.
		c = dense.From(n, n, func(i, j int) complex128 {
			return f.along(i, omega) * inverse.At(i, j) * f.along(j, omega)
		})
		c.Add(-omega*omega, p)
		p = dense.From(n, n, f.toeplitz(l, 1/ridge, 1/groove, even))
		dense.Factor(p.Clone()).Solve(c)
	} else {
		c = scaled(-omega*omega, c)
		for i := range n {
			c.Row(i)[i] += f.along(i, omega) * f.along(i, omega)
		}
	}
	squares, vectors, err := dense.Eigen(context.Background(), c)
	if err != nil {
		w.flux = scaled(cmplx.NaN(), w.shapes)
		return w
	}
	w.squares, w.shapes = squares, vectors.Transpose()
	if w.flux, w.split = w.shapes, dense.Inverse(w.shapes); b.tm {
		w.flux = p.Times(w.shapes)
	}
	return w
}

// faceFactors returns q coth(qh) and −q/sinh(qh). They are infinite where a half wave fits the layer, as it does at
// round
// numbers, though S is smooth there; so the thickness is then changed by a part in 10⁸.
func faceFactors(square complex128, h float64) (same, cross complex128) {
	const nudge = 1e-8
	decay, cosh, sinh := hyperbolic(square, h)
	if cx.Abs(sinh) < nudge*h/2 && real(square) < 0 {
		decay, cosh, sinh = hyperbolic(square, h*(1+nudge))
	}
	return cosh / sinh, -decay / sinh
}

// link returns PU q coth(qh) U⁻¹ and −PU q/sinh(qh) U⁻¹.
func (w waves) link(h float64) link {
	same, cross := dense.New(w.split.Rows, w.split.Rows), dense.New(w.split.Rows, w.split.Rows)
	for i, square := range w.squares {
		a, b := faceFactors(square, h)
		dense.AddScaled(same.Row(i), a, w.split.Row(i))
		dense.AddScaled(cross.Row(i), b, w.split.Row(i))
	}
	return link{w.flux.Times(same), w.flux.Times(cross)}
}

// link returns a layer's, by the quickest way that applies.
func (f *fourier) link(l *layer, omega complex128) link {
	n, b := f.size(), f.of
	ridge, groove := b.materials[l.ridge].At(omega), b.materials[l.groove].At(omega)
	if l.uniform() {
		k := link{dense.New(n, n), dense.New(n, n)}
		a, _ := b.coefficients(ridge)
		for i := range n {
			same, cross := faceFactors(f.along(i, omega)*f.along(i, omega)-ridge*omega*omega, l.thickness)
			k.same.Row(i)[i], k.cross.Row(i)[i] = a*same, a*cross
		}
		return k
	}
	k, ok := link{}, false
	if imag(omega) == 0 && imag(ridge) == 0 && imag(groove) == 0 {
		k, ok = f.realLink(l, real(omega), ridge, groove)
	}
	if !ok {
		k = f.waves(l, omega).link(l.thickness)
	}
	if l.offset != 0 { // An offset only turns each order's phase.
		turns := b.harmonics(f.highest, []float64{-l.offset * b.pitch}).Data
		for i := range k.same.Data {
			turn := turns[i/n] * cmplx.Conj(turns[i%n])
			k.same.Data[i], k.cross.Data[i] = turn*k.same.Data[i], turn*k.cross.Data[i]
		}
	}
	return k
}

// realLink is for a layer without loss at a real frequency, whose eigenproblem is real and symmetric, and so several
// times quicker. With P = LLᵀ and L⁻¹CL⁻ᵀ = Q q² Qᵀ, PU is LQ and U⁻¹ is its transpose. It fails for a metal in TM.
func (f *fourier) realLink(l *layer, omega float64, ridge, groove complex128) (link, bool) {
	n, eps := f.size(), f.toeplitz(l, ridge, groove, even)
	along := func(i int) float64 { return real(f.along(i, complex(omega, 0))) }
	c := symmetric(n, func(i, j int) float64 { return -omega * omega * real(eps(i, j)) })
	for i := range n {
		c.SetSym(i, i, c.At(i, i)+along(i)*along(i))
	}
	var lower mat.TriDense
	if f.of.tm {
		var ofEps, ofInverse mat.Cholesky
		eps, inverse := f.toeplitz(l, ridge, groove, odd), f.toeplitz(l, 1/ridge, 1/groove, even)
		if !ofEps.Factorize(symmetric(n, func(i, j int) float64 { return real(eps(i, j)) })) ||
			!ofInverse.Factorize(symmetric(n, func(i, j int) float64 { return real(inverse(i, j)) })) ||
			ofEps.InverseTo(c) != nil {
			return link{}, false
		}
		inner := mat.NewDense(n, n, nil)
		inner.Apply(func(i, j int, _ float64) float64 { return along(i) * c.At(i, j) * along(j) }, inner)
		for i := range n {
			inner.Set(i, i, inner.At(i, i)-omega*omega)
		}
		ofInverse.LTo(&lower)
		var half mat.Dense
		if lower.SolveTo(&half, false, inner) != nil || lower.SolveTo(inner, false, half.T()) != nil {
			return link{}, false
		}
		c = symmetric(n, inner.At)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(c, true) {
		return link{}, false
	}
	var flux mat.Dense
	if eigen.VectorsTo(&flux); f.of.tm {
		flux.Mul(&lower, mat.DenseCopyOf(&flux))
	}
	var sames, crosses []float64
	for _, square := range eigen.Values(nil) {
		same, cross := faceFactors(complex(square, 0), l.thickness)
		sames, crosses = append(sames, real(same)), append(crosses, real(cross))
	}
	k := link{dense.New(n, n), dense.New(n, n)}
	for i := range n {
		for j := range i + 1 {
			same, cross, other := 0.0, 0.0, flux.RawRowView(j)
			for m, entry := range flux.RawRowView(i) {
				same, cross = same+sames[m]*entry*other[m], cross+crosses[m]*entry*other[m]
			}
			k.same.Row(i)[j], k.same.Row(j)[i] = complex(same, 0), complex(same, 0)
			k.cross.Row(i)[j], k.cross.Row(j)[i] = complex(cross, 0), complex(cross, 0)
		}
	}
	return k, true
}

func symmetric(n int, entry func(i, j int) float64) *mat.SymDense {
	a := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			a.SetSym(i, j, entry(i, j))
		}
	}
	return a
}

// respond returns the orders on every face, for a unit load on order 0 of each outer face.
func (f *fourier) respond(omega complex128) (faces [2]dense.Matrix) {
	n, b := f.size(), f.of
	links, known := make([]link, len(b.layers)), map[layer]link{}
	for j, l := range b.layers {
		l.start = 0
		if _, repeats := known[l]; !repeats {
			known[l] = f.link(&l, omega)
		}
		links[j] = known[l]
	}
	ends := [2]dense.Matrix{dense.New(n, n), dense.New(n, n)}
	for side, end := range ends {
		s := b.sides[side].at(omega)
		for i := range n {
			end.Row(i)[i] = s.load(i - f.zeroth())
		}
	}
	c := newChain(ends[0], links, ends[1])
	for side := range faces {
		faces[side] = dense.New(len(links)+1, n)
		faces[side].Row(b.face(side))[f.zeroth()] = 1
		c.solve(faces[side])
	}
	return faces
}

func (f *fourier) ExactField(omega complex128, channel int, positions []float64) []physics.Field {
	return f.ExactMap(omega, channel, cut(positions))
}

// ExactMap holds outside the layers too, with all orders.
func (f *fourier) ExactMap(omega complex128, channel int, grid physics.Grid) []physics.Field {
	f = &fourier{of: f.of, highest: f.highest} // It is not folded.
	b, fields := f.of, make([]physics.Field, len(grid.Lateral)*len(grid.Positions))
	faces := scaled(b.input(omega, channel), f.respond(omega)[channel])
	b.outside(fields, omega, channel, outgoing{faces.Row(0), faces.Row(b.face(1))}, grid)
	for j := range b.layers {
		f.mapLayer(fields, omega, j, faces, grid)
	}
	return fields
}

// mapLayer fills in the points of a grid that lie in one layer. Each of its waves is a sinh from each face.
func (f *fourier) mapLayer(fields []physics.Field, omega complex128, layer int, faces dense.Matrix, grid physics.Grid) {
	b, l := f.of, &f.of.layers[layer]
	w, shifted := f.waves(l, omega), make([]float64, len(grid.Lateral))
	for i, x := range grid.Lateral {
		shifted[i] = x - l.offset*b.pitch
	}
	harmonics, turns := b.harmonics(f.highest, shifted), b.harmonics(f.highest, []float64{l.offset * b.pitch}).Data
	var ends [2][]complex128
	for end := range ends {
		centred := make([]complex128, f.size())
		for i, u := range faces.Row(layer + end) {
			centred[i] = u * turns[i]
		}
		ends[end] = w.split.Apply(centred)
	}
	for j, z := range grid.Positions {
		if z < 0 || z > b.thickness || b.layerAt(z) != layer {
			continue
		}
		values, slopes := make([]complex128, f.size()), make([]complex128, f.size())
		for i, square := range w.squares {
			over, _ := faceFactors(square, l.thickness)
			_, whole, _ := hyperbolic(square, l.thickness)
			toFront, coshFront, sinhFront := hyperbolic(square, z-l.start)
			toBack, coshBack, sinhBack := hyperbolic(square, l.start+l.thickness-z)
			front, back := ends[0][i]*toFront*over/whole, ends[1][i]*toBack*over/whole
			values[i], slopes[i] = front*sinhBack+back*sinhFront, back*coshFront-front*coshBack
		}
		u, dz := w.shapes.Apply(values), w.shapes.Apply(slopes)
		dx := b.slopeOf(u)
		for i, x := range grid.Lateral {
			h := harmonics.Row(i)
			at := local{dense.Dot(h, u), dense.Dot(h, dx), dense.Dot(h, dz)}
			fields[i*len(grid.Positions)+j] = b.electric(omega, b.materials[l.materialAt(x/b.pitch)].At(omega), x, at)
		}
	}
}
