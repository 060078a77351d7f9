package lesson_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"qcmt/internal/display"
	"qcmt/presets"
	"qcmt/ui/internal/lesson"
)

func TestALessonWithItsOwnScene(t *testing.T) {
	folder := t.TempDir()
	slab, _ := presets.Scene("slab")
	own := "\ufeff[[Step]]\r\nScene = 'mine.toml'\r\ntext = 'Q is {Q.2} {{sic}}\x5cn'\r\n[[step]]\r\nset = " +
		"'index=3'\r\nview = 2\r\noff = [1, 'Born']\r\ntext = \"\\u001b[2J\"\r\n"
	for name, data := range map[string]string{"mine.toml": string(slab), "lesson.toml": own} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	l, err := lesson.Open(filepath.Join(folder, "lesson.toml"))
	if err != nil {
		t.Fatal(err)
	}
	if got := l.Steps[0].Text(map[string]string{"q.2": "14"}) + l.Steps[1].Text(nil); got != `Q is 14 {sic}\n\x1b[2J` {
		t.Errorf("the texts are %q", got)
	}
	if s := l.Steps[1].State; s.Scene.Layers[0].Constant != 3 || s.View != display.Compare || s.Switches.On(1) ||
		!s.Switches.NoBorn {
		t.Errorf("the second step is %+v", s)
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	const start = "[[step]]\nscene = 'sphere'\ntext = 'x'\n"
	for file, want := range map[string]string{
		start + "veiw = 'modes'": `line 4: unknown step key "veiw" (did you ` +
			`mean "view"?)`,
		start + "set = ['order=0']":       "line 4: sphere: --set",
		start + "off = ['bron']":          `did you mean "born"`,
		start + "mode = 0":                "line 4",
		start + "cursor = 9":              "outside the window",
		start + "panel = 'map'":           "allowed: poles, parts, total",
		start + "[[step]]\ntext = '{qq}'": "line 5: unknown figure",
		start + "[[step]]\nview = 2":      "step 2 needs a text",
		"[[step]]\nscene = 'spere'\ntext = 'x'": `line 2: no such file, and unknown preset ` +
			`"spere" (did you mean "sphere"?)`,
		strings.Repeat(start, lesson.MaxSteps+1):                      "up to 200",
		"version = 2\n" + start:                                       "newer",
		"title = 'Empty'":                                             "no step",
		strings.Replace(start, "x'", strings.Repeat("x", 500)+"'", 1): "split the step",
	} {
		if _, err := lesson.Parse([]byte(file), "."); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: error %v lacks %q", file, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range presets.LessonNames {
		file, _ := presets.Lesson(name)
		f.Add(file)
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, file []byte) {
		if strings.ContainsAny(string(file), `/\`) {
			file = []byte(strings.NewReplacer("/", "", `\`, "").Replace(string(file))) // Scenes stay within the folder.
		}
		l, err := lesson.Parse(file, folder)
		if err != nil {
			return
		}
		for _, step := range l.Steps {
			if words := l.Title + step.Text(nil); strings.Contains(words, "\x1b") ||
				strings.Contains(words, "\n") && !slices.Contains(step.State.Asked, "breaks") {
				t.Errorf("unsafe text %q", words)
			}
		}
	})
}

func TestGoals(t *testing.T) {
	step := func(goal string) (lesson.Step, error) {
		l, err := lesson.Parse([]byte("[[step]]\nscene='slab'\ntext='Look.'\ngoal="+goal), ".")
		if err != nil {
			return lesson.Step{}, err
		}
		return l.Steps[0], nil
	}
	facts := map[string]string{"q": "100", "start.q": "7", "omega": "590 nm", "verdict": "CMT holds", "gap": "-",
		"edited": "order", "order": "3"}
	for goal, want := range map[string]bool{
		`"q > 100"`: false, `"q ≥ 100"`: true, `"q<1e3"`: true, `"q >= 7"`: true, `"{q} != 100"`: false,
		`"q > {start.q}"`:   true,
		`"omega <= 590 nm"`: true, `"verdict = cmt holds"`: true, `"verdict != CMT holds"`: false, `"gap != 1"`: false,
		`"edited = order"`: true, `["q = 100", "omega > 600"]`: false, `["q = 100", "omega < 600"]`: true,
	} {
		if s, err := step(goal); err != nil || s.Reached(facts) != want {
			t.Errorf("%s: reached is not %t (%v)", goal, want, err)
		}
	}
	for goal, cure := range map[string]string{`"q"`: `like "q > 100"`, `"qq > 1"`: `"q"`, `"q > start.q"`: "in braces",
		`"q > {nothing}"`: "figure"} {
		if _, err := step(goal); err == nil || !strings.Contains(err.Error(), cure) {
			t.Errorf("%s: %v lacks %s", goal, err, cure)
		}
	}
}
