package physics_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcmt/physics"
)

func degrees(radians float64) string { return fmt.Sprint("angle=", radians*180/math.Pi) }

func TestSpecialBodies(t *testing.T) {
	const sandwich = `window = [0.1, 3]
layer = [{thickness = 0.3, index = 1}, {thickness = 0.5, index = 3},
  {thickness = 0.2, index = 3}, {thickness = 0.4, index = 1.5}]
substrate = 1.5`
	for name, c := range map[string]struct {
		solved
		want physics.Basis
	}{
		"sphere of the ambient":    {solve(t, open(t, "sphere", "index=1.33", "ambient=1.33")), physics.Transparent},
		"slab of the ambient":      {solve(t, open(t, "slab", "index=1", "element=S21")), physics.Transparent},
		"coating of the substrate": {solve(t, open(t, "coating", "index=2.25")), physics.Transparent},
		"matched outer films":      {solve(t, parse(t, sandwich)), physics.Complete},
		"matched shell":            {solve(t, open(t, "core-shell", "layer.2.index=1.33")), physics.Complete},
		"hollow shell":             {solve(t, open(t, "core-shell", "layer.1.index=1.33")), physics.Complete},
		"faint sphere":             {solve(t, open(t, "sphere", "index=1.001")), physics.Complete},
		"bubble":                   {solve(t, open(t, "sphere", "index=1", "ambient=1.5")), physics.Complete},
		"low-index shell": {solve(t, parse(t, "order = 13\nwindow = [2.6, 9.65]\nlayer = [{radius = 0.76, "+
			"index = 1.86}, {radius = 1.6, index = '0.1+0.005i'}]")), physics.Complete},
		"thin metal film": {solve(t, parse(t,
			"window = ['400 nm', '1000 nm']\nlayer = [{thickness = '14.832 nm', material = 'Al'}]")), physics.Complete},
		"aluminium quadrupole": {solve(t, open(t, "gold-sphere", "material=Al", "order=2", "polarization=TE")),
			physics.Complete},
		"aluminium dipole": {solve(t,
			open(t, "gold-sphere", "material=Al", "radius=60nm", "polarization=TE")), physics.Complete},
		"small gold octupole": {solve(t, open(t, "gold-sphere", "radius=25nm", "order=3")), physics.Complete},
		"order 200": {solve(t, open(t, "sphere", "order=200", "index=1.5", "window=130,150")),
			physics.Complete},
		"gain": {solve(t, open(t, "sphere", "index=3-0.1i")), physics.Complete},
		"near Brewster": {solve(t, open(t, "slab", "index=2", "polarization=TM", "angle=63")),
			physics.Complete},
		"Brewster": {solve(t, open(t, "slab", "index=2", "polarization=TM", degrees(math.Atan(2)))),
			physics.Brewster},
		"critical layer": {solve(t, open(t, "slab", "index=1", "ambient=2", "angle=30")), physics.Critical},
		"critical substrate, TE": {solve(t, open(t, "slab", "index=3", "ambient=2", "substrate=1", "angle=30")),
			physics.Complete},
		"critical substrate, TM": {solve(t,
			open(t, "slab", "index=3", "ambient=2", "substrate=1", "angle=30", "polarization=p")), physics.Complete},
	} {
		if c.Basis != c.want || !c.Verified || c.Converged != c.Usable() {
			t.Errorf("%s: basis %d (want %d), verified %v, converged %v", name, c.Basis, c.want, c.Verified,
				c.Converged)
		}
		if c.Usable() {
			below(t, name+": error", c.qcmtError(60), 3*c.Tolerance)
		}
		if c.want != physics.Complete && len(c.Modes()) > 0 {
			t.Errorf("%s: %d modes, want none", name, len(c.Modes()))
		}
		if name != "gain" {
			below(t, name+": the exact power out", c.worst(60, func(omega complex128) float64 {
				return real(power(c.body.Exact(omega), 0, 0))
			}), 1+1e-12)
		}
	}
}

