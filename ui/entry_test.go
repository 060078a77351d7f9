package ui

import (
	"errors"
	"fmt"
	"os"
	"testing"

	tea "charm.land/bubbletea/v2"
)

func TestARefusedEntryStaysOpenForAnother(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTable(t, "film.csv", "wavelength (nm),n,k\n", 2, 1)
	writeTable(t, "bare.csv", "", 2, 1e-3)
	for _, c := range []struct{ scene, keys, before, bad, reason, good, result string }{
		{"film", "R enter", "", "1550nn", "nn", "1550nm", "1550 nm"},
		{"film", "up enter", "", "gols", "unknown material", "silver", "Silver"},
		{"film", "M", "", "none.csv", "none.csv", "silver", "Silver"},
		{"film", "M", "file", "none.csv", "none.csv", "film.csv", "film.csv"},
		{"film", "M", "bare.csv", "um n soup", "soup", "um n k", "bare.csv"},
		{"slab", "p", "", "nowhere", "no such file", "sphere", "Mie sphere"},
		{"slab", "C", "", "nowhere", "no such file", "coupling", "Step 1 of"},
		{"slab", "m enter", "", "soup", "soup", "0.4-0.03i", "To put the pole there"},
		{"slab", "m enter", "", "1e5-1e5i", "pole", "0.4-0.03i", "To put the pole there"},
		{"slab", "s", "", "nowhere/a", "make its folder", "a", "Saved a.toml"},
		{"slab", "s", "", `folder\`, "is a folder", "b", "Saved b.toml"},
		{"slab", "S", "", "..", "is a folder", "a", "Saved a.csv"},
		{"slab", "F", "", "a.jpg", "kind of figure", "a", "Saved a.svg"},
	} {
		t.Run(c.keys+" "+c.bad, func(t *testing.T) {
			d := explore(t, c.scene).keys(c.keys)
			if c.before != "" {
				d.typed(c.before)
			}
			scene := d.state.Scene
			d.typed(c.bad).shows(c.bad, c.reason, "esc")
			equal(t, "open", d.question != nil || d.choice != nil, true)
			equal(t, "unchanged", d.state.Scene.Equal(scene), true)
			d.typed(c.good).shows(c.result)
			equal(t, "closed", d.question == nil && d.choice == nil, true)
		})
	}
}

func TestARefusedEntryCanBeMended(t *testing.T) {
	d := explore(t, "slab").keys("enter").typed("3.5x").keys("backspace").shows("not a number").keys("enter")
	equal(t, "index", d.index(), 3.5)
	equal(t, "the reason is gone", d.message == nil, true)
}

func TestAFailedWriteAsksAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	d := explore(t, "slab")
	save(d.explorer, file{"As:", "", ending(".x"), func(string) ([]byte, error) { return nil, errors.New("full") },
		nil})
	d.typed("a").shows("full", "As: a")
}

func TestDraggedPathsAreTaken(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTable(t, "my film.csv", "wavelength (nm),n,k\n", 2, 1)
	for i, form := range []string{`'my %s' `, `"my %s"`, `my\ %s `} {
		for way, enter := range map[string]func(*driver, string) *driver{
			"typed": (*driver).typed,
			"pasted": func(d *driver, path string) *driver {
				d.send(tea.PasteMsg{Content: path})
				return d.keys("enter")
			},
		} {
			scene := fmt.Sprint(way, i, ".toml")
			enter(explore(t, "film").keys("s"), fmt.Sprintf(form, scene)).shows("Saved my " + scene)
			equal(t, "opened", enter(explore(t, "slab").keys("p"), fmt.Sprintf(form, scene)).origin.Name, "my "+scene)
			for _, keys := range []string{"M", "M f i l e enter", "up enter"} {
				d := enter(explore(t, "film").keys(keys), fmt.Sprintf(form, "film.csv"))
				equal(t, keys, d.state.Scene.Layers[0].Name, "my film.csv")
			}
		}
	}
}

func TestANameThatIsNotUTF8IsSavedTo(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("caf\xe9.toml", explore(t, "slab").state.Scene.Marshal(), 0o600); err != nil {
		t.Skip("the system does not allow such a name:", err)
	}
	explore(t, "caf\xe9.toml").keys("N s enter y")
	equal(t, "index", explore(t, "slab").keys("p").typed("caf%E9.toml").index(), 9.1)
}

func TestACyrillicLayout(t *testing.T) {
	t.Chdir(t.TempDir())
	d := explore(t, "slab")
	allKeys := func() bool { return d.View().KeyboardEnhancements.ReportAllKeysAsEscapeCodes }
	equal(t, "every key is asked for at first", allKeys(), false)
	equal(t, "index", d.keys("Т Т т").index(), 9.1)
	equal(t, "every key is asked for", allKeys(), true)
	d.keys("ы")
	equal(t, "every key is asked for in a prompt", allKeys(), false)
	d.typed("плита").shows("Saved плита.toml").keys("ы enter н").shows("y on some layouts", "Overwrite it?")
	d.send(tea.KeyPressMsg{Code: tea.KeyLeftShift})
	d.send(tea.KeyPressMsg{Code: 'н', Text: "н", BaseCode: 'y'})
	d.finish()
	d.shows("Saved плита.toml")
}
