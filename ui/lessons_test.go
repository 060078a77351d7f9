package ui

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"qcmt/presets"
	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/lesson"
	"qcmt/ui/internal/view"
)

func times(n int, key string) string { return strings.Repeat(key+" ", n) }

// obeying lists, for each step, the keys that it names, and what the screen must then say.
var obeying = map[string][]struct{ keys, says string }{
	"modes": {
		{"", `the share of the power, is 0\.\d+`},
		{times(50, "right"), `At ω = 2\.3\d+ a whole number`},
		{"", `rings by itself, at 2\.36`},
		{"f " + times(25, "N"), `the pole has risen: its depth is 0\.00\d+, not 0\.016.* Q was 20\.8, and is \d\d\.`},
		{times(110, "."), `where γ = 0\.016 .* 1/2γ = 30\.9`},
		{"]", `Mode 2 rings at 1\.3`},
		{"m " + times(12, "up"), `Q = 11\d, with an index of 8`},
	},
	"background": {
		{"space", `A mode adds one term.*every mode but 1\.`},
		{times(4, "] space"), `All 5 are on`},
		{"O", `missed by 0\.\d+; now the error is \de-\d`},
		{"1", `With \d+ of them the error is \de-\d`},
		{"enter 2 enter", `For n = 2 the background is -1\.67`},
	},
	"fano": {
		{"", `Q = 55\.1`},
		{times(30, "."), `Arrow 2 swings`},
		{times(10, "R"), `has moved from 1\.62 to 1\.13`},
		{"P", `Playing radius`},
	},
	"cmt": {
		{"", `da/dt = `},
		{times(23, "."), `They all but cancel: at ω = 6\.28`},
		{"", `off by \de-5.*Q = 500\.`},
		{"enter 0 . 0 0 2 5 enter", `T .*A .*A = 0\.5, .* 499 by leaking and 499 by absorbing`},
		{"", `off by \de-\d.*off by 0\.3.*Q = 1\.43`},
	},
	"cmt-fails": {
		{"", `up to 9\.5 times`},
		{"v", `It is not.*arg S|arg S.*It is not`},
		{"", `✕CMT₂ pole(.*✕){6}.*Q = 11\.1, but the nearest pole of CMT₂ has 667`},
		{"", `◇zero ◆CMT₁ zero`},
		{"]", `mode 2`},
		{"N N R R", `It errs by \de-\d+; CMT₁ by [12]`},
	},
	"cmt-works": {
		{"", `Q = 20\.8`},
		{"", `Q = 131,`},
		{"", `Q = 7330 the error is (0\.00\d|\de-4)`},
		{"right right", `At l = 3 .* so CMT holds\. In`},
		{times(4, "left"), `At l = 2 the coupling misses K†K = 2γ by \de-4, against \de-\d\d at l = 6`},
	},
	"forgotten-terms": {
		{"", `holds 6 modes`},
		{"b", `the error was \d\d\. Now it is \de-\d`},
		{"", `the error is 29,`},
		{"", `TE error is \de-\d`},
		{"g", `the error was \d\.\d+\. Now it is \de-\d`},
	},
	"absorber": {
		{"", `◇.*[●◉]1`},
		{times(11, "right"), `At k = 0\.11 the zero has all but reached.* dips to \de-4`},
		{times(10, "right"), `has risen to 0\.0\d+, and the zero is below the axis`},
		{"m " + times(3, "down"), `k = 0\.113 .* on the real axis`},
		{"m " + times(3, "up"), `n = 1\.225 = √1\.5`},
	},
	"plasmons": {
		{times(60, "r"), `has risen from 1\.03 to 1\.15`},
		{"f " + times(10, "R"), `has moved to the red: from 59\d nm to \d+ nm.* from 3\.94 to 1\.`},
		{"R R R", `They part: the gap was`},
		{times(25, "left"), `has closed from 0\.86 to 0\.`},
		{"P", `Playing thickness`},
	},
	"guided-resonances": {
		{times(6, "r"), `now reflects 0\.[34]\d*, not 0\.69`},
		{times(7, "r"), `reflects (0\.0\d+|\de-\d), and the line has become a peak`},
		{"right", `from 550 nm to 5[56]\d nm, and CMT is off by 0\.00\d`},
		{"", `CMT is off by (0\.9|1).* is off by (\de-\d|0\.001)`},
	},
	"bound-states": {
		{"right", `At 1° the symmetry is broken.* Q = \d`},
		{"enter 0 . 4 enter", `At 0\.4°, Q is 31\d000: a quarter of 1\.27e6`},
		{"", `by angle`},
		{times(4, "right"), `At 26°, Q is \d\.\d+e6`},
		{"", `Tracks`},
	},
	"exceptional-point": {
		{times(10, "right"), `now 0\.01\d apart`},
		{"", `terms reach \d\d+\..* within \de-\d`},
		{"right right up " + times(9, "left") + "down left left up " + times(9, "right"), `is at 0\.35\d, not 0\.33`},
		{"", `Tracks`},
	},
	"continuum": {
		{"", `kept poles ≀continuum`},
		{"z", `The error was \de-\d, and is 6\.1\..*Switched off: the continuum`},
		{"", `With 300\d of them the error is still 6\.1\.`},
		{"z", `Outgoing wave`},
		{times(6, "right"), `At order 6 they miss by \de-6`},
	},
}

