package model

import (
	"fmt"
	"iter"

	"qcmt/internal/text"
)

// mostFilms bounds the layers of a stack, with every repeat counted.
const mostFilms = 256

// times and span are Repeat and Period, with their defaults.
func (l *Layer) times() int { return max(l.Repeat, 1) }
func (l *Layer) span() int  { return max(l.Period, 1) }

func (l *Layer) startsGroup() bool { return l.Repeat > 1 || l.Period > 1 }

// Sequence returns, for each layer of the body in turn, its place in Layers. A group occurs as often as it repeats.
func (s Scene) Sequence() (places []int) {
	for i := range s.physical() {
		places = append(places, i)
	}
	return places
}

// physical yields the body's layers in turn, each with its place in Layers. It holds for unchecked scenes too.
func (s *Scene) physical() iter.Seq2[int, *Layer] {
	return func(yield func(int, *Layer) bool) {
		for first := 0; first < len(s.Layers); {
			span := min(s.Layers[first].span(), len(s.Layers)-first)
			for n := range span * min(s.Layers[first].times(), mostFilms+1) {
				if !yield(first+n%span, &s.Layers[first+n%span]) {
					return
				}
			}
			first += span
		}
	}
}

// Group returns the place in Layers of the layer whose Repeat and Period govern this one. It is often the same.
func (s Scene) Group(layer int) (first int) {
	for first < layer && first+s.Layers[first].span() <= layer {
		first += s.Layers[first].span()
	}
	return first
}

// writeOut replaces each group by its repeats.
func (s *Scene) writeOut() {
	var layers []Layer
	for _, layer := range s.physical() {
		layers = append(layers, *layer)
		layers[len(layers)-1].Repeat, layers[len(layers)-1].Period = 0, 0
	}
	s.Layers = layers
	s.Layers = s.clone().Layers
}

func (s *Scene) checkGroups() error {
	total := 0
	for i := range s.Layers {
		layer, key := &s.Layers[i], "repeat"
		if layer.Repeat == 0 {
			key = "period"
		}
		if err := s.checkGroup(i); err != nil {
			return place{layerAt: i}.beside(key).blame(err)
		}
		total += s.Layers[s.Group(i)].times()
	}
	if total <= s.Geometry.rules.maxLayers {
		return nil
	}
	most := 0
	for i := range s.Layers {
		if s.Layers[i].Repeat > s.Layers[most].Repeat {
			most = i
		}
	}
	return place{layerAt: most}.beside("repeat").blame(fmt.Errorf(
		"it makes %d layers in all; allowed: up to %d in a %s", total, s.Geometry.rules.maxLayers, s.Geometry.Name))
}

func (s *Scene) checkGroup(i int) error {
	switch layer := &s.Layers[i]; {
	case min(layer.Repeat, layer.Period) < 0 || max(layer.Repeat, layer.Period) > mostFilms:
		return fmt.Errorf("repeat and period must be whole numbers from 1 to %d", mostFilms)
	case !layer.startsGroup():
		return nil
	case !s.Geometry.Has("repeat"):
		return fmt.Errorf("only a %s's layers repeat, since a shell is given by its outer radius, "+
			"which cannot occur twice; write each shell out", owners(findKey("repeat")))
	case s.Group(i) != i:
		return s.withinGroup(i)
	case layer.span() > len(s.Layers)-i:
		return fmt.Errorf("a period of %d runs past the last layer; allowed here: up to %d, or add %s", layer.Period,
			len(s.Layers)-i, text.Count(layer.span()-len(s.Layers)+i, "layer"))
	}
	return nil
}

func (s *Scene) withinGroup(i int) error {
	return fmt.Errorf("this layer lies in the group that layer %d starts, and groups cannot overlap or nest; "+
		"change layer.%[1]d.repeat or layer.%[1]d.period", s.Group(i)+1)
}

// groupCount is a repeat or a period. As a Number, only a group's first layer has one.
func groupCount(of func(*Layer) *int) value {
	f := fieldAt(func(p place) *int { return of(p.layer()) })
	f.get = func(p place) int { return max(*of(p.layer()), 1) }
	v := count(f, 1, fixed(limits{1, mostFilms}))
	number, set := v.number, v.set
	v.set = func(p place, word string) error {
		err := set(p, word)
		if err != nil && p.key.name == "period" {
			return fmt.Errorf("%w. %s", err, notThePitch)
		}
		return err
	}
	v.check, v.reset = nil, nil // checkGroups and writeOut take whole groups.
	v.number = func(p place) (Number, error) {
		if p.Group(p.layerAt) != p.layerAt {
			return Number{}, p.blame(p.withinGroup(p.layerAt))
		}
		return number(p)
	}
	return v
}

// dropOnes writes a repeat or a period of 1 as 0, so that equal scenes are Equal.
func (s *Scene) dropOnes() {
	for i := range s.Layers {
		for _, count := range []*int{&s.Layers[i].Repeat, &s.Layers[i].Period} {
			if *count == 1 {
				*count = 0
			}
		}
	}
}

// loneRepeats tells of a layer that repeats alone though others follow it. The user probably meant a mirror.
func (s *Scene) loneRepeats() []Notice {
	for i, l := range s.Layers {
		if l.Repeat > 1 && l.span() == 1 && i+1 < len(s.Layers) {
			return []Notice{{Text: fmt.Sprintf("Layer %d repeats alone, which only thickens it. "+
				"For a mirror, give it period = 2, and the next layer no repeat.", i+1)}}
		}
	}
	return nil
}
