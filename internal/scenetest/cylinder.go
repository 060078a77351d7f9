package scenetest

import (
	"strconv"

	"qcmt/model"
)

// Cylinder returns a random, an everyday or a measured sphere, turned into a cylinder of one order less, and its file.
func Cylinder(seed int) (model.Scene, string) {
	const randomSpheres = 4 // the first of the kinds
	var s model.Scene
	switch n := seed / 5; seed % 5 {
	case 0, 1:
		n = 2*n + seed%5
		s, _ = Random(n/randomSpheres*len(kinds) + n%randomSpheres)
	case 2, 3:
		s, _ = Everyday(4*(2*n+seed%5-2) + 3)
	default:
		s, _ = Measured(4*n + 3)
	}
	s, err := model.Parse(s.Marshal(), "geometry=cylinder", "order="+strconv.Itoa(s.Order-1))
	if err != nil {
		panic(err)
	}
	return s, string(s.Marshal())
}
