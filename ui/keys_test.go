package ui

import (
	"context"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/view"
)

func boundKeys() (names []string) {
	for _, g := range keyGroups() {
		for _, a := range g.actions {
			names = append(names, a.Keys()...)
		}
	}
	return names
}

// busy is an explorer in which every key has something to act on.
func busy(t *testing.T) *driver {
	const step = "[[step]]\nscene = 'silicon-sphere'\nquantity = 're'\nset = ['window=400nm,1200nm']\ntext = 'Step'\n"
	return drive(t, Options{Lesson: writtenFile(t, strings.Repeat(step, 3))}, 120, 50).keys("tab a + N N u b c")
}

func TestEveryKeyInTheHelpDoesSomething(t *testing.T) {
	t.Parallel()
	for _, name := range boundKeys() {
		d := busy(t)
		if name == "1" || name == "V" {
			d.keys("2")
		}
		if name == "A" {
			d.keys("X J").typed(writtenFile(t, "nm,ext\n500,1\n600,3\n700,2")).keys("3")
		}
		if name == "ctrl+r" {
			state := t.TempDir()
			startIn(t, state, "slab").keys("N").end()
			d.rescue.folder = startIn(t, state, "slab").rescue.folder
		}
		look := func() string {
			d.message, d.worker.Elapsed = nil, 0 // An excuse is not an effect.
			return d.page().Render(true)
		}
		before := look()
		d.keys(name)
		if name == "P" || name == "f" {
			d.fireTimers()
			d.finish()
		}
		if look() == before && d.others == nil && name != "G" && name != "ctrl+z" { // These two depend on the terminal.
			t.Errorf("the key %s changed nothing", name)
		}
	}
}

func TestEveryKeyThatDoesSomethingIsInTheHelp(t *testing.T) {
	d, bound := explore(t, "sphere"), boundKeys()
	for r := '!'; r <= '~'; r++ {
		if !slices.Contains(bound, string(r)) {
			d.keys(string(r)).shows("does nothing")
		}
	}
	equal(t, "distinct keys", len(slices.Compact(slices.Sorted(slices.Values(bound)))), len(bound))
	d.keys("?")
	pages := d.prose() + d.keys("space").prose() + d.keys("space").prose() + d.keys("space").prose()
	manual, err := os.ReadFile("../docs/keys.md")
	if err != nil {
		t.Fatal(err)
	}
	arrows := strings.NewReplacer("up", "↑", "down", "↓", "shift+left", "shift+←", "shift+right", "→", "left", "←",
		"right", "→")
	for _, g := range keyGroups() {
		for _, a := range g.actions {
			entry := a.Help().Key + " " + a.Help().Desc
			if !strings.Contains(pages, entry) {
				t.Errorf("the help lacks %q", entry)
			}
			for _, name := range a.Keys() {
				if !strings.Contains(entry, arrows.Replace(name)) && a.Help().Key != "1-9" {
					t.Errorf("%q does not name the key %s", entry, name)
				}
				if !strings.Contains(string(manual), "`"+name+"`") {
					t.Errorf("docs/keys.md lacks the key %s", name)
				}
			}
		}
	}
}

func TestStepsTypingAndUndo(t *testing.T) {
	d := explore(t, "sphere").keys("N N N n n")
	equal(t, "index", d.index(), 4.6)
	equal(t, "index after a fine step", d.keys("L").index(), 4.61)
	equal(t, "typed index", d.keys("enter").typed("3,5").index(), 3.5)
	d.keys("enter").typed("soup").shows("not a number")
	equal(t, "index after a bad value", d.keys("esc").index(), 3.5)
	equal(t, "undone", d.keys("u").index(), 4.61)
	equal(t, "redone", d.keys("U").index(), 3.5)
	d.keys("p down enter").shows("Fabry-Perot").keys("u").shows("Mie sphere")
	equal(t, "recipe", d.recipe(), "qcmt sphere --set index=3.5")
}

func TestIndexPassesThroughTheAmbient(t *testing.T) {
	d := explore(t, "slab", "index=1.1").keys("I n").shows("no poles, and S = S_bg", "0 poles")
	d.keys("n").shows("verified")
	equal(t, "index", d.index(), 0.9)
}

func TestSwitchesFollowTheirMode(t *testing.T) {
	d := explore(t, "slab").keys("] space").shows("Switched off: mode 2")
	colour := d.worker.Frame.Picked.Colour
	d.keys("> >").shows("Switched off: mode 1", "Mode 1 of")
	equal(t, "colour", d.worker.Frame.Picked.Colour, colour)
	d.keys("O o b").shows("every mode but 1; the Born term")
}

