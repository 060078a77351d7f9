package scenetest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// Grating returns a scene file as a person would type it: round numbers and named materials, one to three layers, and
// a window about the pitch. Half are plain, and half in nanometres.
func Grating(r *rand.Rand) string {
	one := func(words ...string) string { return words[r.IntN(len(words))] }
	among := func(numbers ...float64) float64 { return numbers[r.IntN(len(numbers))] }
	var file strings.Builder
	line := func(format string, values ...string) {
		file.WriteString(strings.Replace(format, "%", strings.Join(values, ", "), 1) + "\n")
	}
	units, pitch := r.IntN(2) == 0, 1.0
	length := func(x float64) string { return fmt.Sprintf("%.4g", x) }
	ridges := []string{"1.45", "1.5", "2", "2", "2.4", "3", "3.48", "3.5", `"2+0.01i"`, `"3.5+0.1i"`}
	substrates := []string{"1", "1", "1.45", "1.5", "1.5", "2", `"1.5+0.1i"`}
	if units {
		pitch = among(300, 350, 400, 500, 600, 700)
		length = func(x float64) string { return fmt.Sprintf(`"%g nm"`, 10*math.Ceil(x/10)) }
		ridges = append(ridges, `"gold"`, `"silver"`, `"TiO2-Sarkar"`, `"Si-Green"`, `"SiO2-Malitson"`)
		substrates = append(substrates, `"SiO2-Malitson"`, `"SiO2-Malitson"`, `"Si-Green"`, `"gold"`)
		from := among(500, 550, 600, 700)
		line("window = [%]", length(from), length(from+among(50, 100, 200, 300)))
	} else if from := among(1, 2, 2.5, 3, 3.5, 4, 5); r.IntN(5) > 0 {
		line("window = [%]", length(from), length(from+among(0.2, 0.5, 1, 1, 2)))
	}
	line("pitch = %", length(pitch))
	line("polarization = %", one(`"TE"`, `"TM"`))
	line("angle = %", one("0", "0", "0", "1", "5", "10", "20", "30", "45", "60"))
	line("ambient = %", one("1", "1", "1", "1", "1.33", "1.5"))
	line("substrate = %", one(substrates...))
	for layer := range int(among(1, 1, 1, 2, 2, 3)) {
		line("[[layer]]")
		line("thickness = %", length(pitch*among(0.05, 0.1, 0.2, 0.25, 0.3, 0.5, 0.5, 0.75, 1)))
		if ridge := one(ridges...); ridge[0] == '"' && ridge[1] > '9' {
			line("material = %", ridge)
		} else {
			line("index = %", ridge)
		}
		if layer == 0 || r.IntN(3) == 0 {
			line("fill = %", one("0.1", "0.25", "0.3", "0.4", "0.5", "0.5", "0.5", "0.6", "0.75", "0.9"))
			line("offset = %", one("0", "0", "0", "0.1", "0.25", "0.5"))
			line("groove = %", one(`"ambient"`, `"ambient"`, `"ambient"`, "1.45"))
		}
	}
	return file.String()
}
