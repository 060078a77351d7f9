package model

// This file measures a fit's effect: how far a result that is exact for the fit lies from that for the data.
// Any geometry can be solved at one real frequency with constant materials, so each frequency gets a body of its own.

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
	"qcmt/model/internal/measured"
)

// gauge reads up to three quantities of a scene, in which an effect is stated.
type gauge struct {
	names    [3]string
	relative bool       // a change is a share of the quantity
	limits   [3]float64 // above which a change is a warning
	read     func(ctx context.Context, s Scene, omegas []float64) (Shares, error)
	// change compares two readings at one frequency.
	change func(a, b [3]float64) [3]float64
}

// A fit's effect is a warning above these.
const (
	powerLimit      = 0.02
	amplitudeLimit  = 0.04
	efficiencyLimit = 0.03 // a share of itself
)

func (s Shares) at(i int) [3]float64 { return [3]float64{s[0][i], s[1][i], s[2][i]} }

// sharesGauge reads the powers, or the efficiencies.
func (s Scene) sharesGauge() gauge {
	g := gauge{names: s.Geometry.Efficiencies, limits: [3]float64{powerLimit, powerLimit, powerLimit}}
	g.read = func(ctx context.Context, s Scene, omegas []float64) (Shares, error) {
		return s.exactShares(ctx, omegas)
	}
	g.change = func(a, b [3]float64) [3]float64 {
		return [3]float64{math.Abs(a[0] - b[0]), math.Abs(a[1] - b[1]), math.Abs(a[2] - b[2])}
	}
	if !s.Geometry.HasMultipoles() {
		return g
	}
	absolute := g.change
	g.relative, g.limits = true, [3]float64{efficiencyLimit, efficiencyLimit, efficiencyLimit}
	g.change = func(a, b [3]float64) [3]float64 {
		const faint = 0.05 // A fainter absorption is judged by this share of the extinction.
		change := absolute(a, b)
		b[absorption] = max(math.Abs(b[absorption]), faint*b[extinction])
		for k := range change {
			change[k] /= math.Abs(b[k])
		}
		return change
	}
	return g
}

// elementGauge reads the scene's element of S. Its changes are those of the amplitude and of the power.
func (s Scene) elementGauge() gauge {
	name := "S"
	if s.Geometry.Has("element") {
		name = elementName(s.Element)
	}
	g := gauge{names: [3]string{name, "|" + name + "|²"}, limits: [3]float64{amplitudeLimit, powerLimit, 1}}
	g.read = func(ctx context.Context, s Scene, omegas []float64) (Shares, error) {
		body, err := s.Scatterer()
		if err != nil {
			return Shares{}, err
		}
		parts := newShares(len(omegas))
		for i, z := range exactCurve(ctx, s, body, s.Element, omegas) {
			parts.add(i, [3]float64{real(z), imag(z), cx.Abs2(z)})
		}
		return parts, ctx.Err()
	}
	g.change = func(a, b [3]float64) [3]float64 {
		return [3]float64{math.Hypot(a[0]-b[0], a[1]-b[1]), math.Abs(a[2] - b[2])}
	}
	return g
}

// fitted is a measured material of a scene.
type fitted struct {
	name string
	measurement
}

func (s Scene) fittedMaterials() (all []fitted) {
	for _, l := range s.materials() {
		if l.source.fit != nil && !slices.ContainsFunc(all, func(f fitted) bool { return f.fit == l.source.fit }) {
			all = append(all, fitted{l.Name, l.source})
		}
	}
	return all
}

// departure gives some measured materials another index than their fit's, as a function of that and of ω.
type departure struct {
	materials []fitted
	index     func(f fitted, ofFit complex128, omega float64) complex128
}

// departures returns groups of them. The effects within a group add in quadrature, and those of the groups add up.
// A user's tables take their own values, all at once. The library keeps only the size of each fit's error in n and
// in k, so those are tried in turn.
func departures(materials []fitted) (groups [][]departure) {
	var tables []fitted
	for _, f := range materials {
		if f.table != nil {
			tables = append(tables, f)
			continue
		}
		groups = append(groups, []departure{
			{[]fitted{f}, func(f fitted, index complex128, omega float64) complex128 {
				n, _ := f.fit.Miss(omega)
				return index + complex(n, 0)
			}},
			{[]fitted{f}, func(f fitted, index complex128, omega float64) complex128 {
				_, k := f.fit.Miss(omega)
				return index + complex(0, k)
			}},
		})
	}
	if tables != nil {
		groups = append(groups, []departure{{tables, func(f fitted, _ complex128, omega float64) complex128 {
			return f.table.Index(omega)
		}}})
	}
	return groups
}

// madeOf returns a copy of the scene, and those of its layers and media that have a fit, to be changed in place.
func (s Scene) madeOf(materials ...fitted) (*Scene, map[*measured.Fit][]*Layer) {
	s.Layers = slices.Clone(s.Layers)
	layers := map[*measured.Fit][]*Layer{}
	_ = s.eachMatter(func(l *Layer) error { // It cannot fail.
		if slices.ContainsFunc(materials, func(f fitted) bool { return f.fit == l.source.fit }) {
			layers[l.source.fit] = append(layers[l.source.fit], l)
		}
		return nil
	})
	return &s, layers
}

