package ui

import (
	"testing"

	tea "charm.land/bubbletea/v2"

	"qcmt/presets"
)

// BenchmarkKeystroke is a step of the radius or thickness, its solve and its frame at 160×48, in Decompose.
func BenchmarkKeystroke(b *testing.B) {
	run := func(name string, sets ...string) func(*testing.B) {
		return func(b *testing.B) {
			d := explore(b, name, sets...)
			d.send(tea.WindowSizeMsg{Width: 160, Height: 48})
			for i := 0; b.Loop(); i++ {
				d.send(keyPress([]string{"R", "R", "r", "r"}[i%4]))
				for len(d.pending) > 0 {
					d.deliver()
				}
				d.View()
				d.timers = nil
			}
		}
	}
	for _, name := range presets.SceneNames {
		b.Run(name, run(name, "view=decompose", "quantity=re"))
	}
	for _, name := range []string{"gold-sphere", "silicon-sphere"} {
		b.Run(name+"-efficiency", run(name))
	}
}

func BenchmarkFrame(b *testing.B) {
	for _, view := range []string{"decompose", "compare", "modes", "field", "pulse", "accuracy", "sweep", "plane", "phasors"} {
		b.Run(view, func(b *testing.B) {
			d := explore(b, "sphere", "view="+view)
			d.send(tea.WindowSizeMsg{Width: 160, Height: 48})
			for b.Loop() {
				d.View()
			}
		})
	}
}
