package scenetest

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"qcmt/model"
)

// What people type. Continuous random numbers never make two things equal, and these often do.
var (
	metals      = []string{"gold", "silver", "aluminium"}
	indices     = []float64{1, 1.33, 1.38, 1.45, 1.5, 1.5, 2, 2.4, 3, 3.5}
	outside     = []float64{1, 1, 1, 1.33, 1.5, 1.5}
	angles      = []float64{0, 0, 30, 45, 60}
	metalSizes  = []float64{5, 10, 20, 30, 40, 50, 50, 100, 200}
	clearSizes  = []float64{10, 20, 50, 80, 100, 100, 150, 200, 250, 300, 500}
	radii       = []float64{5, 10, 20, 25, 40, 50, 75, 100, 150, 200}
	shells      = []float64{5, 10, 15, 20, 30, 50}
	windows     = [][2]float64{{400, 800}, {400, 800}, {500, 900}, {300, 1000}, {400, 700}, {1000, 1600}}
	extinctions = []float64{0.001, 0.01, 0.1, 0.5}
)

func pick[T string | float64 | [2]float64](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

// Everyday returns a scene such as people type, and its file: named metals, dyes,
// round indices, sizes and angles, and media that are often equal. One in four is a sphere.
func Everyday(seed int) (model.Scene, string) {
	r := rand.New(rand.NewPCG(uint64(seed), 11))
	var file strings.Builder
	window, ambient := pick(r, windows), pick(r, outside)
	fmt.Fprintf(&file, "window = ['%g nm', '%g nm']\nambient = %g\npolarization = %q\n", window[0], window[1],
		ambient, pick(r, []string{"TE", "TM"}))
	var layers []string
	if seed%4 == 3 {
		fmt.Fprintf(&file, "order = %d\n", 1+r.IntN(2)*r.IntN(4))
		radius := pick(r, radii)
		for range 1 + r.IntN(3) {
			material, _ := everydayMaterial(r, ambient, ambient)
			layers, radius = append(layers, fmt.Sprintf("{ radius = '%g nm', %s }", radius, material)),
				radius+pick(r, shells)
		}
	} else {
		substrate := pick(r, append([]float64{ambient, ambient, 3.5}, outside...))
		fmt.Fprintf(&file, "substrate = %g\nangle = %g\n", substrate, pick(r, angles))
		layers = everydayFilms(r, ambient, substrate)
	}
	fmt.Fprintf(&file, "layer = [%s]\n", strings.Join(layers, ", "))
	return mustParse(file.String()), file.String()
}

// everydayFilms returns up to five films. Some stacks mirror their first ones, as a cavity does.
func everydayFilms(r *rand.Rand, ambient, substrate float64) (films []string) {
	for range 1 + r.IntN(3) {
		material, metal := everydayMaterial(r, ambient, substrate)
		sizes := clearSizes
		if metal {
			sizes = metalSizes
		}
		films = append(films, fmt.Sprintf("{ thickness = '%g nm', %s }", pick(r, sizes), material))
	}
	if r.IntN(4) == 0 {
		for i := len(films) - 2; i >= 0; i-- {
			films = append(films, films[i])
		}
	}
	return films
}

func everydayMaterial(r *rand.Rand, ambient, substrate float64) (keys string, metal bool) {
	index := pick(r, indices)
	if r.IntN(5) == 0 {
		index = pick(r, []float64{ambient, substrate})
	}
	switch kind := r.IntN(10); {
	case kind < 4:
		return fmt.Sprintf("material = %q", pick(r, metals)), true
	case kind == 4:
		return fmt.Sprintf("index = %g, oscillators = [{ plasma = '%g eV', resonance = '%g eV', damping = '%g eV' }]",
			index, pick(r, []float64{0.5, 1, 2}), pick(r, []float64{1.8, 2, 2.5}),
			pick(r, []float64{0.05, 0.1, 0.2})), false
	case kind == 5:
		return fmt.Sprintf("index = '%g+%gi'", index, pick(r, extinctions)), false
	}
	return fmt.Sprintf("index = %g", index), false
}
