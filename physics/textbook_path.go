package physics

import (
	"math"
	"math/cmplx"

	"qcmt/internal/cx"
)

// pathFit finds the lossless direct path C e^(iτ(ω − ω₀)) that comes nearest to what the resonators leave of S.
// For each τ, let T = Σ B†S e^(−iτ(ω − ω₀)) = UΣV†. The best C is UV†, and the best τ has the largest trace of Σ.
type pathFit struct {
	traits *Traits
	// samples holds the columns of B†S at even steps across a width.
	samples []Matrix
	width   float64
}

func (f *pathFit) best() (c Matrix, delay float64) {
	const usualTurns, refinements = 16, 32
	// The scan covers some turns of the phase, and the time that a wave takes to pass the body, short of aliasing.
	step := math.Pi / (4 * f.width)
	passage := 2 * (f.traits.Lead + math.Abs(f.traits.Delay[0]) + math.Abs(f.traits.Delay[1]))
	steps := int(min(max(4*usualTurns, passage/step), 4*float64(len(f.samples)-2)))
	_, largest := f.at(0)
	for i := -steps; i <= steps; i++ {
		if _, trace := f.at(float64(i) * step); trace > largest*(1+1e-12) {
			delay, largest = float64(i)*step, trace
		}
	}
	// The trace is smooth, so each parabola through three points lands much nearer to its top.
	for range refinements {
		_, below := f.at(delay - step)
		_, here := f.at(delay)
		_, above := f.at(delay + step)
		bend := 2*here - below - above
		if bend <= 1e-9*here { // The rest is rounding.
			break
		}
		delay, step = delay+step*min(max((above-below)/(2*bend), -1), 1), step/4
	}
	columns, _ := f.at(delay)
	for out := range f.traits.Channels {
		c[out] = columns.column(out)
	}
	return c, delay
}

// at returns the columns of the best C for a delay, and the trace of Σ.
func (f *pathFit) at(delay float64) (columns Matrix, trace float64) {
	n := f.traits.Channels
	turn, phase := cmplx.Rect(1, -delay*f.width/float64(len(f.samples)-1)), cmplx.Rect(1, delay*f.width/2)
	if n == 1 {
		var sum complex128
		for i := range f.samples {
			sum, phase = sum+phase*f.samples[i][0][0], phase*turn
		}
		return Matrix{{cmplx.Rect(1, cmplx.Phase(sum))}}, cx.Abs(sum)
	}
	for i := range f.samples {
		for in := range n {
			for out := range n {
				columns[in][out] += phase * f.samples[i][in][out]
			}
		}
		phase *= turn
	}
	var entering []int
	for in := range n {
		if f.traits.enters(in) {
			entering = append(entering, in)
		}
	}
	return polar(columns, entering, n)
}

// polar returns the columns of UV† and the trace of Σ, for some columns of UΣV† that have n entries.
// Jacobi's rotations make those columns orthogonal, which turns them into UΣ, and the identity into V.
func polar(t Matrix, kept []int, n int) (unitary Matrix, trace float64) {
	const mostSweeps, orthogonal = 12, 1e-15
	var v Matrix
	for _, i := range kept {
		v[i][i] = 1
	}
	for sweep, turned := 0, true; turned && sweep < mostSweeps; sweep++ {
		turned = false
		for a, i := range kept {
			for _, j := range kept[:a] {
				first, second, overlap := t[i].Norm(), t[j].Norm(), t[i].conj().dot(t[j])
				if cx.Abs(overlap) <= orthogonal*first*second {
					continue
				}
				sin, cos := math.Sincos(math.Atan2(2*cx.Abs(overlap), first*first-second*second) / 2)
				mix := cmplx.Rect(sin, cmplx.Phase(overlap))
				for _, m := range []*Matrix{&t, &v} {
					m[i], m[j] = m[i].scaled(complex(cos, 0)).plus(m[j].scaled(cmplx.Conj(mix))),
						m[j].scaled(complex(cos, 0)).plus(m[i].scaled(-mix))
				}
				turned = true
			}
		}
	}
	var found []Vector
	for a := len(kept) - 1; a >= 0; a-- { // The rotations leave the longest columns last.
		u := orthonormal(t[kept[a]], found, n)
		found, trace = append(found, u), trace+t[kept[a]].Norm()
		for _, in := range kept {
			unitary[in] = unitary[in].plus(u.scaled(cmplx.Conj(v[kept[a]][in])))
		}
	}
	return unitary, trace
}

// orthonormal returns the unit vector along the part of v that is orthogonal to some others.
// If v has no such part, as when the body absorbs all of one wave, any such vector serves.
func orthonormal(v Vector, others []Vector, n int) Vector {
	const distinct = 1e-3
	v, _ = v.direction()
	for channel := 0; ; channel++ {
		for _, u := range others {
			v = v.plus(u.scaled(-u.conj().dot(v)))
		}
		if unit, ok := v.direction(); ok && v.Norm() > distinct || channel == n {
			return unit
		}
		v = Vector{}
		v[channel] = 1
	}
}
