package series

import (
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/cx"
	"qcmt/physics/internal/layered"
)

// Probe is the part of S that comes from no mode, at a frequency where the tail is measured.
type Probe struct {
	Background, Prompt []complex128 // S_bg, and Born + static, row by row
	PromptNorms        [4]float64   // the length of each of Prompt's rows
	Born               float64      // the length of the Born term's first row
	Loss               [4]float64   // the power that S_bg loses of each input
	Negligible         float64      // an error that Relative need not beat
}

// probes holds all of them. A list of readings has each element of S at the first, then at the second, and so on.
type probes struct {
	*Problem
	omegas    []float64
	at        []Probe
	prompt    []complex128 // the readings of Born + static
	born      float64      // at the top of the window
	amplifies bool         // a material has gain at a probe
}

func newProbes(problem *Problem, body Body, finders layered.Finders) probes {
	p := probes{Problem: problem, omegas: probeFrequencies(problem.Low, problem.High, finders.Features())}
	p.at = make([]Probe, len(p.omegas))
	for i, omega := range p.omegas {
		p.at[i] = body.Probe(omega)
		p.prompt, p.born = append(p.prompt, p.at[i].Prompt...), p.at[0].Born
		for shape, j := range finders.Spans {
			m := &shape.Spans[j].Material
			p.amplifies = p.amplifies || imag(m.Epsilon) < 0 || m.Dissipation(complex(omega, 0)) < 0
		}
	}
	return p
}

// probeFrequencies spreads the probes over the window, and puts one at each of the materials' features.
func probeFrequencies(low, high float64, features []complex128) (omegas []float64) {
	// The last even probe lies lastStep of a step above the bottom of the window, which may be 0.
	const even, most, lastStep = 10, 40, 0.3
	for i := range even {
		// They lie closest at the top, where the tail is largest.
		omegas = append(omegas, low+(high-low)*math.Cos(math.Pi/2*float64(i)/(even-1+lastStep)))
	}
	if low > 0 && omegas[even-1] > 1.5*low {
		omegas = append(omegas, low) // A metal's contrast is largest there, and a small sphere's scattering least.
	}
	for _, point := range features {
		if omega := min(max(real(point), low), high); real(point) > 0 && omega > 0 && !slices.Contains(omegas, omega) {
			omegas = append(omegas, omega)
		}
	}
	return omegas[:min(len(omegas), most)]
}

// element returns the place of an element among the readings, and S_bg and S − S_bg there, given the terms' sums.
func (p *probes) element(sums []complex128, probe, out, in int) (k int, background, scattered complex128) {
	k = (probe*p.Channels+out)*p.Channels + in
	return k, p.at[probe].Background[out*p.Channels+in], p.prompt[k] + sums[k]
}

// absorbed is 1 − Σ|S|² for unit input in a channel. Where S_bg is unitary, its own part drops out exactly.
func (p *probes) absorbed(sums []complex128, probe, in int) float64 {
	power := p.at[probe].Loss[in]
	for out := range p.Channels {
		_, background, scattered := p.element(sums, probe, out, in)
		power -= real(cmplx.Conj(scattered) * (2*background + scattered))
	}
	return power
}

// inputs yields each probe with each channel by which a wave can come in.
func (p *probes) inputs(yield func(probe, in int) bool) {
	for n := range len(p.at) * p.Channels {
		if p.Enters(n%p.Channels) && !yield(n/p.Channels, n%p.Channels) {
			return
		}
	}
}

// imbalance returns the least error that a sum's S must have, since it gives out
// more power than a passive body can, or less than a lossless one must. This
// exposes modes that are still beyond the cut-off, as a low-index shell's are at high order.
func (p *probes) imbalance(sums []complex128) (least float64) {
	const rounding = 1e-12
	if p.amplifies {
		return 0
	}
	for probe, in := range p.inputs {
		excess := math.Sqrt(max(1-p.absorbed(sums, probe, in), 0)) - 1
		if p.Lossless {
			excess = math.Abs(excess)
		}
		least = max(least, (excess-rounding*(1+p.at[probe].PromptNorms[in]))/math.Sqrt(float64(p.Channels)))
	}
	return least
}

// relativeNeeds returns by what factor a sum misses Relative, and the least share of what is scattered that it allows
// as an error. A small body scatters a tiny part of the wave, and may absorb a tiny part of that.
func (p *probes) relativeNeeds(v verdict) (excess, share float64) {
	const finest = 1e-11 // times the Born term, the least error that is asked for
	if share = 1; p.Relative == 0 {
		return 0, share
	}
	for probe, in := range p.inputs {
		for out := range p.Channels {
			// A power errs by twice the amplitude times its error.
			k, background, scattered := p.element(v.sums, probe, out, in)
			size, amplitude := cx.Abs(scattered), cx.Abs(background+scattered)
			if p.Channels > 1 {
				size = amplitude
			}
			if !p.Lossless {
				size = min(size, math.Abs(p.absorbed(v.sums, probe, in))/amplitude)
			}
			allowed := max(p.Relative*size/2, finest*p.at[probe].PromptNorms[out], p.at[probe].Negligible, 1e-300)
			excess, share = max(excess, v.misses[k]/allowed), min(share, allowed/cx.Abs(scattered))
		}
	}
	return excess, share
}

// firstElements saves the weaker orders of a radial body from summing this one again at each probe.
func (p *probes) firstElements(v verdict) map[float64]complex128 {
	if p.Relative == 0 {
		return nil
	}
	values := make(map[float64]complex128, len(p.omegas))
	for probe, omega := range p.omegas {
		_, background, scattered := p.element(v.sums, probe, 0, 0)
		values[omega] = background + scattered
	}
	return values
}