func TestThePickClimbsWithTheOrder(t *testing.T) {
	d := drive(t, Options{Lesson: "cmt-works"}, 80, 24).keys("tab tab tab").shows("Q 20.8", "fails: Born")
	d.keys("right").shows("Q 131").keys("right").shows("Q 937")
	d.keys("tab").shows("Q 521000").keys("left left").shows("Q 7330").keys("left left left").shows("Q 20.8")
}

func TestKeysStopAtTheirLimitsWithAReason(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"sphere", "kretschmann", "gold-sphere", "faraday", "core-shell"} {
		for _, row := range explore(t, name).state.Scene.Parameters(0) {
			for _, direction := range []int{-1, 1} {
				d, key := explore(t, name), row.Key
				if _, err := control.KnobOf(d.state.Scene, key); err != nil && key != "tolerance" && key != "modes" {
					continue
				}
				d.pick(key)
				for presses := 0; turn(false)(d.explorer, direction).err == nil; presses++ {
					if presses > 3000 {
						t.Fatalf("%s: %s never stops", name, key)
					}
				}
			}
		}
	}
}

func TestInputDoesNotWaitForASlowSolve(t *testing.T) {
	d := explore(t, "sphere")
	d.worker.Draw = func(s *view.Builder, ctx context.Context, state view.State) (*view.Frame, error) {
		if real(state.Scene.Layers[0].Constant) == 4.6 {
			<-ctx.Done()
		}
		return s.Draw(ctx, state)
	}
	d.send(keyPress("N"))
	d.shows("stale", "4.6")
	d.fireTimers()
	d.shows("Solving: ", "(esc stops)")
	d.keys("N")
	if !d.worker.Frame.Solution.Scene.Equal(d.state.Scene) || strings.Contains(d.text(), "stale") {
		t.Errorf("the newest edit did not win:\n%s", d.text())
	}
}

func TestALongSolveCanBeStoppedAndTakenUp(t *testing.T) {
	d := explore(t, "sphere")
	d.worker.Draw = func(_ *view.Builder, ctx context.Context, _ view.State) (*view.Frame, error) {
		<-ctx.Done()
		return nil, ctx.Err()
	}
	d.send(keyPress("N"))
	d.fireTimers()
	d.keys("esc").shows("Stopped; u undoes the edit", "stale")
	d.worker.Draw = (*view.Builder).Draw
	d.keys("1").sound("taken up")
	equal(t, "solved", d.worker.Frame.Solution.Scene.Equal(d.state.Scene), true)
}

func TestAPanicInASolveIsSurvived(t *testing.T) {
	d := explore(t, "sphere")
	d.worker.Draw = func(*view.Builder, context.Context, view.State) (*view.Frame, error) { panic("boom") }
	d.keys("N").shows("internal error", "boom")
	d.worker.Draw = (*view.Builder).Draw
	d.keys("u I").shows("verified").keys("q")
	equal(t, "last message", d.others[0], tea.Msg(tea.QuitMsg{}))
}

func TestAxesHoldWhileAKeyIsHeld(t *testing.T) {
	d := explore(t, "slab", "index=1.5")
	before := d.worker.Figure.Panel("total").Y
	d.keys(strings.Repeat("N ", 25))
	equal(t, "axis while held", d.worker.Figure.Panel("total").Y, before)
	d.fireTimers()
	if d.worker.Figure.Panel("total").Y == before {
		t.Error("the axis did not follow once the key was let go")
	}
}

func TestMovingAPoleByKeys(t *testing.T) {
	d := explore(t, "sphere").keys("m enter").typed("1.2-0.02i").shows("To put the pole there")
	if got := d.worker.Frame.Picked.Omega; cmplx.Abs(got-(1.2-0.02i)) > 1e-8 {
		t.Errorf("the pole is at %v", got)
	}
	before := d.state.Scene
	d.keys("enter").typed("1.2+0.02i").shows("across an axis")
	equal(t, "scene kept", d.state.Scene.Equal(before), true)
}

func TestSweepCanBeStoppedAndResumed(t *testing.T) {
	d := explore(t, "sphere")
	d.send(keyPress("7"))
	for !d.worker.Frame.Unfinished {
		d.deliver()
	}
	d.shows("0% (esc stops)")
	d.keys("esc")
	equal(t, "halted", d.state.Sweep.Halted, true)
	d.keys("7")
	if strings.Contains(d.text(), "stop") {
		t.Errorf("the sweep did not finish:\n%s", d.text())
	}
}

func TestASweepOfOneValueSaysWhy(t *testing.T) {
	d := explore(t, "slab", "pick=layer.1.period").keys("7").shows("period can have no other value")
	equal(t, "the mode is called missing", strings.Contains(d.text(), "not in the window"), false)
	d.keys("up").shows("Tracks")
	explore(t, "sphere", "pick=order", "sweep=1.1,1.3").keys("7").shows("only one value of order")
	explore(t, "slab", "pick=layer.1.index", "sweep=2,2.000000000000001").keys("7").shows("only one value of index")
}

