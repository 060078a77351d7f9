package ui

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"qcmt/presets"
	"qcmt/ui/internal/lesson"
)

func times(n int, key string) string { return strings.Repeat(key+" ", n) }

// obeying lists, for each step, the keys that it names, and what the screen must then say.
var obeying = map[string][]struct{ keys, says string }{
	"modes": {
		{"", `It stands at 0\.67`},
		{"f " + times(25, "N"), `the pole has risen: its depth is 0\.00\d+, not 0\.016.* Q was 20\.8, and is \d\d\.`},
		{"T", `t -?\d.* #1 0\.00`},
		{"]", `Mode 2 rings at 1\.3`},
		{"m " + times(12, "up"), `Q is 11\d;`},
	},
	"background": {
		{"space", `A mode adds one term.*every mode but 1\.`},
		{times(4, "] space"), `5 of the 5 in the window are on`},
		{"O", `missed by 0\.\d+; now the error is \de-\d`},
		{"1", `With \d+ of them the error is \de-\d`},
		{"enter 2 enter", `For n = 2 the background is -1\.67`},
	},
	"cmt-fails": {
		{"", `up to [2-9]\.\d times`},
		{"v", `arg S`},
		{"", `✕CMT₂ pole.*misses S by up to 2\..*Q = 11\.1, but CMT₂ gives it 667`},
		{"", `◇zero ◆CMT₁ zero`},
		{"]", `mode 2`},
		{"N N R R", `Its error is \de-\d+, against [12]`},
	},
	"cmt-works": {
		{"", `Q = 20\.8`},
		{"", `Q = 131,`},
		{"", `Q = 7330 the error is (0\.00\d|\de-4)`},
		{"right right", `At l = 3 .* "CMT holds"\. In`},
		{times(4, "left"), `At l = 2 the coupling misses K†K = 2γ by \de-4, against \de-\d\d at l = 6`},
	},
	"forgotten-terms": {
		{"", `holds 6 modes`},
		{"b", `the error was \d\d\. Now it is \de-\d`},
		{"", `the error is 29,`},
		{"", `TE error is \de-\d`},
		{"g", `the error was \d\.\d+\. Now it is \de-\d`},
	},
	"plasmons": {
		{times(60, "r"), `has risen from 1\.03 to 1\.15`},
		{"f " + times(10, "R"), `has moved to the red: from 59\d nm to \d+ nm.* from 3\.94 to 1\.`},
		{"R R R", `They part: the gap was`},
		{times(25, "left"), `has shrunk: it was 0\.86, and is 0\.`},
		{"P", `Playing thickness`},
	},
	"fano": {
		{"", `Q = 55\.1`},
		{times(30, "."), `Only arrow 2 swings`},
		{times(10, "R"), `has moved from 1\.62 to 1\.13`},
		{"P", `Playing radius`},
	},
	"absorber": {
		{"", `◇.*[●◉]1`},
		{times(11, "right"), `At k = 0\.11 the zero is above the axis.* dips to \de-4`},
		{times(10, "right"), `has risen to 0\.0\d+, and the zero is below the axis`},
		{"m " + times(3, "down"), `k = 0\.113 .* on the real axis`},
		{"m " + times(3, "up"), `n = 1\.225 the zero is on the real axis`},
	},
	"exceptional-point": {
		{times(10, "right"), `now 0\.01\d apart`},
		{"", `terms reach \d\d+\..* within \de-\d`},
		{"right right up " + times(9, "left") + "down left left up " + times(9, "right"),
			`began at 0\.33\d, and is at 0\.35`},
		{"", `Tracks`},
	},
	"continuum": {
		{"", `kept poles ≀continuum`},
		{"z", `The error was \de-\d, and is 6\.1\..*Switched off: the continuum`},
		{"", `Here are 300\d, and the error is still 6\.1\.`},
		{"z", `Outgoing wave`},
		{times(6, "right"), `At order 6 they miss by \de-6`},
	},
}

func TestEachStepHoldsOnceObeyed(t *testing.T) {
	t.Parallel()
	for _, name := range presets.LessonNames {
		d := drive(t, Options{Lesson: name}, 80, 24)
		if len(obeying[name]) != len(d.lesson.Steps) {
			t.Fatalf("%s: %d of %d steps are tried", name, len(obeying[name]), len(d.lesson.Steps))
		}
		for i, step := range obeying[name] {
			what := fmt.Sprintf("%s, step %d", name, i+1)
			body := d.showsItsStep(what).page().body
			d.keys(step.keys)
			said := d.showsItsStep(what).prose()
			d.message = nil
			if !regexp.MustCompile(step.says).MatchString(said + d.prose()) {
				t.Errorf("%s: the screen lacks %s:\n%s", what, step.says, d.text())
			}
			equal(t, what+": the panels' place", d.page().body, body)
			d.keys("tab")
		}
	}
}

// showsItsStep checks that the words are whole, that their figures exist, and that the step's panel is there.
func (d *driver) showsItsStep(what string) *driver {
	d.tb.Helper()
	step, facts := d.lesson.Step(), d.worker.Frame.Facts
	d.shows(d.lesson.Heading(), d.look.Spell(step.Words(d.state, facts)))
	d.sound(what)
	d.wellLaidOut(what)
	for name, value := range facts {
		if value == "-" {
			d.tb.Errorf("%s: there is no {%s}", what, name)
		}
	}
	return d
}

func TestTheLongestStepFits(t *testing.T) {
	file := fmt.Sprintf("[[step]]\nscene='sphere'\noff=1\ntext=%q", strings.Repeat("resonance ", lesson.MaxText/10))
	for _, glyphs := range []string{"blocks", "ascii"} {
		drive(t, Options{Lesson: writtenFile(t, file), Glyphs: glyphs}, 80, 24).showsItsStep(glyphs)
	}
}
