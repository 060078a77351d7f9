package physics

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"

	"qcmt/internal/cx"
)

// Pulse is the input exp(−t²/2τ² − iω₀t), watched from time From to Until.
type Pulse struct {
	Center, Width float64 // ω₀ and τ
	From, Until   float64
}

// At returns the input at a time.
func (p Pulse) At(t float64) complex128 {
	return cmplx.Exp(complex(-t*t/(2*p.Width*p.Width), -p.Center*t))
}

// Band returns the frequencies between which an expansion must hold to carry
// the pulse. Beyond them the spectrum is below 3e-4 of its peak.
func (p Pulse) Band() (low, high float64) {
	return max(0, p.Center-band/p.Width), p.Center + band/p.Width
}

// A pulse is e^(−x²/2) at x widths from its centre, in time and in frequency alike.
const (
	band    = 4 // 3e-4 is left there
	flank   = 6 // 2e-8
	support = 8 // 1e-14
)

// The damping ηT of what wraps around is enough for the tolerance, but e^(ηT) also multiplies the rounding errors.
const leastDamping, mostDamping = 6, 10

const fewestSamples, mostCarrierSamples, longestStretch = 512, 4096, 64

// MaxPulseSpan is the longest record, in pulse widths.
const MaxPulseSpan = 5000

// Transform turns a response in frequency into the response to a pulse.
//
// It integrates along Im ω = η, with a period of twice the record's length T.
// What a long-lived mode rings into the next period is then damped by e^(−2ηT).
type Transform struct {
	Times []float64

	pulse  Pulse
	xs     []float64
	height float64
	input  []complex128 // the pulse's spectrum, times the step and the phase at From
	fft    *fourier.CmplxFFT
}

// NewTransform prepares a pulse for an expansion. If that is not Causal, the
// integral keeps to the real axis. A Transform is not for concurrent use.
func NewTransform(e *Expansion, p Pulse) (*Transform, error) {
	span := p.Until - p.From
	if !(p.Width > 0 && p.Center >= 0 && span > 0 && span <= MaxPulseSpan*p.Width) || math.IsInf(p.Center+p.Width, 0) {
		return nil, errors.New("a pulse needs a positive width, and a record no longer than 5000 widths")
	}
	// A short record gets a longer period, or the pulse's own flanks would wrap around.
	stretch := math.Exp2(max(0, math.Ceil(math.Log2(max(2*flank*p.Width, p.Until+support*p.Width)/span-1e-9))))
	if stretch > longestStretch {
		return nil, errors.New("the record is too short beside the pulse's width")
	}
	t := &Transform{pulse: p}
	step := math.Pi / (span * stretch)
	if e.Causal {
		t.height = min(max(leastDamping, 1-math.Log(e.options.Tolerance)/2), mostDamping) / (span * stretch)
	}
	// Half steps keep the frequencies off ω = 0.
	for k := math.Floor((p.Center - support/p.Width) / step); k*step < p.Center+support/p.Width; k++ {
		x := (k + 0.5) * step
		detuning := complex((x-p.Center)*p.Width, t.height*p.Width)
		t.xs = append(t.xs, x)
		t.input = append(t.input, complex(step*p.Width/math.Sqrt(2*math.Pi),
			0)*cmplx.Exp(-detuning*detuning/2-complex(0, (x-t.xs[0])*p.From)))
	}
	samples := fewestSamples
	for float64(samples) < max(float64(len(t.xs)), min(2*p.Center*span, mostCarrierSamples)) {
		samples *= 2
	}
	t.fft = fourier.NewCmplxFFT(2 * samples * int(stretch))
	for i := range samples + 1 {
		t.Times = append(t.Times, p.From+span*float64(i)/float64(samples))
	}
	return t, nil
}

// Of returns, at the Times, the output of a system whose frequency response is f.
func (t *Transform) Of(f func(omega complex128) complex128) []complex128 {
	values := make([]complex128, len(t.xs))
	for k, x := range t.xs {
		values[k] = f(complex(x, t.height))
	}
	return t.invert(values)
}

// Harmonic is one frequency of a pulse.
type Harmonic struct{ Omega, Amplitude complex128 }

// Harmonics returns those that are at least a share of the strongest. Within the record, a system whose frequency
// response is f gives out Σ Amplitude·f(Omega)·e^(−i·Omega·t).
func (t *Transform) Harmonics(share float64) (all []Harmonic) {
	least := share * cmplxs.Norm(t.input, math.Inf(1))
	for k, x := range t.xs {
		if cx.Abs(t.input[k]) >= least {
			all = append(all, Harmonic{complex(x, t.height), t.input[k] * cmplx.Rect(1, (x-t.xs[0])*t.pulse.From)})
		}
	}
	return all
}

// OfCurve is Of for a response that is quicker to find at all its ascending frequencies x + i·height at once.
func (t *Transform) OfCurve(f func(xs []float64, height float64) []complex128) []complex128 {
	return t.invert(f(t.xs, t.height))
}

func (t *Transform) invert(values []complex128) []complex128 {
	sequence := make([]complex128, t.fft.Len())
	for k, value := range values {
		sequence[k] = value * t.input[k]
	}
	t.fft.Coefficients(sequence, sequence)
	output := make([]complex128, len(t.Times))
	for i, time := range t.Times {
		output[i] = sequence[i] * cx.Exp(complex(t.height*time, -t.xs[0]*time))
	}
	return output
}

// Outgoing is Eq. 46, QCMT's outgoing wave: (S_bg + E) ∗ c_in + K ∗ a.
func (e *Expansion) Outgoing(ctx context.Context, t *Transform, el Element) ([]complex128, error) {
	return t.invert(e.newLine(ctx, el, t.xs, t.height).total()), ctx.Err()
}

// Ringing is Eq. 45: a mode's amplitude a(t), which obeys da/dt = −iω_m a + (D ∗ c_in)(t).
func (e *Expansion) Ringing(t *Transform, m *Mode, channel int) []complex128 {
	l := e.newLine(context.Background(), Element{}, t.xs, t.height)
	values := l.tabulate(func(omega complex128) complex128 {
		_, d := e.Couplings(m, omega)
		return d[channel]
	})
	for k, x := range t.xs {
		values[k] = m.amplitude(complex(x, t.height), values[k])
	}
	return t.invert(values)
}

// Kernels returns a mode's couplings D(t) and K(t), and the Born kernel E(t),
// each convolved with the pulse. In CMT (Eq. 43 and Eq. 44) the first two are multiples of the
// pulse itself, and the third is zero.
func (e *Expansion) Kernels(t *Transform, m *Mode, el Element) (d, k, born []complex128) {
	values := [3][]complex128{}
	for _, x := range t.xs {
		drive := e.drive(complex(x, t.height))
		out, in := drive.Couplings(m.wave, AtPole)
		for i, value := range [...]complex128{in[el.In], out[el.Out], el.Of(drive.Born())} {
			values[i] = append(values[i], value)
		}
	}
	return t.invert(values[0]), t.invert(values[1]), t.invert(values[2])
}
