package cli

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestCompletion(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("mine.toml", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("a b.toml", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		`qcmt modes a\ `:                       "a b.toml",
		`qcmt plot "a b.toml" -o="a `:          "a b.toml",
		"qcmt spec":                            "spectrum",
		"qcmt gold-":                           "gold-sphere",
		"qcmt modes mi":                        "mine.toml",
		"qcmt modes sphere --mo":               "--model",
		"qcmt modes sphere --model cm":         "cmt1 cmt2 cmt3",
		"qcmt sphere --view ph":                "phasors",
		"qcmt lesson cmt":                      "cmt cmt-fails cmt-works",
		"qcmt fit Au-J":                        "Au-Johnson",
		"qcmt plot film --set thi":             "thickness=",
		"qcmt plot film --set material=Si-Gr":  "Si-Green",
		"qcmt film --set layer.1.material=gol": "gold",
		"qcmt scan film ang":                   "angle",
	} {
		t.Setenv("COMP_LINE", line)
		var out bytes.Buffer
		status := run(t.Context(), nil, console{Out: &out, Err: &out, Environ: os.Environ()})
		if got := strings.Join(slices.Sorted(strings.FieldsSeq(out.String())), " "); got != want || status != 0 {
			t.Errorf("%s: %q with status %d, want %q", line, got, status, want)
		}
	}
}
