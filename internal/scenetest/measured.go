package scenetest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"qcmt/model"
)

var (
	measuredWindows = [][2]float64{
		{400, 800}, {400, 800}, {450, 750}, {500, 900}, {400, 1000}, {300, 800}, {600, 660}, {1000, 1400}, {1300, 1600},
	}
	anyAngles  = []float64{0, 0, 0, 10, 20, 30, 40, 45, 50, 60, 70, 80, 85}
	absorbing  = []string{"3.87+0.02i", "1.5+0.001i", "0.2+3i", "4+2i", "gold", "silver", "aluminium"}
	conductors = []string{"Au", "Ag", "Cu", "Al", "Ti", "Cr", "W", "TiN"}
)

// Measured returns a scene of library materials such as people type, and its file. One in four is a sphere.
// The stacks are met at any angle, may be bare or repeat a pair, and mostly lie on a substrate that is not clear.
func Measured(seed int) (model.Scene, string) {
	r := rand.New(rand.NewPCG(uint64(seed), 14))
	window := pick(r, measuredWindows)
	var names, layers []string
	for _, m := range model.Materials() {
		if m.Fitted && m.From <= window[0] && window[1] <= m.To {
			names = append(names, m.Name)
		}
	}
	var file strings.Builder
	fmt.Fprintf(&file, "window = ['%g nm', '%g nm']\nambient = %g\npolarization = %q\n", window[0], window[1],
		pick(r, outside), pick(r, []string{"TE", "TM"}))
	if seed%4 == 3 {
		fmt.Fprintf(&file, "order = %d\n", 1+r.IntN(2)*r.IntN(4))
		radius := pick(r, radii)
		for range 1 + r.IntN(2) {
			layers = append(layers, fmt.Sprintf("{ radius = '%g nm', material = %q }", radius, pick(r, names)))
			radius += pick(r, shells)
		}
	} else {
		substrate := pick(r, [][]string{names, names, absorbing, {"1", "1.5"}}[r.IntN(4)])
		fmt.Fprintf(&file, "substrate = %q\nangle = %g\n", substrate, pick(r, anyAngles))
		layers = measuredFilms(r, names)
	}
	fmt.Fprintf(&file, "layer = [%s]\n", strings.Join(layers, ", "))
	return mustParse(file.String()), file.String()
}

func measuredFilms(r *rand.Rand, names []string) (films []string) {
	count := []int{0, 1, 1, 1, 1, 2, 2, 2, 3, 3}[r.IntN(10)]
	for i := range count {
		name, group := pick(r, names), ""
		if i == 0 && count == 2 && r.IntN(4) == 0 {
			group = ", repeat = 2, period = 2"
		}
		films = append(films, fmt.Sprintf("{ thickness = '%g nm', material = %q%s }", pick(r, sizesOf(name)), name,
			group))
	}
	return films
}

// sizesOf returns the usual thicknesses of a library material, in nm.
func sizesOf(name string) []float64 {
	if element, _, _ := strings.Cut(name, "-"); slices.Contains(conductors, element) {
		return metalSizes
	}
	return clearSizes
}
