package grating

import (
	"math"
	"slices"
	"sync"

	"qcmt/internal/cx"
	"qcmt/physics/internal/dense"
)

// interval is a part of the pitch or a layer, with the polynomials on it.
type interval struct {
	start, length float64
	degree        int
	*element
	functions []int // the number of each of the element's functions, among all those along the axis
}

// division cuts the pitch at every ridge's edges, and the depth at every face.
type division struct{ pieces, slabs []interval }

func functionsOn(intervals []interval) (n int) {
	for _, i := range intervals {
		n += i.degree
	}
	return n
}

// across and through count the functions of x and of z.
func (d division) across() int  { return functionsOn(d.pieces) }
func (d division) through() int { return functionsOn(d.slabs) + 1 }

// work is about the number of multiplications in one solve of the fine model.
func (d division) work() float64 { return float64(d.through()) * math.Pow(float64(d.across()), 3) }

// divide gives each interval the level's degree, and one more for each two radians that a wave turns across it.
// Many intervals are short ones, and take a lower degree.
func (b *body) divide(w window, l level) (d division) {
	const few, highest = 4, 1e6
	degree := func(among int, length, k float64) int {
		base := float64(l.degree(b.tm)) * min(1, math.Sqrt(few/float64(among)))
		return int(math.Ceil(base) + min(math.Ceil(length*max(k, b.lattice)/2), highest))
	}
	var wavenumbers []float64
	for _, m := range b.materials {
		wavenumbers = append(wavenumbers, wavenumber(m, w))
	}
	edges := b.edges()
	for i, edge := range edges[:len(edges)-1] {
		width, k := edges[i+1]-edge, 0.0
		for _, l := range b.layers {
			k = max(k, wavenumbers[l.materialAt(edge+width/2)])
		}
		d.pieces = append(d.pieces, interval{start: edge * b.pitch, length: width * b.pitch,
			degree: degree(len(edges)-1, width*b.pitch, k)})
	}
	for _, l := range b.layers {
		k := max(wavenumbers[l.ridge], wavenumbers[l.groove])
		d.slabs = append(d.slabs, interval{start: l.start, length: l.thickness,
			degree: degree(len(b.layers), l.thickness, k)})
	}
	return d
}

// edges returns those of all ridges, in pitches and ascending, and the first again a pitch later.
func (b *body) edges() (edges []float64) {
	for _, l := range b.layers {
		for _, edge := range []float64{l.offset - l.fill/2, l.offset + l.fill/2} {
			near := func(other float64) bool { return math.Abs(math.Remainder(edge-other, 1)) < thinnest/2 }
			if !l.uniform() && !slices.ContainsFunc(edges, near) {
				edges = append(edges, edge-math.Floor(edge))
			}
		}
	}
	if edges == nil {
		edges = []float64{0, 0.5}
	}
	slices.Sort(edges)
	return append(edges, edges[0]+1)
}

// number gives the intervals their functions: first the hats, which neighbours share, and then the bubbles.
func number(intervals []interval, hats int) {
	next := hats
	for i := range intervals {
		in := &intervals[i]
		in.element, in.functions = elementOf(in.degree), []int{i, (i + 1) % hats}
		for range in.degree - 1 {
			in.functions, next = append(in.functions, next), next+1
		}
	}
}

// massOf and stiffnessOf are the integrals of vu and of v′u′ over the interval, for two of its functions.
func (in *interval) massOf(v, u int) float64      { return in.mass[v][u] * in.length / 2 }
func (in *interval) stiffnessOf(v, u int) float64 { return in.stiffness[v][u] * 2 / in.length }

// mesh is the finite elements of one level. A field is a matrix: a row for each function of z, of which the first
// belong to the faces, and a column for each function of x.
type mesh struct {
	*body
	division
	regions [][]region   // of each layer
	whole   region       // the pitch
	fourier dense.Matrix // row highest + m has the m-th Fourier coefficients of the functions of x
	rising  dense.Matrix // its transpose, from order 0 up
	highest int

	portraitGrid func() (across, through dense.Matrix)
}

// region is the part of a layer that one material fills.
type region struct {
	material int
	share    float64 // of the pitch
	// These are the means over a pitch of vu, v′u′ and v′u − vu′ in the region, and of u and u′.
	mass, stiffness, drift dense.Matrix
	mean, meanSlope        []complex128
}

