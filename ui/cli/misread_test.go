package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"qcmt/model"
	"qcmt/ui/internal/lesson"
)

// Each folder in testdata/released has files that were saved by the release of that commit.
func TestReleasedFilesOpenWhole(t *testing.T) {
	paths, _ := filepath.Glob("testdata/released/*/*.toml")
	if len(paths) < 13 {
		t.Fatalf("there are only %d", len(paths))
	}
	for _, path := range paths {
		file, _ := os.ReadFile(path)
		if strings.Contains(path, "lesson-") {
			if l, err := lesson.Open(path); err != nil || len(l.Steps) != bytes.Count(file, []byte("[[step]]")) {
				t.Errorf("%s: %v", path, err)
			}
		} else if s, err := model.Open(path); err != nil || !bytes.Equal(s.MarshalFor(path), file) {
			t.Errorf("%s: %v; it is saved again as\n%s", path, err, s.MarshalFor(path))
		}
	}
}

func TestWholeNumbersAreDecimal(t *testing.T) {
	if rows := records(t, "spectrum slab --points 010"); len(rows) != 11 {
		t.Errorf("%d rows", len(rows)-1)
	}
	for _, line := range []string{"spectrum slab --points 0x10", "field slab --mode 08",
		"sweep slab n 2 3 --steps 0b11"} {
		if _, stderr, status := command(t, line); status != 2 ||
			strings.Contains(line, "08") != strings.Contains(stderr, "8 is out") {
			t.Errorf("%s: status %d, %s", line, status, stderr)
		}
	}
}

func TestFileNamesAreAsTyped(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("HOME", t.TempDir())
	for flag, path := range map[string]string{
		"--output -5deg.svg": "-5deg.svg", "-o -.5.svg": "-.5.svg", "--output=~/a.svg": os.Getenv("HOME") + "/a.svg",
	} {
		_, stderr, _ := command(t, "plot slab "+flag)
		if _, err := os.Stat(path); err != nil {
			t.Errorf("%s: %v; %s", flag, err, stderr)
		}
	}
}

func TestNothingTypedIsIgnoredInSilence(t *testing.T) {
	for line, want := range map[string]string{
		"presets sphere --format json":             "no json form",
		"lesson modes --source --format csv":       "no csv form",
		"presets --set index=2":                    "--set does nothing",
		"spectrum slab --at 1 --points 5":          "--points does nothing",
		"spectrum slab --set angle=30,60 --at 1":   "30.6",
		"efficiency slab --set angle=30,60 --at 1": "30.6",
		"spectrum slab --at 1,5":                   "1.5",
		"sweep slab index 2,5 3 --steps 2":         "2.5",
	} {
		if _, stderr, _ := command(t, line); !strings.Contains(stderr, want) {
			t.Errorf("%s: stderr %q lacks %q", line, stderr, want)
		}
	}
}

func TestAPlotFollowsTheTerminal(t *testing.T) {
	plot := func(term string) string {
		var out, problems bytes.Buffer
		c := console{Out: &out, Err: &problems, OutTerminal: true, Environ: []string{"LANG=C.UTF-8", "TERM=" + term}}
		run(t.Context(), []string{"plot", "sphere"}, c)
		return out.String()
	}
	if dumb := plot("dumb"); dumb == "" || strings.Contains(dumb, "\x1b") {
		t.Errorf("a dumb terminal got %.80q", dumb)
	}
	var colours []string
	sixteen := plot("xterm")
	for _, pole := range regexp.MustCompile(`(\d+)m[●◉]`).FindAllStringSubmatch(sixteen, -1) {
		colours = append(colours, pole[1])
	}
	slices.Sort(colours)
	if len(slices.Compact(colours)) != 6 || strings.Contains(sixteen, "38;") {
		t.Errorf("with 16 colours the six modes have %v", colours)
	}
}
