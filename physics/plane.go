package physics

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"

	"qcmt/internal/cx"
)

// Plane returns an element of Scatter as a function of complex ω, to about a part in 10³. It is quick for
// Re ω from low to high and |Im ω| ≤ depth, and safe for concurrent use. It means nothing unless e is Usable.
//
// Less the terms of the poles nearby, the sum is smooth. So the region is cut into square
// tiles, in each of which a Taylor series is made from a few values when it is first needed.
func (e *Expansion) Plane(el Element, low, high, depth float64) func(omega complex128) complex128 {
	p := &plane{Expansion: e, element: el, corner: complex(low, -depth)}
	extent := max(high-low, 2*depth)
	delay := e.To - e.From + e.Delay[el.Out] + e.Delay[el.In]
	for across := fewestTiles; across <= mostTiles; across *= 2 {
		if side := extent / float64(across); side*delay < widestTile {
			p.grids = append(p.grids, grid{side, across, make([]tile, across*across)})
		}
	}
	return p.at
}

const (
	fewestTiles, mostTiles = 3, 12 // across the region
	widestTile             = 6     // in radians of the background's phase
	tilePoints             = 32
	// A tile is sampled on a circle of rimRadius sides, just beyond its corners.
	// Poles within poleReach radii are taken out.
	rimRadius, poleReach = 0.75, 3
	// A series serves where its last terms are below this share of the value.
	tilePrecision = 1e-4
)

type plane struct {
	*Expansion
	element Element
	corner  complex128
	grids   []grid // coarsest first
}

type grid struct {
	side   float64
	across int
	tiles  []tile
}

type tile struct {
	once sync.Once
	near []fraction
	// singular lists the nearby poles of ε, which K(ω) and the Born term share. They and the series are in
	// u = (ω − centre)/radius.
	singular []complex128
	series   []complex128
	miss     float64
}

func (p *plane) at(omega complex128) complex128 {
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
	return p.summed(omega)
}

// summed is the sum itself, kept off ω = 0.
func (p *plane) summed(omega complex128) complex128 {
	if least := nearZero * p.options.High; cx.Size(omega) < least {
		omega = complex(least, 0)
	}
	return p.element.Of(p.Scatter(omega))
}

func (p *plane) fit(t *tile, centre complex128, radius float64) {
	for i := range p.Modes {
		if m := &p.Modes[i]; cx.Abs(m.Omega-centre) < poleReach*radius {
			t.near = append(t.near, fraction{m.Omega, cx.Scale(m.weight, m.Residue(p.element))})
		}
	}
	for _, pole := range p.Gathering {
		if u := cx.Scale(1/radius, pole-centre); cx.Abs(u) < poleReach {
			t.singular = append(t.singular, u)
		}
	}
	values := make([]complex128, tilePoints)
	for j := range values {
		u := cx.Exp(complex(0, 2*math.Pi*float64(j)/tilePoints))
		omega := centre + cx.Scale(radius, u)
		values[j] = cx.Scale(1.0/tilePoints, (p.summed(omega)-t.poles(omega))*t.clearing(u))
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
		sum += f.residue * cx.Inv(omega-f.pole)
	}
	return sum
}
