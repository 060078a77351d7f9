package physics_test

import (
	"math"
	"math/cmplx"

	"qcmt/physics"
	"qcmt/physics/material"
	"qcmt/physics/sphere"
	"qcmt/physics/stack"
)

// Lengths are in µm, and frequencies in c/µm.
const (
	electronVolt = 2 * math.Pi / 1.239841984332
	red          = 2 * math.Pi / 0.633
	visibleLow   = 2 * math.Pi / 0.8
	visibleHigh  = 2 * math.Pi / 0.4
)

// fitted takes rows of strength, skew, resonance and damping.
func fitted(epsilon float64, rows [][4]float64) material.Material {
	m := material.Material{Epsilon: complex(epsilon, 0)}
	for _, row := range rows {
		m.Oscillators = append(m.Oscillators,
			material.Oscillator{Strength: row[0], Skew: row[1], Resonance: row[2], Damping: row[3]})
	}
	return m
}

// plainTerms takes rows of plasma frequency, resonance and damping in eV, with ε∞ = 1.
func plainTerms(rows [][3]float64) material.Material {
	m := material.Material{Epsilon: 1}
	for _, row := range rows {
		m.Oscillators = append(m.Oscillators, material.Oscillator{Plasma: row[0] * electronVolt,
			Resonance: row[1] * electronVolt, Damping: row[2] * electronVolt})
	}
	return m
}

// matter holds our fits from 0.4 to 1 µm, Malitson's Sellmeier formula for silica, and Rakić's gold.
var matter = map[string]material.Material{
	"Ag-Johnson": fitted(1.1, [][4]float64{
		{2121.238, 3.569123, 0.06283185, 9.934588e-06},
		{1169.014, 0.02585056, 25.05612, 2.505691e-05},
	}),
	"Ag-McPeak": fitted(4.58771, [][4]float64{
		{2281.252, 1.854954, 0.06283185, 0.1058495},
	}),
	"Al-McPeak": fitted(1.1, [][4]float64{
		{4172.347, -59.44977, 0.06283185, 1.490945},
		{482.0919, 60.36596, 7.448198, 2.452915},
	}),
	"Au-Johnson": fitted(2.374065, [][4]float64{
		{1853.306, 25.12805, 0.06283185, 5.396655e-05},
		{-17.53884, 2.060977, 12.49892, 2.15869},
		{251.4085, 48.9322, 12.73421, 8.66411},
	}),
	"Au-McPeak": fitted(1.625613, [][4]float64{
		{2095.161, 22.77396, 0.06711988, 4.897232e-05},
		{-13.96729, 4.34714, 12.79785, 2.343348},
		{453.3905, 80.54725, 13.33912, 11.48736},
	}),
	"GaAs-Papatryfonos": fitted(5.844815, [][4]float64{
		{-0.2140766, 0.2852031, 7.47022, 0.8790548},
		{-0.01927783, 4.838903, 9.398645, 5.788879},
		{203.8607, -0.6028698, 14.97538, 1.477789},
		{1195.895, -4.51966, 16.94639, 2.577055},
	}),
	"H2O-Hale": fitted(1.292934, [][4]float64{
		{0.1754968, 0, 4.23118, 0.002542554},
		{1857.742, 0, 62.83185, 6.283185e-05},
	}),
	"ITO-Minenkov": fitted(2.240633, [][4]float64{
		{97.88952, 0.20303, 0.06283185, 0.3879706},
		{1291.16, 7.729332, 28.27024, 3.649547},
	}),
	"Si-Green": fitted(2.925886, [][4]float64{
		{12.17365, -1.06361, 0.6283185, 1.5344},
		{2671.438, 36.02219, 18.43369, 1.746944},
		{452.7648, -1.671795, 18.84607, 19.93045},
	}),
	"Ti-Johnson": fitted(2.754344, [][4]float64{
		{19486.66, 0, 0, 15.97369},
		{-12692.68, 266.9881, 4.458563, 10.32473},
		{-5.092045, 6.920425, 5.879628, 0.2653865},
		{724.312, -273.9066, 7.948674, 8.483339},
	}),
	"TiN-Beliaev": fitted(1.1, [][4]float64{
		{1536.006, -5.902399, 0.06283185, 2.354864},
		{4654.031, 95.96763, 25.87674, 21.53995},
	}),
	"TiO2-Sarkar": fitted(2.476217, [][4]float64{
		{987.1862, 0, 24.03611, 2.403611e-05},
	}),
	"aSi-Pierce": fitted(1.358067, [][4]float64{
		{-126.1552, -54.94697, 5.560505, 8.876434},
		{-0.1623597, 0.01767912, 6.65401, 0.32596},
		{4967.409, 73.82716, 17.58655, 11.98051},
	}),
	"Sellmeier": plainTerms([][3]float64{
		{15.1230515373499, 18.1252052868021, 0}, {6.81247677891186, 10.6660964165951, 0},
		{0.118689371301211, 0.125285146432036, 0},
	}),
	"gold": plainTerms([][3]float64{
		{9.03 * math.Sqrt(0.760), 0, 0.053}, {9.03 * math.Sqrt(0.024), 0.415, 0.241},
		{9.03 * math.Sqrt(0.010), 0.830, 0.345}, {9.03 * math.Sqrt(0.071), 2.969, 0.870},
		{9.03 * math.Sqrt(0.601), 4.304, 2.494}, {9.03 * math.Sqrt(4.384), 13.32, 2.214},
	}),
	"plasma":  plainTerms([][3]float64{{9, 0, 0}}),
	"air":     material.Index(1),
	"glass":   material.Index(1.5),
	"nitride": material.Index(2),
	"silicon": material.Index(3.87 + 0.02i),
	"metal":   material.Index(0.2 + 3.4i),
}

