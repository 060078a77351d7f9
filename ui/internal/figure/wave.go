package figure

import (
	"image"
	"math"
	"sync/atomic"
)

// A Wave's colours run from a trough through nothing to a crest, over each of some grounds.
const (
	swing       = 12 // the steps from nothing to a crest
	waveInks    = 2*swing + 1
	WaveGrounds = 3 // outside the body, and two shades for its layers
	firstWave   = firstGlass + 2*glasses
)

// Site is where a point of a picture takes its value from.
type Site struct {
	Sample int32 // −1 for none
	Factor float32
	Ground uint8
}

// Scenery places a field's samples in a picture of square pixels. It may be shared by all the frames of a motion.
type Scenery struct {
	// Width and Height are the least that the picture must show, about its middle.
	Width, Height float64
	// At returns the site of a point, measured from the middle, with y upward.
	At func(x, y float64) Site

	latest [2]atomic.Pointer[sites] // for text, and for the pixels over it
}

type sites struct {
	size image.Point
	all  []Site
}

func (s *Scenery) sites(size image.Point) []Site {
	const textRows = 400
	slot := &s.latest[min(size.Y/textRows, 1)]
	if known := slot.Load(); known != nil && known.size == size {
		return known.all
	}
	pixel := max(s.Width/float64(size.X), s.Height/float64(size.Y))
	all := make([]Site, 0, size.X*size.Y)
	for y := range size.Y {
		for x := range size.X {
			all = append(all, s.At((float64(x)+0.5-float64(size.X)/2)*pixel, (float64(size.Y)/2-float64(y)-0.5)*pixel))
		}
	}
	slot.Store(&sites{size, all})
	return all
}

// Wave is a Map of a real field at one moment, over the body.
type Wave struct {
	*Scenery
	// Values are from −1 to 1.
	Values []float64
}

// InkAt implements Map. It shows the square root of the field, so that a weak wave is seen beside a strong one.
func (w *Wave) InkAt(pixel, size image.Point) Ink {
	site := w.sites(size)[pixel.Y*size.X+pixel.X]
	if site.Sample < 0 {
		return Plain
	}
	value := w.Values[site.Sample] * float64(site.Factor)
	level := math.Copysign(math.Round(swing*math.Sqrt(min(math.Abs(value), 1))), value)
	if !Finite(level) {
		return Plain
	}
	return firstWave + Ink(site.Ground)*waveInks + Ink(swing+level)
}

// Across implements Map. A Wave has no axes.
func (w *Wave) Across(_, _ Axis) Map { return w }

// Key implements Map.
func (w *Wave) Key(count int) (inks []Ink, low, high string) {
	for i := range count {
		inks = append(inks, firstWave+Ink(i*2*swing/(count-1)))
	}
	return inks, "-", "+"
}

// Pixels implements Map.
func (w *Wave) Pixels() image.Point { return image.Pt(720, 400) }

// InWave returns a Wave's ink as a value from −1 to 1, and its ground.
func (i Ink) InWave() (value float64, ground int, is bool) {
	if i < firstWave || i >= firstWave+WaveGrounds*waveInks {
		return 0, 0, false
	}
	return float64(int(i-firstWave)%waveInks-swing) / swing, int(i-firstWave) / waveInks, true
}
