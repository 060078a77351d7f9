package control

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/text"
	"qcmt/model"
)

// AddLayer returns the scene with a layer after the given one: a copy of it, or one of another index.
func AddLayer(s model.Scene, after int, copied bool) (model.Scene, error) {
	layers, layer := slices.Clone(s.Layers), s.Layers[after]
	if !copied {
		layer = model.Layer{Size: layer.Size, Constant: 2}
		if s.Layers[after].Index() == 2 {
			layer.Constant = 1.5
		}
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

// RemoveLayer returns the scene without a layer.
func RemoveLayer(s model.Scene, layer int) (model.Scene, error) {
	if len(s.Layers) == 1 {
		return s, errors.New("the only layer cannot be removed; add another first")
	}
	return s.WithLayers(slices.Delete(slices.Clone(s.Layers), layer, layer+1))
}

// LayerKey returns the full key of one of a layer's keys.
func LayerKey(layer int, key string) string { return "layer." + strconv.Itoa(layer+1) + "." + key }

// IndexKey returns the key of the real part of a layer's index, or of its epsilon.
func IndexKey(s model.Scene, layer int) string {
	if s.Layers[layer].ByEpsilon {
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

// SizeKey returns the key of a layer's radius or thickness.
func SizeKey(s model.Scene, layer int) string { return LayerKey(layer, s.Geometry.SizeKey) }

// LayerOf returns the layer that a full key belongs to, if any.
func LayerOf(key string) (layer int, ok bool) { return numberAfter("layer", key) }

func numberAfter(noun, key string) (int, bool) {
	_, rest, found := strings.Cut(key, noun+".")
	digits, _, _ := strings.Cut(rest, ".")
	n, err := strconv.Atoi(digits)
	return max(n-1, 0), found && err == nil
}

// Name returns the last part of a full key.
func Name(key string) string { return key[strings.LastIndex(key, ".")+1:] }