// permittivity is the model written out again.
func permittivity(m material.Material, omega complex128) complex128 {
	eps := m.Epsilon
	for _, o := range m.Oscillators {
		eps += (complex(o.Plasma*o.Plasma+o.Strength, 0) - complex(0, o.Skew)*omega) /
			(complex(o.Resonance*o.Resonance, 0) - omega*omega - complex(0, o.Damping)*omega)
	}
	return eps
}

// airy returns S₁₁ and S₂₁ by Airy's recursion of Fresnel coefficients, with each layer's ε shifted by hand·g.
func airy(c stack.Config, omega complex128, hand float64) (r, t complex128) {
	sine := complex(c.Ambient*math.Sin(c.Angle*math.Pi/180), 0)
	wave := func(eps complex128) (q, y complex128) {
		q = cmplx.Sqrt(eps - sine*sine)
		if real(q)+imag(q) < 0 {
			q = -q
		}
		if c.Polarization == physics.TM {
			return q, eps / q
		}
		return q, q
	}
	_, substrate := wave(permittivity(*c.Behind, omega))
	behind, t := substrate, 1
	cross := func(y complex128) {
		face := (y - behind) / (y + behind)
		r, t, behind = (face+r)/(1+face*r), t*(1+face)/(1+face*r), y
	}
	for j := len(c.Layers) - 1; j >= 0; j-- {
		layer := c.Layers[j]
		q, y := wave(permittivity(layer.Material, omega) + complex(hand*layer.Gyration, 0))
		cross(y)
		phase := cmplx.Exp(complex(0, layer.Thickness) * omega * q)
		r, t = r*phase*phase, t*phase
	}
	_, ambient := wave(complex(c.Ambient*c.Ambient, 0))
	cross(ambient)
	return r, t * cmplx.Sqrt(substrate/ambient) * complex(math.Sqrt(max(real(substrate), 0)/cmplx.Abs(substrate)), 0)
}

// marchedS returns a sphere's S. It integrates u″ = (Λ/r² − εω²)u in ln r by Runge and Kutta's rule.
func marchedS(c sphere.Config, omega float64) complex128 {
	const steps, startShare = 4000, 1e-3
	l := float64(c.Order)
	r := startShare * c.Layers[0].Radius
	size := complex(omega*omega*r*r/(2*l+3), 0) * permittivity(c.Layers[0].Material, complex(omega, 0))
	u, v := 1-size/2, complex(l+1, 0)*(1-size/2)-size // v is r u′.
	for j, layer := range c.Layers {
		eps := permittivity(layer.Material, complex(omega, 0))
		slope := func(r float64, u, v complex128) (complex128, complex128) {
			return v, v + (complex(l*(l+1), 0)-complex(omega*omega*r*r, 0)*eps)*u
		}
		step := math.Log(layer.Radius/r) / steps
		for h, half := complex(step, 0), math.Exp(step/2); r < layer.Radius/half; r *= half * half {
			u1, v1 := slope(r, u, v)
			u2, v2 := slope(r*half, u+h/2*u1, v+h/2*v1)
			u3, v3 := slope(r*half, u+h/2*u2, v+h/2*v2)
			u4, v4 := slope(r*half*half, u+h*u3, v+h*v3)
			u, v = u+h/6*(u1+2*u2+2*u3+u4), v+h/6*(v1+2*v2+2*v3+v4)
		}
		next := complex(c.Ambient*c.Ambient, 0)
		if j+1 < len(c.Layers) {
			next = permittivity(c.Layers[j+1].Material, complex(omega, 0))
		}
		if c.Polarization == physics.TM {
			v *= next / eps
		}
	}
	x := complex(c.Ambient*omega*r, 0)
	below, xi := cmplx.Exp(1i*x), -1i*cmplx.Exp(1i*x)
	for n := range c.Order {
		below, xi = xi, complex(float64(2*n+1), 0)/x*xi-below
	}
	xiSlope := x*below - complex(l, 0)*xi
	return -(u*cmplx.Conj(xiSlope) - v*cmplx.Conj(xi)) / (u*xiSlope - v*xi)
}
