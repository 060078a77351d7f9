package ui

import (
	"testing"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/display"
	"qcmt/internal/floor"
	"qcmt/presets"
)

var benchmarkSize = tea.WindowSizeMsg{Width: 160, Height: 48}

// keystrokes times a step of the radius or thickness, its solve and its first frame.
func keystrokes(name string, sets ...string) func(*testing.B) {
	return func(b *testing.B) {
		d := explore(b, name, sets...)
		d.send(benchmarkSize)
		keys, pressed := []string{"R", "R", "r", "r"}, 0
		floor.Time(b, func() {
			d.send(keyPress(keys[pressed%len(keys)]))
			for len(d.pending) > 0 {
				d.deliver()
			}
			d.View()
			d.timers, pressed = nil, pressed+1
		})
	}
}

func BenchmarkKeystroke(b *testing.B) {
	for _, name := range presets.SceneNames {
		b.Run(name, keystrokes(name, "view=decompose", "quantity=re"))
	}
	for _, name := range []string{"gold-sphere", "silicon-sphere", "nanoshell", "plasmon-sensor", "coated-silicon",
		"nanowire", "superscatterer"} {
		b.Run(name+"-efficiency", keystrokes(name, "view=decompose", "quantity=efficiency"))
	}
	for _, name := range []string{"sphere", "slab"} {
		b.Run(name+"-zeros", keystrokes(name, "zeros=true"))
		b.Run(name+"-plane", keystrokes(name, "view=plane"))
	}
}

func BenchmarkFrame(b *testing.B) {
	for _, view := range display.ViewNames {
		b.Run(view, func(b *testing.B) {
			d := explore(b, "sphere", "view="+view)
			d.send(benchmarkSize)
			floor.Time(b, func() { d.View() })
		})
	}
}

// BenchmarkMotion times a step of the played wave with its frame, and then the first frame of each moving view.
func BenchmarkMotion(b *testing.B) {
	for _, name := range []string{"slab", "sphere", "coupled-cavities"} {
		for _, view := range []string{"field", "pulse"} {
			b.Run(name+"-"+view, func(b *testing.B) {
				d := explore(b, name, "view="+view)
				d.send(benchmarkSize)
				floor.Time(b, func() {
					d.state.Tick %= 90
					d.keys(".").View()
				})
			})
		}
	}
	for _, name := range presets.SceneNames {
		for _, view := range []string{"field", "pulse"} {
			b.Run("first-"+name+"-"+view, keystrokes(name, "view="+view))
		}
	}
}
