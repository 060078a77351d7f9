package model

import (
	"maps"

	"qcmt/model/units"
)

// extras holds the values of a geometry's own keys by name, so that such a key needs no field in Scene or Layer.
// A key at its default is absent. Copies of a scene share the maps, so they are never changed in place.
type extras struct {
	numbers map[string]float64
	lengths map[string]units.Quantity
	media   map[string]Medium
}

func extraNumber(name string, usual float64) field[float64] {
	return extra(name, usual, func(e *extras) *map[string]float64 { return &e.numbers })
}

func extraLength(name string) field[units.Quantity] {
	return extra(name, units.Quantity{}, func(e *extras) *map[string]units.Quantity { return &e.lengths })
}

func extraMedium(name string) field[Medium] {
	return extra(name, Medium{}, func(e *extras) *map[string]Medium { return &e.media })
}

func extra[T comparable](name string, usual T, among func(*extras) *map[string]T) field[T] {
	at := func(p place) *map[string]T {
		if p.key.scope == ofScene {
			return among(&p.extras)
		}
		return among(&p.layer().extras)
	}
	get := func(p place) T {
		if v, given := (*at(p))[name]; given {
			return v
		}
		return usual
	}
	return field[T]{get, func(p place, v T) {
		changed := map[string]T{}
		maps.Copy(changed, *at(p))
		if changed[name] = v; v == usual {
			delete(changed, name)
		}
		if *at(p) = changed; len(changed) == 0 {
			*at(p) = nil
		}
	}}
}
