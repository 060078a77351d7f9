package physics_test

import (
	"math"
	"math/cmplx"
	"testing"

	"qcmt/physics"
)

func transform(t *testing.T, s solved, p physics.Pulse) (*physics.Transform, []complex128) {
	t.Helper()
	tr, err := physics.NewTransform(s.Expansion, p)
	if err != nil {
		t.Fatal(err)
	}
	out, err := s.Outgoing(t.Context(), tr, s.Element)
	if err != nil {
		t.Fatal(err)
	}
	return tr, out
}

func TestSlabPulseEqualsTheEchoSeries(t *testing.T) {
	p := physics.Pulse{Center: 1, Width: 4, From: -30, Until: 150}
	for tolerance, limit := range map[string]float64{"1e-4": 1e-4, "1e-7": 1e-6} {
		tr, out := transform(t, solve(t, open(t, "slab", "tolerance="+tolerance)), p)
		for i, time := range tr.Times {
			const n, rho = 9.0, -0.8
			echoes := rho * p.At(time)
			for k := 1.0; k < 20; k++ {
				echoes -= complex((1-rho*rho)*math.Pow(rho, 2*k-1), 0) * p.At(time-2*n*k)
			}
			near(t, "outgoing wave", out[i], echoes, limit)
		}
	}
}

func TestAmplitudeObeysItsDifferentialEquation(t *testing.T) {
	s := solve(t, open(t, "sphere"))
	m := s.Window()[0]
	tr, _ := transform(t, s, physics.Pulse{Center: 1, Width: 3, From: -15, Until: 30})
	a := s.Ringing(tr, m, 0)
	drive, _, _ := s.Kernels(tr, m, s.Element)
	step := complex(tr.Times[1]-tr.Times[0], 0)
	for i := 2; i < len(a)-2; i++ {
		slope := (8*(a[i+1]-a[i-1]) - a[i+2] + a[i-2]) / (12 * step)
		near(t, "da/dt", slope, -1i*m.Omega*a[i]+drive[i], 1e-4)
	}
}

func TestLongLivedModeDoesNotWrapAround(t *testing.T) {
	s := solve(t, open(t, "sphere", "polarization=TE", "order=7", "window=2,3"))
	m := s.Window()[0]
	if m.Q() < 1e6 {
		t.Fatalf("Q = %g", m.Q())
	}
	p := physics.Pulse{Center: real(m.Omega), Width: 10, From: -120, Until: 400}
	tr, out := transform(t, s, p)
	a := s.Ringing(tr, m, 0)
	// A pulse far shorter than the lifetime leaves D·∫c_in e^(iω_m t) dt in the mode.
	left := cmplx.Abs(m.D[0]) * math.Sqrt(2*math.Pi) * p.Width
	about(t, "amplitude at the end", cmplx.Abs(a[len(a)-1]), left, 1e-3)
	for i := 0; tr.Times[i] < -7*p.Width; i++ {
		below(t, "amplitude before the pulse", cmplx.Abs(a[i])/left, 1e-4)
		below(t, "output before the pulse", cmplx.Abs(out[i]), 1e-6)
	}
}
