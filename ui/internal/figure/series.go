package figure

import (
	"iter"
	"math"
	"slices"
)

// Stroke is how a series is drawn. Two lines in one place cannot both be read, but an area and a line can.
type Stroke int

// The strokes, from the back to the front.
const (
	Solid      Stroke = iota
	Dashed            // whole in block characters, where dashes would read as fragments
	Dotted            // a guide
	Area              // filled from zero: a term of a sum
	Silhouette        // filled down to the bottom: the truth, whose edge a good model traces
	Strip             // a mark along the bottom edge, wherever Y is finite
	Bars
	Band   // the whole height, wherever Y is finite: a layer of the body
	Points // measurements, which are not joined
)

// IsLine reports whether a stroke is a line.
func (s Stroke) IsLine() bool { return s <= Dotted }

// IsFilled reports whether a stroke is an area. Without colour it is a line, or dots.
func (s Stroke) IsFilled() bool { return s == Area || s == Silhouette }

// Series is a curve. A point that is not finite breaks it.
type Series struct {
	Name   string // in the title or the legend, if not empty
	X, Y   []float64
	Ink    Ink
	Stroke Stroke
	Mode   int  // the identity of the mode that it belongs to, or 0
	Main   bool // it is what a ghost keeps
	Hidden bool // it is only in the legend
	Heavy  bool // it is drawn thicker
}

// Runs yields each unbroken stretch of a series.
func (s Series) Runs() iter.Seq2[[]float64, []float64] {
	return func(yield func(xs, ys []float64) bool) {
		for start, end := 0, 0; start < len(s.Y); start = end + 1 {
			for end = start; end < len(s.Y) && Finite(s.X[end]+s.Y[end]); {
				end++
			}
			if end > start && !yield(s.X[start:end], s.Y[start:end]) {
				return
			}
		}
	}
}

// PointSize scales the dots of Points: from 1 in a crowd to 2 where there are few.
func (s Series) PointSize() float64 { return min(max(math.Sqrt(400/float64(len(s.X)+1)), 1), 2) }

// Base returns the fraction of an axis from which a filled series rises.
func (s Series) Base(y Axis) float64 {
	if s.Stroke == Silhouette || y.Log {
		return 0
	}
	return min(max(y.Fraction(0), 0), 1)
}

// Layered returns the series that are drawn, in the order in which they are painted: areas under lines.
func (p *Panel) Layered() []Series {
	depth := [...]int{Band: 4, Silhouette: 3, Area: 2, Strip: 1, Bars: 1, Points: 1}
	shown := slices.DeleteFunc(slices.Clone(p.Series), func(s Series) bool { return s.Hidden })
	slices.SortStableFunc(shown, func(a, b Series) int { return depth[b.Stroke] - depth[a.Stroke] })
	return shown
}

// Has reports whether a panel has a series of some stroke.
func (p *Panel) Has(stroke Stroke) bool {
	return slices.ContainsFunc(p.Series, func(s Series) bool { return s.Stroke == stroke })
}

// Entry is a piece of a panel's heading, with the series that it names, if any.
type Entry struct {
	Span
	Series *Series
	// Keyed says that the series is not in the title, and so needs a sample of its stroke.
	Keyed bool
}

// Heading returns the title, and then the legend of the series that the title does not name.
// A span of the title that is a series' name takes that series' colour.
func (p *Panel) Heading() (entries []Entry) {
	named := make([]bool, len(p.Series))
	entry := func(i int) Entry {
		s := &p.Series[i]
		named[i] = true
		if s.Hidden {
			return Entry{Span: Span{Text: s.Name, Ink: Faint}, Series: s}
		}
		return Entry{Span: Span{Text: s.Name, Ink: s.Ink, Strong: s.Ink != Faint}, Series: s}
	}
	for _, span := range p.Title {
		if i := slices.IndexFunc(p.Series, func(s Series) bool { return s.Name == span.Text }); i >= 0 {
			entries = append(entries, entry(i))
		} else {
			entries = append(entries, Entry{Span: span})
		}
	}
	for i, s := range p.Series {
		if s.Name != "" && !named[i] {
			keyed := entry(i)
			keyed.Keyed = true
			entries = append(entries, keyed)
		}
	}
	return entries
}
