package stack

import (
	"math/cmplx"

	"qcmt/internal/cx"
	"qcmt/physics"
)

// Flux returns the exact power that crosses each of some ascending positions in the stack towards the substrate,
// Re(E H*)/2, for unit power in by a channel. What it falls by across a layer is absorbed there.
// It is nil for a body that New did not make.
func Flux(body physics.Scatterer, omega float64, channel int, positions []float64) []float64 {
	flux := make([]float64, len(positions))
	switch body := body.(type) {
	case *scalar:
		body.addFlux(flux, 1, complex(omega, 0), channel, positions)
	case *gyrotropic:
		for hand, s := range body {
			s.addFlux(flux, cx.Abs2(share(hand, channel)), complex(omega, 0), channel%2, positions)
		}
	default:
		return nil
	}
	return flux
}

func (s *scalar) addFlux(flux []float64, weight float64, omega complex128, channel int, positions []float64) {
	if channel >= s.inputs || len(s.all) == 0 {
		return
	}
	substrate := s.substrateAt(omega)
	states := s.driven(omega, channel, &substrate)
	var scratch medium
	j := 0
	for i, x := range positions {
		for j+1 < len(s.all) && x > s.all[j].start+s.all[j].thickness {
			j++
		}
		// The field is carried from the face that is farther from the source, since it grows towards the source.
		f := &s.all[j]
		from, face := states[j+1], f.start+f.thickness
		if channel == 1 {
			from, face = states[j], f.start
		}
		at := s.in(f, omega, &scratch).advance(from, omega, x-face).Times(1, 0)
		flux[i] += weight * real(at.U*cmplx.Conj(at.V)) / 2
	}
}
