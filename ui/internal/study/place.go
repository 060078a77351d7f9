package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"

	"qcmt/model"
	"qcmt/ui/internal/control"
)

// Movable is the numbers that may change to move a pole or a zero: the Marked ones, or else some of a Layer's.
type Movable struct {
	Marked []string
	Layer  int
}

// choices lists the sets of keys to try in turn. A named material is left alone. For a zero, a clear layer stays clear
// if it can.
func (m Movable) choices(s model.Scene, zero bool) ([][]string, error) {
	switch {
	case len(m.Marked) > 0:
		return [][]string{m.Marked}, nil
	case m.Layer >= len(s.Layers):
		return nil, control.ErrNoLayer
	}
	index, loss, size := control.IndexKey(s, m.Layer), control.LossKey(s, m.Layer), control.SizeKey(s, m.Layer)
	switch layer := s.Layers[m.Layer]; {
	case layer.Name != "":
		return [][]string{{size}}, nil
	case !zero:
		return [][]string{{index, size}}, nil
	case imag(layer.Constant) != 0:
		return [][]string{{loss, size}, {index, size}, {index, loss}}, nil
	}
	return [][]string{{index, size}, {loss, size}, {index, loss}}, nil
}

// Place moves a mode to a target.
func (s *Solution) Place(ctx context.Context, m Mode, by Movable, target complex128) (*model.Adjustment, error) {
	if real(target) <= 0 || imag(target)*imag(m.Omega) <= 0 && imag(target) != imag(m.Omega) {
		return nil, errors.New("a pole cannot be taken across an axis; keep it on its own side of each")
	}
	wanted := model.Target{Root: m.Pole, At: real(target)}
	if !m.Bound() {
		wanted.Q = real(target) / (2 * math.Abs(imag(target)))
	}
	return s.place(ctx, by, wanted)
}

// PlaceZero moves a zero to a target.
func (s *Solution) PlaceZero(ctx context.Context, z Zero, by Movable, target complex128) (*model.Adjustment, error) {
	wanted := model.Target{Zero: true, At: real(target), Height: imag(target)}
	wanted.Root.Omega = z.Omega
	return s.place(ctx, by, wanted)
}

// place accepts a result that falls short only if the numbers are too few to do better, and it is at the frequency.
func (s *Solution) place(ctx context.Context, by Movable, wanted model.Target) (*model.Adjustment, error) {
	const same = 1e-5 // of a frequency
	choices, err := by.choices(s.Scene, wanted.Zero)
	if err != nil {
		return nil, err
	}
	isAt := func(root complex128) bool { return math.Abs(real(root)-wanted.At) <= same*wanted.At }
	onlyAcross := math.Abs(real(wanted.Root.Omega)-wanted.At) <= 1e-9*wanted.At
	switch lone := len(choices[0]) == 1; {
	case lone && onlyAcross && by.Marked == nil:
		return nil, fmt.Errorf("%s is left as it is, and the %s alone only tunes the frequency; "+
			"X marks the numbers that may change", s.Scene.Layers[by.Layer].Name, s.Scene.Geometry.SizeKey)
	case lone && onlyAcross:
		wanted.At = 0
	}
	var first *model.Adjustment
	for _, keys := range choices {
		a, err := s.Scene.Design(ctx, keys, wanted)
		if err != nil {
			return nil, err
		}
		smooth := 0
		for _, n := range a.Numbers {
			if !n.Whole {
				smooth++
			}
		}
		nearest := smooth < 2 && (isAt(a.Root) || smooth == 0) && !a.Scene.Equal(s.Scene)
		if a.Reached || nearest {
			return a, nil
		}
		if first == nil {
			first = a
		}
	}
	return nil, errors.New(strings.Replace(first.Summary, "vary other", "X marks other", 1))
}

// Depth returns the half-width of the mode nearest to a frequency: the scale on which things happen there.
func (s *Solution) Depth(omega complex128) float64 {
	low, high := s.Scene.Range()
	depth, nearest := high-low, math.Inf(1)
	for _, m := range s.Window {
		if distance := cmplx.Abs(m.Omega - omega); distance < nearest {
			depth, nearest = math.Abs(imag(m.Omega)), distance
		}
	}
	return min(depth, high-low)
}
