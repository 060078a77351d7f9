// Package scenetest makes seeded random scenes for tests.
package scenetest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"qcmt/model"
)

// kinds names the sorts of scene that Random makes, in turn.
var kinds = []string{
	"sphere", "layered sphere", "lossy sphere", "dispersive sphere", "stack", "oblique stack",
	"tunnelling stack", "lossy stack", "dispersive stack", "gyrotropic stack",
}

type maker struct {
	*rand.Rand
	kind string
	file strings.Builder
}

func (m *maker) is(word string) bool { return strings.Contains(m.kind, word) }

func (m *maker) between(low, high float64) float64 { return low + (high-low)*m.Float64() }

func (m *maker) write(key string, value float64) { fmt.Fprintf(&m.file, "%s = %.4g\n", key, value) }

// Random returns the scene for a seed, and its kind.
func Random(seed int) (model.Scene, string) {
	m := &maker{Rand: rand.New(rand.NewPCG(uint64(seed), 7)), kind: kinds[seed%len(kinds)]}
	fmt.Fprintf(&m.file, "polarization = %q\nwindow = [0.05, %.3g]\n", []string{"TE", "TM"}[m.IntN(2)], m.between(1, 4))
	if m.is("sphere") {
		m.sphere()
	} else {
		m.stack()
	}
	return mustParse(m.file.String()), m.kind
}

func mustParse(file string) model.Scene {
	s, err := model.Parse([]byte(file))
	if err != nil {
		panic(fmt.Sprintf("%v in\n%s", err, file))
	}
	return s
}

func (m *maker) sphere() {
	m.write("order", float64(1+m.IntN(3)*m.IntN(5)))
	m.write("ambient", 1+0.33*float64(m.IntN(2)))
	layers := 1 + m.IntN(3)
	if m.kind == "sphere" {
		layers = 1
	} else if m.is("layered") {
		layers = 2 + m.IntN(4)
	}
	radius := 0.0
	for i := range layers {
		radius += m.between(0.4, 1.4) / float64(layers)
		m.layer("radius", radius, i)
	}
}

func (m *maker) stack() {
	ambient := m.between(1, 1.5)
	switch {
	case m.is("tunnelling"):
		ambient = m.between(1.5, 2.5)
		m.write("angle", m.between(40, 75))
	case m.is("oblique") || !m.is("gyrotropic") && m.kind != "stack" && m.IntN(2) == 0:
		m.write("angle", m.between(5, 80))
	}
	m.write("ambient", ambient)
	if m.IntN(2) == 0 {
		m.write("substrate", m.between(1, 2.5))
	}
	layers := 1 + m.IntN(6)
	if m.is("dispersive") {
		layers = 1 + m.IntN(3)
	}
	for i := range layers {
		m.layer("thickness", m.between(0.2, 1.4)/math.Sqrt(float64(layers)), i)
	}
}

func (m *maker) layer(sizeKey string, size float64, number int) {
	m.file.WriteString("[[layer]]\n")
	m.write(sizeKey, size)
	index := m.between(0.8, 4.5)
	special := number == 0 || m.IntN(2) == 0
	switch {
	case m.is("tunnelling") && special:
		m.write("index", m.between(1, 1.3))
	case m.is("lossy") && special:
		fmt.Fprintf(&m.file, "index = \"%.4g+%.3gi\"\n", index, m.between(0.001, 0.3))
	case m.is("dispersive") && special:
		m.write("epsilon", m.between(1, 6))
		var terms []string
		for range 1 + m.IntN(2) {
			resonance := float64(m.IntN(2)) * m.between(0.5, 3)
			terms = append(terms, fmt.Sprintf("{ plasma = %.3g, resonance = %.3g, damping = %.3g }",
				m.between(0.5, 4), resonance, m.between(0.02, 0.5)))
		}
		fmt.Fprintf(&m.file, "oscillators = [%s]\n", strings.Join(terms, ", "))
	default:
		m.write("index", index)
	}
	if m.is("gyrotropic") && special {
		m.write("gyration", m.between(0.05, 0.5))
	}
}