// readDeparted reads a gauge with the departure's materials. A reading that cannot be had is NaN.
func (s Scene) readDeparted(ctx context.Context, g gauge, d departure, omegas []float64) [][3]float64 {
	materials := s.fittedMaterials() // All are made constants, of which a body is quick to build.
	other, layers := s.madeOf(materials...)
	readings := make([][3]float64, len(omegas))
	for i, omega := range omegas {
		for _, f := range materials {
			index := f.fit.Index(omega)
			if slices.Contains(d.materials, f) {
				index = d.index(f, index, omega)
			}
			for _, l := range layers[f.fit] {
				l.Constant, l.ByEpsilon, l.Oscillators = index*index, true, nil
			}
		}
		readings[i] = [3]float64{math.NaN(), math.NaN(), math.NaN()}
		if shares, err := g.read(ctx, *other, omegas[i:i+1]); err == nil {
			readings[i] = shares.at(0)
		}
	}
	return readings
}

// effect is the largest change of each of a gauge's quantities.
type effect struct {
	sizes [3]float64
	worst int     // the quantity that comes nearest to its limit, or passes it farthest
	omega float64 // where it does
	share float64 // of that limit
}

func (e *effect) include(g gauge, omega float64, change [3]float64) {
	const clearly = 1.001 // R and T often change alike, and then the first is named.
	for k, size := range change {
		if size > e.sizes[k] && !math.IsInf(size, 0) {
			e.sizes[k] = size
		}
		if share := size / g.limits[k]; share > clearly*e.share && !math.IsInf(size, 0) {
			e.worst, e.omega, e.share = k, omega, share
		}
	}
}

// effectOf measures the effect of some materials' fits at ascending frequencies.
func (s Scene) effectOf(ctx context.Context, g gauge, materials []fitted, omegas []float64) (e effect) {
	own, err := g.read(ctx, s, omegas)
	if err != nil {
		return e
	}
	sums := make([][3]float64, len(omegas))
	for _, group := range departures(materials) {
		squares := make([][3]float64, len(omegas))
		for _, d := range group {
			for i, reading := range s.readDeparted(ctx, g, d, omegas) {
				for k, size := range g.change(own.at(i), reading) {
					squares[i][k] += size * size
				}
			}
		}
		for i := range sums {
			for k := range sums[i] {
				sums[i][k] += math.Sqrt(squares[i][k])
			}
		}
	}
	for i, omega := range omegas {
		e.include(g, omega, sums[i])
	}
	return e
}

// probes chooses about count of some frequencies, at which an effect is likely to be largest: half at even steps,
// and the rest where the scene's curves are steepest and where a table is farthest from its fit.
func (s Scene) probes(ctx context.Context, g gauge, materials []fitted, omegas []float64, count int) []float64 {
	omegas = slices.DeleteFunc(slices.Clone(omegas), func(omega float64) bool {
		at := measured.Between(omega, omega)
		return slices.ContainsFunc(materials, func(f fitted) bool { return !f.fit.Covers(at) })
	})
	if len(omegas) <= count {
		return omegas
	}
	var chosen []float64
	for i := range count/2 + 1 {
		chosen = append(chosen, omegas[i*(len(omegas)-1)/(count/2)])
	}
	steepness, miss := make([]float64, len(omegas)), make([]float64, len(omegas))
	if own, err := g.read(ctx, s, omegas); err == nil {
		for i := 1; i < len(omegas); i++ {
			change := g.change(own.at(i), own.at(i-1))
			steepness[i] = max(change[0], change[1], change[2]) / (omegas[i] - omegas[i-1])
		}
	}
	for _, f := range materials {
		for i := 0; i < len(omegas) && f.table != nil; i++ {
			miss[i] = max(miss[i], cmplx.Abs(f.fit.Index(omegas[i])/f.table.Index(omegas[i])-1))
		}
	}
	chosen = slices.Concat(chosen, highestPeaks(omegas, steepness, count/4), highestPeaks(omegas, miss, count/4))
	slices.Sort(chosen)
	return slices.Compact(chosen)
}

// highestPeaks returns the places of up to count maxima of a curve.
func highestPeaks(omegas, heights []float64, count int) (places []float64) {
	var peaks []int
	for i, height := range heights {
		if height > heights[max(i-1, 0)] && height >= heights[min(i+1, len(heights)-1)] {
			peaks = append(peaks, i)
		}
	}
	slices.SortFunc(peaks, func(i, j int) int { return cmp.Compare(heights[j], heights[i]) })
	for _, i := range peaks[:min(count, len(peaks))] {
		places = append(places, omegas[i])
	}
	return places
}

// surveyed returns even steps across the window, and the rows of the tables in it.
func (s Scene) surveyed(materials []fitted) []float64 {
	const steps, mostRows = 256, 256
	omegas := s.Frequencies(s.Cost().Points(steps))
	low, high := s.Range()
	for _, f := range materials {
		if f.table == nil {
			continue
		}
		rows := measured.Rows(f.table.Constants, low, high)
		for i := 0; i < len(rows); i += 1 + len(rows)/s.Cost().Points(mostRows) {
			omegas = append(omegas, rows[i])
		}
	}
	slices.Sort(omegas)
	return slices.Compact(omegas)
}
