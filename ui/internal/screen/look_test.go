package screen_test

import (
	"image"
	"strings"
	"testing"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

func TestTheEnvironmentDecidesTheLook(t *testing.T) {
	for _, c := range []struct {
		env  map[string]string
		want screen.Look
	}{
		{nil, screen.Look{Glyphs: screen.ASCII}},
		{map[string]string{"LANG": "en_GB.utf8", "NO_COLOR": "0"}, screen.Look{NoColour: true}},
		{map[string]string{"LANG": "en_GB.UTF-8", "LC_ALL": "C"}, screen.Look{Glyphs: screen.ASCII}},
		{map[string]string{"LANG": "ja_JP.UTF-8", "COLORFGBG": "0;15"},
			screen.Look{Glyphs: screen.Braille, Narrow: true, Light: true}},
	} {
		if got := screen.FromEnvironment(func(name string) string { return c.env[name] }, false); got != c.want {
			t.Errorf("%v gives %+v", c.env, got)
		}
	}
}

func TestWideCharactersKeepTheRowsWidth(t *testing.T) {
	g := screen.NewGrid(image.Pt(7, 1), screen.Look{NoColour: true})
	g.Write(0, 0, 7, "金の球です", screen.In(figure.CMT1))
	g.Put(3, 0, '|', screen.Style{})
	if got := g.Render(true); got != "金 |球" || strings.Contains(got, "\x1b") {
		t.Errorf("the row is %q", got)
	}
}
