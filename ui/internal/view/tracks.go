package view

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"qcmt/internal/cx"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/study"
)

// tracks draws each pole's path, in the colour of the present pole that lies on it, and the zeros' paths.
func (d *drawing) tracks() *figure.Panel {
	poles, deep := d.paths(func(s study.Stop) []study.Tracked { return s.Poles }, figure.Solid, figure.ModelPole)
	zeros, high := d.paths(func(s study.Stop) []study.Tracked { return s.Zeros }, figure.Dotted, figure.Zero)
	d.colourTracks(poles)
	p := d.poleMap()
	p.ID, p.Title, p.Height, p.Spare = "tracks", figure.Titled("Tracks of the poles"), 1, 1
	p.Empty, p.Aside = "", p.Y.Label
	p.Markers = slices.DeleteFunc(p.Markers, func(m figure.Marker) bool { return m.Shape == figure.Trail })
	setDepths(p, d.depthAxis(slices.Concat(deep, high, p.Markers)))
	for _, paths := range []map[study.ID]*figure.Series{zeros, poles} {
		for _, track := range slices.Sorted(maps.Keys(paths)) {
			p.Series = append(p.Series, *paths[track])
		}
	}
	slices.SortStableFunc(p.Series, func(a, b figure.Series) int { return cmp.Compare(a.Ink, b.Ink) })
	return p
}

// paths returns a line for each track, and markers of a shape wherever the axis must reach.
func (d *drawing) paths(
	of func(study.Stop) []study.Tracked, stroke figure.Stroke, shape figure.Shape,
) (paths map[study.ID]*figure.Series, reach []figure.Marker) {
	const strong = 0.1
	paths = map[study.ID]*figure.Series{}
	lastStop := map[study.ID]int{}
	for i, stop := range d.sweep.Stops {
		for _, root := range of(stop) {
			s, at := paths[root.Track], d.ruler.markAt(root.Omega, shape, figure.Plain)
			if s == nil {
				s = &figure.Series{Ink: figure.Dim, Stroke: stroke}
				paths[root.Track] = s
			} else if lastStop[root.Track] < i-1 {
				s.X, s.Y = append(s.X, math.NaN()), append(s.Y, math.NaN())
			}
			s.X, s.Y, lastStop[root.Track] = append(s.X, at.X), append(s.Y, at.Y), i
			if root.Strength > strong {
				reach = append(reach, at)
			}
		}
	}
	return paths, reach
}

func (d *drawing) colourTracks(paths map[study.ID]*figure.Series) {
	for _, m := range d.prominentModes() {
		if track, found := d.trackOf(m); found {
			paths[track].Ink = Ink(m)
		}
	}
}

// trackOf returns the track that a present mode lies on, once the sweep has come so far.
func (d *drawing) trackOf(m study.Mode) (study.ID, bool) {
	knob, _ := d.State.Swept()
	nearest, _ := slices.BinarySearch(d.sweep.Values, knob.Value.Value)
	nearest = min(nearest, len(d.sweep.Values)-1)
	if m.ID == 0 || nearest >= len(d.sweep.Stops) || len(d.sweep.Stops[nearest].Poles) == 0 {
		return 0, false
	}
	return slices.MinFunc(d.sweep.Stops[nearest].Poles, func(a, b study.Tracked) int {
		return cmp.Compare(cx.Abs2(a.Omega-m.Omega), cx.Abs2(b.Omega-m.Omega))
	}).Track, true
}