// eachStep runs a check on every step of every lesson, each from the step's start.
func eachStep(t *testing.T, check func(d *driver, what, keys, says string)) {
	t.Helper()
	t.Parallel()
	for _, name := range presets.LessonNames {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := drive(t, Options{Lesson: name}, 80, 24)
			for i := range d.lesson.Steps { // No step's words wait for a sweep, and the recitals' test fills each in.
				d.lesson.Steps[i].State.Sweep.Halted = true
			}
			if len(obeying[name]) != len(d.lesson.Steps) {
				t.Fatalf("%d of %d steps are tried", len(obeying[name]), len(d.lesson.Steps))
			}
			for i, step := range obeying[name] {
				check(d, fmt.Sprintf("step %d", i+1), step.keys, step.says)
				d.keys("pgdown")
			}
		})
	}
}

const reached = "goal reached"

func TestEachStepHoldsOnceObeyed(t *testing.T) {
	eachStep(t, func(d *driver, what, keys, says string) {
		body, step := d.showsItsStep(what).lacks(reached).page().body, d.lesson.Step()
		for name, value := range d.worker.Frame.Facts {
			if value == view.Missing {
				d.tb.Errorf("%s: there is no {%s}", what, name)
			}
		}
		for _, id := range step.State.Panels {
			if !slices.ContainsFunc(d.page().plots.Panels, func(p chart.Placed) bool { return p.ID == id }) {
				d.tb.Errorf("%s: the panel %s has no room", what, id)
			}
		}
		equal(d.tb, what+": notes", strings.Join(d.worker.Frame.Unmet, " "), "")
		d.keys(keys)
		said := d.showsItsStep(what).prose()
		d.message = nil
		if said += d.prose(); !regexp.MustCompile(says).MatchString(said) {
			d.tb.Errorf("%s: the screen lacks %s:\n%s", what, says, d.text())
		}
		equal(d.tb, what+": the goal is marked", strings.Contains(said, reached), slices.Contains(step.State.Asked,
			"goal"))
		equal(d.tb, what+": the panels' place", d.page().body, body)
	})
}

var opposite = map[string]string{
	"left": "right", "right": "left", "up": "down", "down": "up", "N": "n", "R": "r", "r": "R", ".": ",", "]": "[",
	"space": "b", "O": "b", "b": "g", "g": "b", "v": "Z", "2": "3", "4": "9", "z": "b", "5": "9",
}

// A step keeps its instruction, or says that its subject is gone. It neither answers nor shows a figure that is
// missing.
func TestNoStepAnswersWhatWasNotDone(t *testing.T) {
	eachStep(t, func(d *driver, what, keys, _ string) {
		contrary := ""
		const enough = 12
		named := strings.Fields(keys)
		for _, key := range named[:min(len(named), enough)] {
			contrary += cmp.Or(opposite[key], key) + " "
		}
		for _, pressed := range []string{"2", "3", contrary} {
			step := d.lesson.Step()
			d.keys(pressed).showsItsStep(what + " after " + pressed)
			words := step.Words(d.state, d.worker.Frame.Facts)
			if missing := regexp.MustCompile(`(^| )(-|…)([ .,:;]|$)`); missing.MatchString(strings.ReplaceAll(words,
				" - ", " ")) || step.Reached(d.worker.Frame.Facts) && !strings.HasPrefix(keys, "]") {
				d.tb.Errorf("%s, after %s: %s", what, pressed, words)
			}
			d.restartStep()
		}
	})
}

