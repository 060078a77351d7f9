package layered

import (
	"math"
	"slices"

	"qcmt/internal/cx"
)

// Finders searches a whole body, with a Finder for each family that has poles. There is at least one.
type Finders []*Finder

// Density is the number of poles for each unit of cut-off.
func (fs Finders) Density() (density float64) {
	for _, f := range fs {
		density += f.density
	}
	return density
}

// Arc is the number of broad poles that a radial body has besides.
func (fs Finders) Arc() float64 { return fs[0].arc() }

// Features returns the poles and zeros of the materials' ε.
func (fs Finders) Features() (points []complex128) {
	for _, f := range fs {
		points = slices.Concat(points, f.Singular, f.features[len(f.Singular)+len(f.Cut):])
	}
	return points
}

// Spans yields each layer of each family, as its place among that family's.
func (fs Finders) Spans(yield func(shape *Shape, j int) bool) {
	for _, f := range fs {
		for j := range f.Spans {
			if !yield(&f.Shape, j) {
				return
			}
		}
	}
}

// PastFeature is the least factor by which a cut-off lies beyond any point where ε or a stand-in changes quickly.
const PastFeature = 1.5

const fewestPoles = 32

// LeastCutoff is the lowest cut-off worth trying for frequencies up to high, whatever the tolerance.
func (fs Finders) LeastCutoff(high float64) float64 {
	least := max(2*high, fewestPoles/fs.Density())
	for _, f := range fs {
		for _, point := range f.features {
			least = max(least, PastFeature*cx.Abs(point))
		}
	}
	return least
}

// CutoffFor is the cut-off with just under so many poles below it. Crowds end, so it may exceed count/Density.
func (fs Finders) CutoffFor(count int) float64 {
	const spare, iterations = 20, 8
	room := float64(count-spare) - fs.Arc()
	cutoff := room / fs.Density()
	for range iterations {
		below := 0.0
		for _, f := range fs {
			below += f.countBelow(cutoff)
		}
		cutoff *= room / below
	}
	return cutoff
}

// BoostHidden lowers the ranks in each crowd that hides a strong mode, until that mode ranks at target. It reports
// whether it changed any, and whether all had room among the most poles that a sum may keep. Low and high are the
// window.
func (fs Finders) BoostHidden(low, high, cutoff, target float64, most int) (some, room bool) {
	room = true
	for _, f := range fs {
		for i, pole := range f.Singular {
			if f.Shape.Mirror {
				pole = complex(math.Abs(real(pole)), imag(pole))
			}
			re := math.Abs(real(pole))
			boost := f.hiddenRank(pole, cutoff, re > math.Abs(imag(pole)) && (re < low/2 || re > 1.5*high)) / target
			if boost == 0 {
				continue
			}
			if f.boosts == nil {
				f.boosts = slices.Repeat([]float64{1}, len(f.Singular))
			}
			if f.boosts[i] = boost; cutoff > fs.CutoffFor(most) {
				f.boosts[i], room = 1, false
				continue
			}
			some = true
			f.allow(f.seeded)
			f.seedCrowd(f.Singular[i], f.seeded, boost*f.seeded)
		}
	}
	return some, room
}
