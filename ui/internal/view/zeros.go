package view

import (
	"context"
	"fmt"
	"math"

	"qcmt/internal/display"
	"qcmt/physics"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// SolveZeros returns the zeros of the latest solution, with the identities of those before.
func (s *Builder) SolveZeros(ctx context.Context, keep study.ID) (*study.Zeros, error) {
	zeros, err := s.solution.ZerosAfter(ctx, s.zeros, keep)
	if err == nil {
		s.zeros = zeros
	}
	return zeros, err
}

func (d *drawing) findZeros() (err error) {
	if !d.State.ShowsZeros() {
		d.zeros = nil // Their trails would leap.
		return nil
	}
	d.Zeros, err = d.SolveZeros(d.ctx, d.State.Zero)
	if err == nil {
		d.tell(d.Zeros.Notices...)
	}
	return err
}

// markAt returns a marker at a complex frequency.
func (r Ruler) markAt(omega complex128, shape figure.Shape, ink figure.Ink) figure.Marker {
	return figure.Marker{X: r.X(real(omega)), Y: imag(r.Pole(omega)), Shape: shape, Ink: ink}
}

// zeroMarkers returns the true zeros over their trails, and the picked one apart.
func (d *drawing) zeroMarkers() (markers, picked []figure.Marker) {
	var zeros []figure.Marker
	for _, z := range d.Zeros.List {
		for _, omega := range z.Trail {
			markers = append(markers, d.ruler.markAt(omega, figure.Trail, figure.Dim))
		}
		marker := d.ruler.markAt(z.Omega, figure.Zero, figure.Plain)
		marker.Zero = int(z.ID)
		if z.ID == d.State.Zero {
			marker.Shape, marker.Ink = figure.PickedZero, figure.Accent
			picked = append(picked, marker)
		} else {
			zeros = append(zeros, marker)
		}
	}
	return append(markers, zeros...), picked
}

// modelMarkers returns a conventional model's own roots in the window, and their legend. For the other models it gives
// what each of the two gets wrong: CMT₁'s zeros, and CMT₂'s poles.
func (d *drawing) modelMarkers(which display.Model, c *study.Curves) (markers, legend []figure.Marker) {
	var third *physics.Textbook
	if which == display.CMT3 {
		third = c.Textbook
	}
	// It never fails.
	roots, _ := d.roots.get(d.Solution, fmt.Sprint(d.State.Switches, d.Zeros != nil, which),
		func() (*study.Roots, error) {
			return d.Solution.Roots(d.State.Switches, d.Zeros != nil, third), nil
		})
	if roots.TooMany {
		d.note("The window has too many modes to find CMT's own poles and zeros; narrow it.")
	}
	low, high := d.scene.Range()
	add := func(of display.Model, noun string, shape figure.Shape, omegas []complex128) {
		before := len(markers)
		for _, omega := range omegas {
			if real(omega) >= low && real(omega) <= high && math.Abs(imag(omega)) <= high-low {
				markers = append(markers, d.ruler.markAt(omega, shape, modelInks[of]))
			}
		}
		if len(markers) > before {
			legend = append(legend, figure.Marker{Shape: shape, Ink: modelInks[of], Label: of.String() + noun})
		}
	}
	if which == display.CMT3 {
		add(which, " zero", figure.ModelZero, roots.ThirdZeros)
		return markers, legend
	}
	if which != display.CMT2 {
		add(display.CMT1, " zero", figure.ModelZero, roots.FirstZeros)
	}
	if which != display.CMT1 {
		add(display.CMT2, " pole", figure.ModelPole, roots.SecondPoles)
	}
	if which == display.CMT2 {
		add(display.CMT2, " zero", figure.ModelZero, roots.SecondZeros)
	}
	return markers, legend
}
