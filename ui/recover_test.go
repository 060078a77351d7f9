package ui

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
)

// startIn starts an explorer with a state folder.
func startIn(t *testing.T, state, scene string) *driver {
	d := drive(t, Options{Scene: scene}, 80, 24, "XDG_STATE_HOME", state)
	d.send(findEdits(d.rescue.folder)())
	return d
}

func (d *driver) end() {
	d.tb.Helper()
	if err := keepEdits(d.explorer); err != nil {
		d.tb.Fatal(err)
	}
}

func (d *driver) offers() bool { return strings.Contains(d.prose(), "ctrl+r brings back") }

func TestEditsOutliveAClosedWindow(t *testing.T) {
	state := t.TempDir()
	startIn(t, state, "slab").end()
	equal(t, "an offer without edits", startIn(t, state, "slab").offers(), false)
	startIn(t, state, "slab").keys("N q").end()
	startIn(t, state, "slab").keys("ctrl+r").shows("no unsaved edits")

	t.Chdir(t.TempDir())
	writeTable(t, "film.csv", "wavelength (nm),n,k\n", 2, 1)
	first := startIn(t, state, "film").keys("s enter M").typed("film.csv").keys("a 2")
	first.end()
	t.Chdir(t.TempDir())
	next := startIn(t, state, "sphere").shows("unsaved edits", "film.toml")
	equal(t, "a key acts, and ends the offer", next.keys("N").index() == 4.6 && !next.offers(), true)
	next.keys("n ctrl+r").shows("The edits are back")
	equal(t, "the same scene", next.state.AsShown().Equal(first.state.AsShown()), true)
	equal(t, "unsaved", next.unsaved(), true)
	next.keys("u").shows("Mie sphere").end()

	last := startIn(t, state, "sphere")
	equal(t, "files", len(last.rescue.folder.List()), 1)
	last.keys("q").end()
	last = startIn(t, state, "sphere")
	equal(t, "a second offer", last.offers(), false)
	equal(t, "layers", len(last.keys("ctrl+r").state.Scene.Layers), 2)
}

func TestSeveralExplorersKeepAllTheirEdits(t *testing.T) {
	state := t.TempDir()
	a, b := startIn(t, state, "slab").keys("N p").typed("sphere").keys("N"), startIn(t, state, "slab").keys("n")
	a.end()
	b.end()
	a, b = startIn(t, state, "film"), startIn(t, state, "film")
	for _, want := range []string{"slab --set index=8.9", "sphere --set index=4.6", "slab --set index=9.1"} {
		equal(t, "recipe", a.keys("ctrl+r").recipe(), "qcmt "+want)
	}
	a.keys("q").end()
	equal(t, "the other's index", b.keys("ctrl+r").index(), 8.9)
}

func TestBrokenAndOutdatedEditsAreNotOffered(t *testing.T) {
	state := t.TempDir()
	startIn(t, state, "slab").keys("N").end()
	good := startIn(t, state, "slab").rescue.folder.List()[0].Path
	file, _ := os.ReadFile(good)
	put := func(name, content string, age time.Duration) {
		path := filepath.Join(filepath.Dir(good), name)
		if err := errors.Join(os.WriteFile(path, []byte(content), 0o600),
			os.Chtimes(path, time.Time{}, time.Now().Add(-age))); err != nil {
			t.Fatal(err)
		}
	}
	put("empty.new.toml", "", -time.Hour)
	put("newer.new.toml", strings.Replace(string(file), "version = 1", "version = 2", 1), -2*time.Hour)
	put("stale.old.toml", string(file), 31*24*time.Hour)
	equal(t, "the good one's index", startIn(t, state, "sphere").shows("slab).").keys("ctrl+r").index(), 9.1)
	put(filepath.Base(good), string(file[:len(file)/2])+"\x00[", 0)
	d := startIn(t, state, "sphere")
	equal(t, "an offer", d.offers(), false)
	equal(t, "index", d.keys("ctrl+r").shows("cannot be opened", "version 2").index(), 4.5)
	equal(t, "files", len(d.rescue.folder.List()), 3)
}

func TestEditsStandWithoutTheirOrigin(t *testing.T) {
	state, origin := t.TempDir(), writtenFile(t, string(explore(t, "slab").state.Scene.Marshal()))
	startIn(t, state, origin).keys("N").end()
	if err := os.Remove(origin); err != nil {
		t.Fatal(err)
	}
	equal(t, "kept", strings.Contains(startIn(t, state, "sphere").keys("ctrl+r").recipe(), "index = 9.1"), true)
}

func TestAStateFolderThatCannotBeWritten(t *testing.T) {
	for _, state := range []string{writtenFile(t, ""), "", "relative"} {
		d := startIn(t, state, "slab").keys("ctrl+r").shows("no unsaved edits").keys("N")
		equal(t, "an error", keepEdits(d.explorer) != nil, true)
	}
}

func TestAPanicIsNotTheTerminalsFault(t *testing.T) {
	equal(t, "error", blame(errors.Join(tea.ErrProgramKilled, tea.ErrProgramPanic)), ErrInternal)
}
