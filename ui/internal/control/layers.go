package control

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/text"
	"qcmt/model"
)

// AddLayer returns the scene with a layer after the given one: a copy of it, or one of another index.
// Within a group that repeats, the new one joins the group.
func AddLayer(s model.Scene, after int, copied bool) (model.Scene, error) {
	const usual, other = 2, 1.5 // indices
	if len(s.Layers) == 0 {
		low, high := s.Range()
		quarterWave := s.LengthUnit().FromLength(math.Pi / (usual * (low + high)))
		quarterWave.Value = text.Round(quarterWave.Value, 2)
		return s.WithLayers([]model.Layer{{Size: quarterWave, Constant: usual}})
	}
	layers, layer := slices.Clone(s.Layers), s.Layers[after]
	if !copied {
		layer = model.Layer{Size: layer.Size, Constant: usual}
		if s.Layers[after].Index() == usual {
			layer.Constant = other
		}
	}
	layer.Repeat, layer.Period = 0, 0
	if first := &layers[s.Group(after)]; first.Repeat > 1 || first.Period > 1 {
		first.Period = max(first.Period, 1) + 1
	}
	layers = slices.Insert(layers, after+1, layer)
	if s.Geometry.Radial {
		// The new shell pushes the outer ones out.
		edges := s.Edges()
		width := min(edges[after+1]-edges[after], s.Size()/4)
		for i := after + 1; i < len(layers); i++ {
			size := &layers[i].Size
			size.Value = text.Round(size.Unit.FromLength(size.Length()+width).Value, keptDigits)
		}
	}
	return s.WithLayers(layers)
}

// ErrNoLayer answers what needs a layer, on a bare interface.
var ErrNoLayer = errors.New("there is no layer; a adds one")

// RemoveLayer returns the scene without a layer. The rest of its group goes on repeating.
func RemoveLayer(s model.Scene, layer int) (model.Scene, error) {
	switch {
	case len(s.Layers) == 0:
		return s, ErrNoLayer
	case len(s.Layers) == 1 && !s.Geometry.Has("substrate"):
		return s, errors.New("the only layer cannot be removed; add another first")
	}
	first := s.Group(layer)
	group, layers := s.Layers[first], slices.Delete(slices.Clone(s.Layers), layer, layer+1)
	if group.Period > 1 {
		layers[first].Repeat, layers[first].Period = group.Repeat, group.Period-1
	}
	return s.WithLayers(layers)
}

// LayerKey returns the full key of one of a layer's keys.
func LayerKey(layer int, key string) string { return "layer." + strconv.Itoa(layer+1) + "." + key }

// IndexKey returns the key of the real part of a layer's index, or of its epsilon.
// On a bare interface it is the substrate's.
func IndexKey(s model.Scene, layer int) string {
	switch {
	case len(s.Layers) == 0:
		return "substrate"
	case s.Layers[layer].ByEpsilon:
		return LayerKey(layer, "epsilon_re")
	}
	return LayerKey(layer, "n")
}

// LossKey returns the key of the imaginary part.
func LossKey(s model.Scene, layer int) string {
	if s.Layers[layer].ByEpsilon {
		return LayerKey(layer, "epsilon_im")
	}
	return LayerKey(layer, "k")
}

// FirstKey returns the key that is picked unless a scene names one. It leaves a measured material as it is.
func FirstKey(s model.Scene) string {
	switch {
	case len(s.Layers) == 0:
		return s.Parameters(0)[0].Key
	case s.Layers[0].Measured():
		return SizeKey(s, 0)
	}
	return IndexKey(s, 0)
}

// SizeKey returns the key of a layer's radius or thickness.
func SizeKey(s model.Scene, layer int) string { return LayerKey(layer, s.Geometry.SizeKey) }

// LayerOf returns the layer that a full key belongs to, if any.
func LayerOf(key string) (layer int, ok bool) {
	_, rest, found := strings.Cut(key, "layer.")
	digits, _, _ := strings.Cut(rest, ".")
	n, err := strconv.Atoi(digits)
	return max(n-1, 0), found && err == nil
}

// Name returns the last part of a full key.
func Name(key string) string { return key[strings.LastIndex(key, ".")+1:] }
