package ui

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/presets"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/view"
)

var (
	walkEvents = flag.Int("events", 2500, "how many events the random walk takes")
	walkSeed   = flag.Int("seed", 0, "the seed of its first leg")
	walkCutoff = flag.Duration("cutoff", time.Second, "when it gives up on a solve")
)

// answers are what the walk gives to prompts and pickers.
var answers = append(strings.Fields("0 1 -1 2.5 1e9 1e-9 3+2i 1-0.1i 60nm 2eV 5fs gold TE auto 0.5,2 90 金 1e999 a.png "+
	"a.toml Au-Johnson si-green file film.csv bare.csv stack fano"), "um n k", "")

func TestRandomWalk(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTable(t, "film.csv", "wavelength (nm),n,k\n", 2, 1)
	writeTable(t, "bare.csv", "", 2, 1e-3)
	const leg = 250
	var largestHeap uint64
	for seed := *walkSeed; seed < *walkSeed+*walkEvents/leg; seed++ {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		d := explore(t, presets.SceneNames[seed%len(presets.SceneNames)])
		if seed%3 == 0 {
			d.look.Glyphs = screen.Pixels
		}
		if seed%2 == 0 {
			d.send(tea.ImageSupportMsg{Protocol: tea.ImageProtocolKitty, CellWidth: 4, CellHeight: 8})
		}
		d.worker.Draw = func(s *view.Builder, ctx context.Context, state view.State) (*view.Frame, error) {
			ctx, cancel := context.WithTimeout(ctx, *walkCutoff)
			defer cancel()
			return s.Draw(ctx, state)
		}
		for i := range leg {
			d.stumble(random)
			d.sound(fmt.Sprintf("seed %d, event %d", seed, i))
		}
		d.stop()
		d.state.Sweep.Halted = true
		d.finish()
		d.writing.Wait()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		largestHeap = max(largestHeap, stats.HeapInuse)
	}
	t.Logf("the largest heap was %d MB", largestHeap>>20)
}

// stumble does one thing at random. Solves run meanwhile, and are collected now and then.
func (d *driver) stumble(random *rand.Rand) {
	one := func(words []string) string { return words[random.IntN(len(words))] }
	at := tea.Mouse{X: random.IntN(d.size.X + 2), Y: random.IntN(d.size.Y + 2), Button: tea.MouseLeft}
	switch dice := random.IntN(100); {
	case (d.question != nil || d.choice != nil) && dice < 70:
		d.send(tea.PasteMsg{Content: one(answers)})
		d.send(keyPress("enter"))
	case dice < 50:
		d.send(keyPress(one(boundKeys())))
	case dice < 58:
		d.send(keyPress(one([]string{"down", "enter", "left", "right", "esc"})))
	case dice < 65:
		d.send(tea.MouseClickMsg(at))
	case dice < 71:
		d.send(tea.MouseMotionMsg(at))
	case dice < 73:
		d.send(tea.MouseReleaseMsg(at))
	case dice < 78:
		at.Button = tea.MouseWheelUp + tea.MouseButton(random.IntN(2))
		d.send(tea.MouseWheelMsg(at))
	case dice < 79:
		d.send(tea.WindowSizeMsg{Width: 1 + random.IntN(60)*random.IntN(4), Height: 1 + random.IntN(20)*random.IntN(4)})
	case dice < 83:
		d.send(tea.WindowSizeMsg{Width: smallest.X + random.IntN(50), Height: smallest.Y + random.IntN(20)})
	case dice < 87:
		d.fireTimers()
	default:
		for range min(len(d.pending), 3) {
			d.deliver()
		}
	}
}