// As the damping rises, a plasmon and its mirror image meet on the imaginary axis.
func TestPolesPassThroughACollision(t *testing.T) {
	at := func(damping float64) solved {
		return solve(t, open(t, "drude-sphere", "radius=0.1", fmt.Sprint("damping=", damping)))
	}
	low, high := 2.0, 2.6
	for range 22 {
		s := at((low + high) / 2)
		if !s.Verified || !s.Converged {
			t.Errorf("at damping %g: verified %v, converged %v", (low+high)/2, s.Verified, s.Converged)
		}
		below(t, "error", s.qcmtError(20), 3*s.Tolerance)
		ringing := false
		for _, m := range s.Modes() {
			ringing = ringing || real(m.Omega) > 0 && cmplx.Abs(m.Omega) < 1.5
		}
		if ringing {
			low = (low + high) / 2
		} else {
			high = (low + high) / 2
		}
	}
	if where, ok := at(low).Collision(); !ok || math.Abs(real(where)) > 1e-9 {
		t.Errorf("at damping %g: collision %v, %v", low, where, ok)
	}
	if _, ok := at(1).Collision(); ok {
		t.Error("a collision is reported far from it")
	}
}

// The fields (Ex, Ey, Hx, Hy) obey ψ′ = iωAψ. The complex matrix exponential is taken in its real form.
func TestFaradayFilmAgainstTheFourByFourTransferMatrix(t *testing.T) {
	s := solve(t, open(t, "faraday"))
	const eps, g = 16, 1.5
	system := [4][4]complex128{{0, 0, 0, 1}, {0, 0, -1, 0}, {1i * g, -eps, 0, 0}, {eps, 1i * g, 0, 0}}
	for _, omega := range s.frequencies(12) {
		generator := mat.NewDense(8, 8, nil)
		for i := range 4 {
			for j := range 4 {
				z := complex(0, omega) * system[i][j]
				generator.Set(i, j, real(z))
				generator.Set(i+4, j+4, real(z))
				generator.Set(i, j+4, -imag(z))
				generator.Set(i+4, j, imag(z))
			}
		}
		var transfer mat.Dense
		transfer.Exp(generator)
		mismatch := func(m physics.Matrix) (worst float64) {
			for in := range 4 {
				var c physics.Vector
				c[in] = 1
				front := [4]complex128{c[0] + m[0][in], c[2] + m[2][in], m[2][in] - c[2], c[0] - m[0][in]}
				back := [4]complex128{c[1] + m[1][in], c[3] + m[3][in], c[3] - m[3][in], m[1][in] - c[1]}
				for i, miss := range back {
					for j := range front {
						miss -= complex(transfer.At(i, j), transfer.At(i+4, j)) * front[j]
					}
					worst = max(worst, cmplx.Abs(miss))
				}
			}
			return worst
		}
		exact, qcmt := s.body.Exact(complex(omega, 0)), s.Scatter(complex(omega, 0))
		below(t, "exact S's mismatch at the far face", mismatch(exact), 1e-11)
		below(t, "QCMT's error", distance(qcmt, exact), 3*s.Tolerance)
		near(t, "S14 + S41", qcmt[0][3]+qcmt[3][0], 0, 1e-9)
	}
	about(t, "defect of K = D", s.Validity(s.Window()[0], s.Element).Reciprocity, math.Sqrt2, 1e-9)
}

func TestFollowKeepsEachSlabMode(t *testing.T) {
	from, to := open(t, "slab"), open(t, "slab", "index=2.5", "thickness=1.7")
	var poles []physics.Pole
	for _, m := range solve(t, from).Window() {
		poles = append(poles, m.Pole)
	}
	path, _ := from.Path(to)
	for i, p := range physics.Follow(t.Context(), path, poles) {
		near(t, "pole", p.Omega, complex(float64(i+1)*math.Pi, math.Log(1.5/3.5))/(2.5*1.7), 1e-10)
	}
}

func TestExpandRefusesAndStops(t *testing.T) {
	body := solve(t, open(t, "slab")).body
	for _, o := range []physics.Options{{}, {Low: 2, High: 1}, {High: 1, Modes: physics.MaxModes + 1},
		{High: math.NaN()}} {
		if _, err := physics.Expand(t.Context(), body, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := physics.Expand(ctx, body, physics.Options{High: 100}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	if e, _ := physics.Expand(t.Context(), body, physics.Options{High: 1e4}); !e.Unreachable || e.Usable() {
		t.Error("a window beyond MaxModes should be unreachable")
	}
}
