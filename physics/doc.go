// Package physics is quasinormal coupled mode theory (QCMT), after H. Zhang and
// O. D. Miller, arXiv:2010.08650, written once against the [Body] interface.
// The packages stack, sphere and cylinder supply the bodies. A layered body's modes are an endless
// series, which is cut off. A [Source] brings a finite set. The equations do not know which.
//
// [Expand] finds a body's modes. The [Expansion] that it returns gives the
// scattering matrix, its split into resonant and background parts, fields,
// pulses, and the conventional models CMT₁ and CMT₂.
//
// Conventions: c = ε₀ = μ₀ = 1; the time factor is e^(−iωt), so decaying poles
// have Im ω < 0; overlap integrals are unconjugated; channels count from 0.
package physics