func (b *body) newMesh(d division) *mesh {
	number(d.pieces, len(d.pieces))
	number(d.slabs, len(d.slabs)+1)
	m := &mesh{body: b, division: d, regions: make([][]region, len(b.layers))}
	m.whole = m.newRegion(func(float64) bool { return true })
	for j, l := range b.layers {
		for _, which := range slices.Compact([]int{l.ridge, l.groove}) {
			r := m.newRegion(func(x float64) bool { return l.materialAt(x/b.pitch) == which })
			r.material = which
			m.regions[j] = append(m.regions[j], r)
		}
	}
	m.transform()
	m.portraitGrid = sync.OnceValues(m.newPortraitGrid)
	return m
}

func (m *mesh) newRegion(holds func(x float64) bool) region {
	n := m.across()
	r := region{mass: dense.New(n, n), stiffness: dense.New(n, n), drift: dense.New(n, n),
		mean: make([]complex128, n), meanSlope: make([]complex128, n)}
	for _, p := range m.pieces {
		if !holds(p.start + p.length/2) {
			continue
		}
		r.share += p.length / m.pitch
		for v, i := range p.functions {
			r.mean[i] += complex(p.values[v][0]*p.length/m.pitch, 0)
			r.meanSlope[i] += complex(2*p.slopes[v][0]/m.pitch, 0)
			for u, j := range p.functions {
				r.mass.Row(i)[j] += complex(p.massOf(v, u)/m.pitch, 0)
				r.stiffness.Row(i)[j] += complex(p.stiffnessOf(v, u)/m.pitch, 0)
				r.drift.Row(i)[j] += complex((p.drift[v][u]-p.drift[u][v])/m.pitch, 0)
			}
		}
	}
	return r
}

// transform fills in the Fourier coefficients. The functions are real, so those of −m are the conjugates.
func (m *mesh) transform() {
	const ordersPerFunction = 4
	m.highest = ordersPerFunction * m.across()
	m.fourier = dense.New(2*m.highest+1, m.across())
	for order := range m.highest + 1 {
		g, row := float64(order)*m.lattice, m.order(order)
		for _, p := range m.pieces {
			moments := waveMoments(p.degree, complex(-g*p.length/2, 0))
			factor := cx.Scale(p.length/2/m.pitch, cx.Exp(complex(0, -g*(p.start+p.length/2))))
			for v, i := range p.functions {
				row[i] += factor * series(p.values[v], moments)
			}
		}
		copy(m.order(-order), conjugate(row))
	}
	m.rising = dense.From(m.across(), m.highest+1, func(i, order int) complex128 { return m.order(order)[i] })
}

// order returns the Fourier coefficients of one order.
func (m *mesh) order(order int) []complex128 { return m.fourier.Row(m.highest + order) }

func (m *mesh) newField() dense.Matrix { return dense.New(m.through(), m.across()) }

// asField gives a field's entries their shape.
func (m *mesh) asField(entries []complex128) dense.Matrix {
	return dense.Matrix{Rows: m.through(), Columns: m.across(), Data: entries}
}

// addLayer adds a layer's (S ⊗ X + M ⊗ Y)u to a sum, where S and M are its stiffness and mass in z.
// X and Y are given transposed, and X may be empty.
func (m *mesh) addLayer(sum dense.Matrix, j int, xT, yT, u dense.Matrix) {
	slab := &m.slabs[j]
	for v, row := range slab.functions {
		var xu []complex128
		if xT.Data != nil {
			xu = xT.Combine(u.Row(row))
		}
		yu := yT.Combine(u.Row(row))
		for w, to := range slab.functions {
			if v < 2 || w < 2 || v == w {
				dense.AddScaled(sum.Row(to), complex(slab.massOf(w, v), 0), yu)
			}
			if xu != nil && (v < 2 && w < 2 || v == w) {
				dense.AddScaled(sum.Row(to), complex(slab.stiffnessOf(w, v), 0), xu)
			}
		}
	}
}

// weighted returns the mass matrix times a field, so that v†·weighted(u) is ⟨v*u⟩: the mean over x, integrated over z.
func (m *mesh) weighted(u []complex128) []complex128 {
	sum := m.newField()
	for j := range m.slabs {
		m.addLayer(sum, j, dense.Matrix{}, m.whole.mass, m.asField(u))
	}
	return sum.Data
}

func asRow(x []complex128) dense.Matrix { return dense.Matrix{Rows: 1, Columns: len(x), Data: x} }

func conjugate(x []complex128) []complex128 {
	return asRow(x).Conj().Data
}
