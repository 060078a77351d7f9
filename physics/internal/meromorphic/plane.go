package meromorphic

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"

	"qcmt/internal/cx"
)

// Plane is a function of complex ω.
type Plane struct {
	F        func(omega complex128) complex128
	Known    []Fraction   // its terms
	Singular []complex128 // its simple poles of unknown residue
	Delay    float64      // the rest varies no faster than e^(iω·Delay)
}

// Tiled returns F, to about a part in 10³. It is quick for Re ω from low to high and |Im ω| ≤ depth, and safe for
// concurrent use. That region is cut into square tiles, each of which gets a Taylor series when it is first needed.
func (p Plane) Tiled(low, high, depth float64) func(omega complex128) complex128 {
	t := &tiling{Plane: p, corner: complex(low, -depth)}
	for across := fewestTiles; across <= mostTiles; across *= 2 {
		if side := max(high-low, 2*depth) / float64(across); side*p.Delay < widestTile {
			t.grids = append(t.grids, grid{side, across, make([]tile, across*across)})
		}
	}
	return t.at
}

const (
	fewestTiles, mostTiles = 3, 12 // across the region
	widestTile             = 6     // in radians of the Delay's phase
	tilePoints             = 32
	// A tile is sampled on a circle of rimRadius sides, just beyond its corners.
	// Poles within poleReach radii are taken out.
	rimRadius, poleReach = 0.75, 3
	// A series serves where its last terms are below this share of the value.
	tilePrecision = 1e-4
)

type tiling struct {
	Plane
	corner complex128
	grids  []grid // coarsest first
}

type grid struct {
	side   float64
	across int
	tiles  []tile
}

type tile struct {
	once sync.Once
	near []Fraction
	// The singular points nearby, and the series, are in u = (ω − centre)/radius.
	singular []complex128
	series   []complex128
	miss     float64
}

func (p *tiling) at(omega complex128) complex128 {
	for _, g := range p.grids {
		place := cx.Scale(1/g.side, omega-p.corner)
		last := float64(g.across)
		if !(min(real(place), imag(place)) >= 0 && max(real(place), imag(place)) <= last) {
			break
		}
		column, row := min(math.Floor(real(place)), last-1), min(math.Floor(imag(place)), last-1)
		centre, radius := p.corner+cx.Scale(g.side, complex(column+0.5, row+0.5)), rimRadius*g.side
		t := &g.tiles[int(row)*g.across+int(column)]
		t.once.Do(func() { p.fit(t, centre, radius) })
		u := cx.Scale(1/radius, omega-centre)
		clearing := t.clearing(u)
		value := t.smooth(u)*cx.Inv(clearing) + t.poles(omega)
		if t.miss < tilePrecision*cx.Size(value*clearing) && cx.Finite(value) {
			return value
		}
	}
	return p.F(omega)
}

func (p *tiling) fit(t *tile, centre complex128, radius float64) {
	for _, f := range p.Known {
		if cx.Abs(f.Pole-centre) < poleReach*radius && f.Residue != 0 {
			t.near = append(t.near, f)
		}
	}
	for _, pole := range p.Singular {
		if u := cx.Scale(1/radius, pole-centre); cx.Abs(u) < poleReach {
			t.singular = append(t.singular, u)
		}
	}
	values := make([]complex128, tilePoints)
	for j := range values {
		u := cx.Exp(complex(0, 2*math.Pi*float64(j)/tilePoints))
		omega := centre + cx.Scale(radius, u)
		values[j] = cx.Scale(1.0/tilePoints, (p.F(omega)-t.poles(omega))*t.clearing(u))
	}
	// Any other singularity inside the circle shows in the last terms too.
	const lastTerms = 4
	series := fourier.CoefficientsRadix2(values)
	t.series = series[:tilePoints-lastTerms]
	for _, c := range series[tilePoints-lastTerms:] {
		t.miss += cx.Size(c)
	}
}

func (t *tile) clearing(u complex128) complex128 {
	product := complex(1, 0)
	for _, pole := range t.singular {
		product *= u - pole
	}
	return product
}

func (t *tile) smooth(u complex128) (sum complex128) {
	for n := len(t.series) - 1; n >= 0; n-- {
		sum = sum*u + t.series[n]
	}
	return sum
}

func (t *tile) poles(omega complex128) (sum complex128) {
	for _, f := range t.near {
		sum += f.Residue * cx.Inv(omega-f.Pole)
	}
	return sum
}
