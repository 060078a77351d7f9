package cli

import (
	"image/gif"
	"os"
	"slices"
	"strings"
	"testing"

	"qcmt/presets"
)

func TestEveryLessonIsRecitedWithItsAnswers(t *testing.T) {
	t.Parallel()
	for _, name := range presets.LessonNames {
		stdout, stderr, status := command(t, "lesson --answers "+name)
		if status != 0 || strings.Contains(stderr, "reach the goal") || strings.Contains(stderr, "The view") ||
			strings.Contains(stdout, "…") || !strings.Contains(stdout, "Answer: ") {
			t.Errorf("%s: status %d\n%s%s", name, status, stdout, stderr)
		}
	}
}

func TestAHandoutIsOnePageOfPlainText(t *testing.T) {
	t.Chdir(t.TempDir())
	const lesson = `title = "<script>a</script>"
[[step]]
scene = "slab"
set = ["title=<img src=x>"]
panels = "total"
text = "Is n < 10 & Q = {q}? <b>Try</b>."
goal = "index = 4"
solved = { set = ["index=4"] }
answer = "</p>Q is {q}."`
	if err := os.WriteFile("own.toml", []byte(lesson), 0o600); err != nil {
		t.Fatal(err)
	}
	for flag, figures := range map[string]int{"": 1, "--answers": 2} {
		_, stderr, status := command(t, "lesson own.toml -o page.html "+flag)
		file, _ := os.ReadFile("page.html")
		page := string(file)
		has := func(words string) bool { return strings.Contains(page, words) }
		if status != 0 || strings.Count(page, "<svg") != figures || !has("Is n &lt; 10 &amp; Q = 7.04? &lt;b&gt;") ||
			has("&lt;/p&gt;Q is 3.08.") != (figures == 2) ||
			slices.ContainsFunc([]string{"<script", "<img", "<b>", "<link", "@import", `href="http`}, has) {
			t.Errorf("%q: status %d, %s\n%.2000s", flag, status, stderr, page)
		}
	}
}

func TestAGIFMoves(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, stderr, status := command(t, "plot slab --view field --at 0.35 -o wave.gif"); status != 0 {
		t.Fatal(stderr)
	}
	file, err := os.Open("wave.gif")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	movie, err := gif.DecodeAll(file)
	if err != nil || len(movie.Image) != 12 || movie.LoopCount != 0 {
		t.Fatalf("a period is not 12 frames that loop: %v", err)
	}
	for i, frame := range movie.Image[1:] { // Each holds what has changed, and is clear elsewhere.
		if !slices.ContainsFunc(frame.Pix, func(colour uint8) bool { return colour != 0 }) {
			t.Errorf("frame %d is the one before it", i+1)
		}
	}
	if _, stderr, status := command(t, "plot slab -o still.gif"); status == 0 || !strings.Contains(stderr, "field") {
		t.Errorf("a view that does not move gives status %d: %s", status, stderr)
	}
}

func TestListsAreGroupedForAPerson(t *testing.T) {
	for line, want := range map[string]string{
		"presets":              "Start here\n  sphere ",
		"lesson":               "Coupled modes\n  cmt                 Coupled mode theory\n",
		"presets --format csv": "name,title,note,group\nsphere,",
		"--help":               "To start:\n  explore ",
	} {
		var out strings.Builder
		run(t.Context(), strings.Fields(line), console{Out: &out, Err: &out, OutTerminal: true})
		if !strings.Contains(out.String(), want) {
			t.Errorf("%s lacks %q:\n%s", line, want, &out)
		}
	}
}
