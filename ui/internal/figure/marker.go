package figure

// Shape is a marker's glyph.
type Shape int

// The shapes.
const (
	NoShape Shape = iota
	Pole
	PickedPole
	OffPole
	WeakPole
	GhostPole
	Trail
	Gathering
	Continuum // a pole that only stands in for a branch cut
	Bound     // a bound state
	Anomaly   // a frequency at which a diffraction order opens
	ModelPole // of a conventional model
	Zero
	PickedZero
	ModelZero
)

// Marker is a point with a glyph, a label, or both.
type Marker struct {
	X, Y  float64
	Shape Shape
	Label string
	Short string // a label for where the other has no room
	Ink   Ink
	// Mode or Zero is the identity of what a click picks, or 0.
	Mode, Zero int
}

// Outline returns the lines of a shape that is not round, about 0 and of a radius near 1.
func (s Shape) Outline() [][]complex128 {
	diamond := func(r complex128) []complex128 { return []complex128{r, 1i * r, -r, -1i * r, r} }
	cross := [][]complex128{{-0.8 - 0.8i, 0.8 + 0.8i}, {-0.8 + 0.8i, 0.8 - 0.8i}}
	switch s {
	case Gathering:
		return append(cross, []complex128{-1, 1}, []complex128{-1i, 1i})
	case ModelPole:
		return cross
	case Continuum:
		return [][]complex128{{-1i, 0.4 - 0.4i, -0.4 + 0.4i, 1i}}
	case Bound:
		return [][]complex128{{-0.8 - 0.8i, 0.8 - 0.8i, 0.8 + 0.8i, -0.8 + 0.8i, -0.8 - 0.8i}}
	case Anomaly:
		return [][]complex128{{-0.8, 0.8}, {0, -1i}, {0, 1i}}
	case Zero:
		return [][]complex128{diamond(1.1)}
	case PickedZero:
		return [][]complex128{diamond(1.6), diamond(0.6), diamond(0.2)}
	case ModelZero:
		return [][]complex128{diamond(0.8), diamond(0.5), diamond(0.2)}
	}
	return nil
}
