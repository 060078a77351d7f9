package physics

import (
	"slices"
	"sort"

	"qcmt/physics/internal/linear"
	"qcmt/physics/internal/series"
)

// Formula is a way to get S from the modes. The first four differ only in a
// dispersive body, in the mode amplitudes a.
type Formula int

// The formulas.
const (
	Simplified Formula = iota // Eq. 41, a = ω(ψ, ΔB(ω_m)Φ)/(ω_m − ω); the one used everywhere else
	Green                     // a = ω(ψ, ΔB(ω)Φ)/(ω_m − ω), from the Green's function of Eq. 36
	Overlap                   // Eq. 23, N(ω)(Ω − ω)a = ω(ψ, ΔB(ω)Φ)
	Yan                       // a = ω_m(ψ, ΔB(ω_m)Φ)/(ω_m − ω) − (ψ, ΔB(∞)Φ)
	PoleSum                   // Eq. 42, the pole expansion, with a constant background
	Tapered                   // Simplified, with the last modes weighted once they lie well beyond the window
)

// MaxOverlapModes bounds the Overlap formula in a dispersive body, where it solves a dense system.
const MaxOverlapModes = 130

// Counts returns mode counts that rise by about √2 to the whole expansion and part no mirror pair.
// A Source's set cannot be cut short, so its counts are those of its levels.
func (e *Expansion) Counts() []int {
	var counts []int
	for set := e.set; set != nil; set = set.Coarser {
		counts = append(counts, len(e.atLevel(set).Modes))
	}
	step := series.Rung * series.Rung
	for size := float64(len(e.Modes)); e.set == nil && size >= 1 && (size >= 6 || counts == nil); size /= step {
		n := int(size)
		for n < len(e.Modes) && e.Modes[n].rank <= e.Modes[n-1].rank*(1+series.SameRank) {
			n++
		}
		counts = append(counts, n)
	}
	slices.Reverse(counts)
	return slices.Compact(counts)
}

// PartialSums returns an element of S by a formula, using each of the ascending
// counts of modes. The result is shorter where MaxOverlapModes cuts it off, and a Branched body has no PoleSum.
func (e *Expansion) PartialSums(f Formula, el Element, omega complex128, counts []int) []complex128 {
	if f == PoleSum && e.Branched {
		return nil
	}
	if own := sort.SearchInts(counts, len(e.Modes)); own > 0 && e.set != nil && e.set.Coarser != nil {
		coarser := e.atLevel(e.set.Coarser)
		if counts[own-1] <= len(coarser.Modes) {
			return append(coarser.PartialSums(f, el, omega, counts[:own]), e.PartialSums(f, el, omega, counts[own:])...)
		}
	}
	drive := e.drive(omega)
	if f == Tapered {
		return e.taperedSums(drive, el, omega, counts)
	}
	if f == Overlap && len(e.Gathering) > 0 {
		return e.overlapSums(drive, el, omega, counts)
	}
	sum := el.Of(e.direct(drive, f.contrast()))
	if f == PoleSum {
		sum = e.atZero(el)
	}
	sums, next := make([]complex128, len(counts)), 0
	for i, count := range counts {
		for ; next < count; next++ {
			sum += e.Modes[next].contribution(f, drive, el, omega)
		}
		sums[i] = sum
	}
	return sums
}

func (e *Expansion) taperedSums(drive Drive, el Element, omega complex128, counts []int) []complex128 {
	sums, terms := make([]complex128, len(counts)), []complex128(nil)
	direct := el.Of(e.direct(drive, AtPole))
	for i, count := range counts {
		for m := len(terms); m < count; m++ {
			terms = append(terms, e.Modes[m].contribution(Simplified, drive, el, omega))
		}
		cutoff := e.series.Cutoff
		if count < len(e.Modes) {
			cutoff = e.Modes[count].rank
		}
		w := series.TaperFor(e.series.Taper, e.options.High, cutoff)
		sums[i] = direct
		for m, term := range terms {
			sums[i] += complex(w.Weight(e.Modes[m].rank, cutoff), 0) * term
		}
	}
	return sums
}

// contribution is a mode's K a by a formula, or its term in the pole expansion.
func (m *Mode) contribution(f Formula, drive Drive, el Element, omega complex128) complex128 {
	switch f {
	case PoleSum:
		return m.poleTerm(el, omega)
	case Yan:
		k, d := drive.Couplings(m.wave, AtPole)
		_, instant := drive.Couplings(m.wave, AtInfinity)
		return k[el.Out] * (m.Omega*m.amplitude(omega, d[el.In]) + 1i*instant[el.In]) / omega
	}
	var s Matrix
	m.radiate(&s, 1, drive, f.contrast(), omega, max(el.Out, el.In)+1)
	return el.Of(s)
}

// contrast is where a formula takes the ΔB that excites a mode.
func (f Formula) contrast() Contrast {
	switch f {
	case Green, Overlap:
		return AtDrive
	case Yan:
		return AtInfinity
	}
	return AtPole
}

// poleTerm is a mode's part of Eq. 42: i K̃ D̃ᵀ [1/ω_m − 1/(ω_m − ω)].
func (m *Mode) poleTerm(el Element, omega complex128) complex128 {
	return m.Term(el, omega) - m.Term(el, 0)
}

// overlapSums is Eq. 34 with the whole matrix N(ω) of Eq. 32.
func (e *Expansion) overlapSums(drive Drive, el Element, omega complex128, counts []int) (sums []complex128) {
	for _, n := range counts {
		if n > MaxOverlapModes {
			break
		}
		k, d := make([]complex128, n), make([]complex128, n)
		for i := range n {
			out, in := drive.Couplings(e.Modes[i].wave, AtDrive)
			k[i], d[i] = out[el.Out], in[el.In]
		}
		sum := el.Of(e.direct(drive, AtDrive))
		for i, x := range linear.SolveSingular(e.overlapEntry(omega), d) {
			sum += k[i] * e.Modes[i].amplitude(omega, x)
		}
		sums = append(sums, sum)
	}
	return sums
}

// overlapEntry returns the entries of N(ω) in Eq. 23.
func (e *Expansion) overlapEntry(omega complex128) func(row, column int) complex128 {
	return func(row, column int) complex128 {
		entry := e.Modes[column].wave.Dispersion(e.Modes[row].wave, omega)
		if row == column {
			entry++
		}
		return entry
	}
}
