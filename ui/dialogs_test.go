package ui

import (
	"math/cmplx"
	"os"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"qcmt/presets"
	"qcmt/ui/internal/control"
)

func TestPickersFilterAsYouType(t *testing.T) {
	d := explore(t, "sphere").keys("p g o l").shows("gold-sphere")
	if strings.Contains(d.text(), "slab") {
		t.Errorf("the list is not filtered:\n%s", d.text())
	}
	d.keys("enter M").typed("silv").shows("Silver sphere").keys("C").typed("coupling").shows("Step 1 of 5: Plasmons")
	d.keys("p").typed("nowhere").shows("no such file")
}

func TestPromptsComplete(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("Results", 0o700); err != nil {
		t.Fatal(err)
	}
	d := explore(t, "film").keys("up enter s i l v tab enter")
	equal(t, "material", d.state.Scene.Layers[0].Name, "silver")
	d.pick("layer.1.thickness")
	equal(t, "thickness", d.keys("enter 4 0 n tab enter").state.Scene.Get("thickness"), "40 nm")
	d.keys("s R tab").typed("a").shows("Saved Results/a.toml")
}

func TestASizeWithAUnitConvertsTheScene(t *testing.T) {
	for _, name := range []string{"slab", "polariton", "nanoshell"} {
		d := explore(t, name, "view=compare")
		size, pole := d.state.Scene.Size(), d.worker.Frame.Picked.Omega
		d.pick(control.SizeKey(d.state.Scene, 0))
		d.keys("enter").typed("100nm").shows("now has units")
		equal(t, "size", d.state.Scene.Layers[0].Size.String(), "100 nm")
		if scaled := d.worker.Frame.Picked.Omega * complex(d.state.Scene.Size()/size,
			0); cmplx.Abs(scaled-pole) > 1e-9 {
			t.Errorf("%s: the pole %v has become %v", name, pole, scaled)
		}
		equal(t, "a bare number", d.keys("enter").typed("90").state.Scene.Layers[0].Size.String(), "90 nm")
	}
}

func TestTheShapeIsAParameter(t *testing.T) {
	d := explore(t, "sphere").keys("up enter").shows("shape sphere")
	d.pick("geometry")
	d.keys("right").shows("Cylinder", "E across the axis")
	d.keys("right").shows("thickness", "Slab").keys("left").shows("radius")
}

func TestATitleFollowsTheEditsUnlessTheUserWroteIt(t *testing.T) {
	equal(t, "title", explore(t, "gold-sphere", "material=silver").state.Scene.Title, "Silver sphere in water")
	equal(t, "own title", explore(t, "gold-sphere", "title=Gold", "material=silver").state.Scene.Title, "Gold")
	d := explore(t, "gold-sphere", "title=Mine").keys("M").typed("silver")
	equal(t, "own title after an edit", d.state.Scene.Title, "Mine")
	equal(t, "recipe", explore(t, "slab").keys("M").typed("glass").recipe(), "qcmt slab --set material=glass")
}

func TestNamesInTheSavePrompt(t *testing.T) {
	t.Chdir(t.TempDir())
	d := explore(t, "sphere").keys("s")
	d.send(tea.PasteMsg{Content: "pasted.toml\n"})
	d.keys("enter").shows("Saved pasted.toml")
	d.keys("s").typed("n4.5").shows("Saved n4.5.toml").keys("F").typed("r1.5nm").shows("Saved r1.5nm.svg")
	d.keys("S enter").shows("Saved n4.5-decompose.csv")
}

func TestSavingWarnsOfLostComments(t *testing.T) {
	file, _ := presets.Scene("slab")
	explore(t, writtenFile(t, "# mine\n"+string(file))).keys("s enter").shows("its comments would be lost")
}

func TestAFigureIsWhatIsOnScreen(t *testing.T) {
	t.Chdir(t.TempDir())
	saved := func(d *driver) string {
		_ = os.Remove("a.svg")
		d.keys("F").typed("a")
		data, _ := os.ReadFile("a.svg")
		return string(data)
	}
	if alone := saved(explore(t, "slab").keys("e")); !strings.Contains(alone, "exact") ||
		strings.Contains(alone, "Poles") {
		t.Error("an expanded panel should be saved alone")
	}
	if saved(explore(t, "slab").keys("N n")) != saved(explore(t, "slab").keys("N n R r")) {
		t.Error("the trails were saved")
	}
}

func TestPixels(t *testing.T) {
	able := func(protocol tea.ImageProtocol, environment ...string) *driver {
		d := drive(t, Options{}, 80, 24, append(environment, "QCMT_GLYPHS", "pixels")...)
		d.send(tea.ImageSupportMsg{Protocol: protocol, CellWidth: 8, CellHeight: 16})
		d.finish()
		return d
	}
	for says, d := range map[string]*driver{
		"cannot draw pictures": able(tea.ImageProtocolHalfBlocks),
		"size of its cells":    able(tea.ImageProtocolSixel),
		"allow-passthrough":    able(tea.ImageProtocolSixel, "TMUX", "yes"),
	} {
		equal(t, says, len(d.shows("Plots stay text", says).View().Images), 0)
	}
	d := able(tea.ImageProtocolKitty)
	images := d.View().Images
	if len(images) != 4 || images[2].Image.Bounds().Dx() != 8*images[2].Width {
		t.Fatalf("want three plots and the body, at the terminal's resolution: %d", len(images))
	}
	equal(t, "the picture while it rests", d.keys("N N").View().Images[2].Image, images[2].Image)
	d.fireTimers()
	d.finish()
	if d.View().Images[2].Image == images[2].Image {
		t.Error("the newest state was not drawn")
	}
	for _, keys := range []string{"?", "esc p", "esc G"} {
		equal(t, "pictures after "+keys, len(d.keys(keys).View().Images), 0)
	}
}

func TestLeavingEditsBehindIsSaid(t *testing.T) {
	explore(t, "film").keys("R p").typed("slab").shows("unsaved edits; u brings it back")
	explore(t, "film").keys("R C enter").shows("unsaved edits").keys("u").shows("Titania")
	if d := explore(t, "film").keys("p").typed("slab"); d.message != nil {
		t.Errorf("nothing was edited: %v", d.message)
	}
}