func TestTheInstructionStaysUntilItIsDone(t *testing.T) {
	d := drive(t, Options{Lesson: "absorber"}, 80, 24).keys("pgdown")
	d.keys(times(5, "right")).shows("Press → eleven times").lacks("critical coupling", reached)
	d.keys(times(6, "right")).shows("critical coupling", reached)
	d.keys("pgup").shows("Step 1 of 5")
	d = drive(t, Options{Lesson: "cmt-works"}, 80, 24).keys("tab tab tab right").lacks("l = 3")
	d.keys("tab").shows("next: forgotten-terms").keys("tab").shows("Once more").keys("tab")
	d.shows("Step 1 of 5: The terms that one forgets")
}

func TestAStepWhoseModeHasGoneSaysSo(t *testing.T) {
	d := drive(t, Options{Lesson: "modes"}, 80, 24).keys("tab tab " + times(12, "n"))
	d.shows("is gone for now").keys(times(12, "u")).shows("rings by itself, at 2.36")
}

func TestAStepIsToldWhatItsViewCannotShow(t *testing.T) {
	for keys, note := range map[string]string{
		"view='modes'\nquantity='efficiency'": "cannot show the quantity efficiency",
		"view='modes'\nmodel='cmt1'":          "cannot show the model cmt1",
		"view='pulse'\nzeros=true":            "has no map for the zeros",
		"play=true":                           "has nothing to play",
		"highlight='CMT2'":                    "has no curve CMT2",
		"view='sweep'\npanels=['cut']":        "has no panel cut",
	} {
		drive(t, Options{Lesson: writtenFile(t, "[[step]]\nscene='slab'\ntext='Look.'\n"+keys)}, 120, 30).shows(note)
	}
}

func TestAnAuthorKeepsLineBreaks(t *testing.T) {
	file := "[[step]]\nscene='slab'\nbreaks=%t\ntext=\"first line\\nx = y    so\""
	for breaks, want := range map[bool]string{true: `first line *\n ?x = y    so`, false: `first line x = y so`} {
		d := drive(t, Options{Lesson: writtenFile(t, fmt.Sprintf(file, breaks))}, 80, 24)
		if !regexp.MustCompile(want).MatchString(d.text()) {
			t.Errorf("the screen lacks %s:\n%s", want, d.text())
		}
	}
}

// showsItsStep checks that the words are whole, on a sound screen.
func (d *driver) showsItsStep(what string) *driver {
	d.tb.Helper()
	facts := d.worker.Frame.Facts
	d.shows(d.lesson.Heading(), strings.Join(strings.Fields(d.look.Spell(d.lesson.Words(d.state, facts))), " "))
	d.sound(what)
	d.wellLaidOut(what)
	return d
}

func TestTheLongestStepFits(t *testing.T) {
	file := fmt.Sprintf("[[step]]\nscene='sphere'\noff=1\ntext=%q", strings.Repeat("resonance ", lesson.MaxText/10))
	for _, glyphs := range []string{"blocks", "ascii"} {
		drive(t, Options{Lesson: writtenFile(t, file), Glyphs: glyphs}, 80, 24).showsItsStep(glyphs)
	}
}

// restartStep goes to a neighbouring step and back.
func (d *driver) restartStep() {
	if d.keys("esc esc esc"); !d.lesson.Showing {
		d.keys("tab")
	}
	if strings.HasPrefix(d.lesson.Heading(), "Step 1 ") {
		d.keys("pgdown pgup")
	} else {
		d.keys("pgup pgdown")
	}
}

func TestALessonLeadsBackFromAWrongTurn(t *testing.T) {
	d := drive(t, Options{Lesson: "modes"}, 80, 24).keys("tab N").shows("u undoes the other edit")
	d.keys("u right").shows("▸frequency").lacks("u undoes")
	equal(t, "the index", d.index(), 4)
	d.keys("enter").typed("2.36").shows(reached).keys("enter").typed("2.6")
	d.shows("past the goal", "At ω = 2.36 a whole number").keys("N").shows("stop in the dip")
}