func TestASweepOfAWholeNumberHasWholeEnds(t *testing.T) {
	_, span := explore(t, "coupled-cavities", "pick=layer.1.period").state.Swept()
	equal(t, "ends", [2]float64{span.From, span.To}, [2]float64{math.Round(span.From), math.Round(span.To)})
}

func TestSaving(t *testing.T) {
	t.Chdir(t.TempDir())
	d := explore(t, "nanoshell").keys("R a 7 s enter").shows("Saved nanoshell.toml")
	again := explore(t, "nanoshell.toml")
	equal(t, "same scene", again.state.Scene.Equal(d.state.AsShown()), true)
	equal(t, "view", again.state.View, display.Sweep)
	equal(t, "sweep", again.state.Sweep, d.state.Sweep)
	equal(t, "recipe after saving", d.recipe(), "")

	saved, _ := os.ReadFile("nanoshell.toml")
	d.keys("1 N s enter").shows("Overwrite it?").keys("n")
	d.keys("s").typed("nowhere/a.toml").shows("make its folder first").keys("esc")
	if now, _ := os.ReadFile("nanoshell.toml"); string(now) != string(saved) {
		t.Error("the file was overwritten without leave")
	}
	d.keys("F").typed("figure.gif").shows("would be a motion").typed("figure.jpg").shows("kind of figure").keys("esc")
	for _, view := range "1234567" {
		d.keys(string(view) + " S").typed(string(view)).keys("F").typed(string(view))
		if data, _ := os.ReadFile(string(view) + ".csv"); !strings.Contains(string(data), "_re,") {
			t.Errorf("view %c: the CSV is %.80q", view, data)
		}
		if data, _ := os.ReadFile(string(view) + ".svg"); !strings.Contains(string(data), "Sphere of 3 layers") {
			t.Errorf("view %c: no figure", view)
		}
	}
	if s, err := model.Parse([]byte(d.keys("D").recipe())); err != nil || !s.Equal(d.state.AsShown()) {
		t.Errorf("the farewell does not bring the scene back: %v", err)
	}
}

func TestANewEditEndsRedo(t *testing.T) {
	d := explore(t, "sphere").keys("N N u R U").shows("nothing to redo")
	equal(t, "index", d.index(), 4.6)
}

func TestAnEditOvertakesAPoleOnItsWay(t *testing.T) {
	d := explore(t, "sphere").keys("m")
	d.send(keyPress("right"))
	d.send(keyPress("N"))
	d.finish()
	equal(t, "index", d.index(), 4.6)
	equal(t, "radius", d.state.Scene.Size(), 1)
}

func TestTheSplitIsNamedAndChosen(t *testing.T) {
	d := explore(t, "slab").shows("= resonant + background")
	d.pick("split")
	d.shows("auto (all)")
	d.keys("/").shows("= local + rest")
	d.keys("/").shows("= resonant + background")
	equal(t, "recipe", d.recipe(), "qcmt slab --set split=all")
	explore(t, "kretschmann", "view=decompose", "quantity=re").shows("= local + rest").
		keys("/ /").shows("= resonant + background")
	explore(t, "drude-sphere", "view=decompose", "quantity=re", "split=all").shows("= local + rest", "no sum here")
}

// The slab's background, (n² + 1)/(n² − 1) in size, passes 3 at n = 1.41.
func TestTheSplitStaysWhileAKeyIsHeld(t *testing.T) {
	d := explore(t, "slab", "index=1.6")
	for _, key := range strings.Fields("n n n N N n n") {
		d.keys(key).shows("= resonant + background")
	}
	d.fireTimers()
	d.finish()
	d.shows("= local + rest")
}

func TestTheWindowIsShownBeforeALongSum(t *testing.T) {
	d := explore(t, "slab", "window=0.99,1").keys("I down enter")
	d.send(tea.PasteMsg{Content: "400"})
	d.send(keyPress("enter"))
	for !d.worker.Frame.Unfinished {
		d.deliver()
	}
	d.shows("the sum is to come", "Mode 1 of 11", "CMT₂")
	d.finish()
	d.shows("QCMT = ", "verified", "Mode 1 of 11")
}

func TestTheStatusOfAnExpandedPanelCutsNoNumber(t *testing.T) {
	explore(t, "sphere", "polarization=TE", "order=2", "window=0.94,1").keys("2 e I").shows("CMT₂ 0.046")
	explore(t, "coated-silicon").keys("2 e I").shows("…")
}
