package scenetest

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"qcmt/model"
)

// Hard lists the kinds of stack whose scales lie far apart, or whose materials all but coincide.
// Each returns the scene for a seed, and its file.
var Hard = map[string]func(seed int) (model.Scene, string){
	"microwaves": hard(21, microwaves), "thick": hard(22, thick), "faint": hard(23, faint), "pairs": hard(24, pairs),
}

// hard adds an angle and a polarization to the keys and layers of a kind.
func hard(stream uint64, kind func(*rand.Rand) (keys string, layers []string)) func(int) (model.Scene, string) {
	return func(seed int) (model.Scene, string) {
		r := rand.New(rand.NewPCG(uint64(seed), stream))
		keys, layers := kind(r)
		file := fmt.Sprintf("%s\nangle = %g\npolarization = %q\nlayer = [{ %s }]\n", keys, pick(r, angles),
			pick(r, []string{"TE", "TM"}), strings.Join(layers, " }, { "))
		return mustParse(file), file
	}
}

func film(thickness, material string) string {
	return fmt.Sprintf("thickness = '%s', %s", thickness, material)
}

func oneOf(r *rand.Rand, choices ...string) string { return pick(r, choices) }

// microwaves puts boards, ceramics or water on a conductor. Some have more behind it, or a resistive sheet in front.
func microwaves(r *rand.Rand) (keys string, layers []string) {
	window := pick(r, [][2]float64{{8, 12}, {8, 12}, {1, 10}, {2, 3}, {26, 40}, {75, 110}, {200, 400}})
	dielectric := func() string {
		return film(oneOf(r, "0.1 mm", "0.5 mm", "0.8 mm", "1.6 mm", "3.17 mm", "5 mm"),
			"epsilon = "+oneOf(r, "2.1", "'2.2+0.002i'", "'4.4+0.088i'", "9.8", "11.7", "'12+3i'", "'78+10i'"))
	}
	conductor := func(thicknesses ...string) string {
		const drude = "epsilon = 1, oscillators = [{ plasma = '%g eV', damping = '%g eV' }]"
		return film(pick(r, thicknesses), oneOf(r, fmt.Sprintf(drude, 7.4, 0.009), fmt.Sprintf(drude, 12.0, 0.08),
			fmt.Sprintf(drude, 9.0, 0.027), fmt.Sprintf(drude, 2.5, 0.05), "material = 'gold'"))
	}
	if r.IntN(8) == 0 {
		layers = append(layers, conductor("2 nm", "5 nm", "20 nm"))
	}
	for range 1 + r.IntN(2) {
		layers = append(layers, dielectric())
	}
	layers = append(layers, conductor("10 nm", "100 nm", "200 nm", "1 um", "5 um", "17 um", "35 um", "1 mm"))
	if r.IntN(6) == 0 {
		layers = append(layers, dielectric())
	}
	return fmt.Sprintf("window = ['%g GHz', '%g GHz']\nsubstrate = %s", window[0], window[1],
		oneOf(r, "1", "1", "1", "1.5", "3.4")), layers
}

// thick is a wafer or a slide of 10 µm to 1 mm, which may have a thin film on either face.
func thick(r *rand.Rand) (keys string, layers []string) {
	window := pick(r, [][2]float64{{1200, 1400}, {1300, 1310}, {1000, 1100}, {630, 636}, {800, 900}})
	coat := func() {
		if r.IntN(3) == 0 {
			layers = append(layers, film(oneOf(r, "3 nm", "7 nm", "20 nm", "50 nm", "100 nm"), oneOf(r, "index = 1.38",
				"index = 2.4", "material = 'Ti-Johnson'", "material = 'Cr-Johnson'", "material = 'gold'")))
		}
	}
	coat()
	layers = append(layers, film(oneOf(r, "10 um", "10 um", "20 um", "50 um", "100 um", "300 um", "1 mm"),
		oneOf(r, "index = 1.5", "index = 3.5", "index = '1.5+0.0001i'", "material = 'Si-Green'",
			"material = 'SiO2-Malitson'")))
	coat()
	return fmt.Sprintf("window = ['%g nm', '%g nm']\nsubstrate = %s", window[0], window[1],
		oneOf(r, "1", "1", "1.33")), layers
}

// faint has indices near 1, as gases and aerogels do, and everything does for X-rays.
func faint(r *rand.Rand) (keys string, layers []string) {
	index := func() string {
		return oneOf(r, "1.0003", "1.00001", "1.001", "1.01", "1.03", "0.999", "0.99998", "'0.99+0.002i'",
			"'0.99997+0.000002i'", "'1.002+0.0001i'")
	}
	for range 1 + r.IntN(3) {
		layers = append(layers, film(oneOf(r, "20 nm", "100 nm", "500 nm", "2 um", "10 um"), "index = "+index()))
	}
	window := pick(r, windows)
	return fmt.Sprintf("window = ['%g nm', '%g nm']\nsubstrate = %s", window[0], window[1],
		oneOf(r, "1", "1", index())), layers
}

// pairs repeats two materials of the library, and may lie on one of them.
func pairs(r *rand.Rand) (keys string, layers []string) {
	window := pick(r, measuredWindows)
	var names []string
	for _, m := range model.Materials() {
		if m.Fitted && m.From <= window[0] && window[1] <= m.To {
			names = append(names, m.Name)
		}
	}
	pair := [2]string{pick(r, names), pick(r, names)}
	for _, name := range pair {
		layers = append(layers, film(fmt.Sprint(pick(r, sizesOf(name)), " nm"), fmt.Sprintf("material = %q", name)))
	}
	layers[0] += fmt.Sprintf(", period = 2, repeat = %d", 2+r.IntN(5))
	return fmt.Sprintf("window = ['%g nm', '%g nm']\nsubstrate = %q", window[0], window[1],
		oneOf(r, "1", "1.5", pair[0], pair[1])), layers
}
