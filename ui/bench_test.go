package ui

import (
	"testing"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/display"
	"qcmt/internal/floor"
	"qcmt/model"
	"qcmt/presets"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/view"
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

// BenchmarkGrating times a step of the thickness to its draft, and a sweep of the angle until its map is whole.
// BenchmarkKeystroke times the same step to the settled frame.
func BenchmarkGrating(b *testing.B) {
	for _, name := range []string{"grating", "grating-filter", "grating-mirror", "bound-state"} {
		b.Run(name+"-draft", func(b *testing.B) {
			d := explore(b, name)
			d.send(benchmarkSize)
			builder, state := view.Builder{Pace: view.Pace{WindowFirst: true}}, d.state
			scenes, pressed := []model.Scene{d.keys("R").state.Scene, state.Scene}, 0
			floor.Time(b, func() {
				state.Scene, pressed = scenes[pressed%2], pressed+1
				if frame, err := builder.Draw(b.Context(), state); err != nil || !frame.Solution.Expansion.Draft {
					b.Fatal("there is no draft: ", err)
				}
				d.View()
			})
		})
		b.Run(name+"-sweep", func(b *testing.B) {
			state := explore(b, name, "pick=angle", "sweep=0,10").state
			state.View = display.Sweep
			floor.Time(b, func() {
				for builder := (view.Builder{Pace: view.Pace{WindowFirst: true}}); ; {
					frame, _ := builder.Draw(b.Context(), state)
					if rows := frame.Figure.Panel("map").Map.(*figure.Heatmap).Values; rows[len(rows)-1] != nil {
						return
					}
				}
			})
		})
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
