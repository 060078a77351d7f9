package cli

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
)

func cellValue(t *testing.T, cell string) float64 {
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func TestFromAFileToTheModesAndBack(t *testing.T) {
	t.Chdir(t.TempDir())
	rows := "Wavelength (nm),%T\n" // a free film of index 2, 730 nm thick
	for nm := 450.0; nm <= 1200; nm += 5 {
		rows += fmt.Sprintf("%g,%.2f\n", nm, 100/(1+0.5625*math.Pow(math.Sin(4*math.Pi*730/nm), 2)))
	}
	if err := os.WriteFile("run.csv", []byte(rows), 0o600); err != nil {
		t.Fatal(err)
	}
	got := records(t, "match film --set substrate=1 --set thickness=0.4um "+
		"--set data=run.csv --vary thickness,n -o m.toml")
	if strings.Join(got[0], ",") != "key,value,error" || got[1][0] != "layer.1.thickness" ||
		math.Abs(cellValue(t, got[1][1])-0.73) > 4*cellValue(t, got[1][2]) || cellValue(t, got[1][2]) > 1e-4 {
		t.Errorf("match gave %v", got)
	}
	if figure, _, _ := command(t, "plot m.toml"); !strings.Contains(figure, "exact •T; +data off by") {
		t.Errorf("the figure lacks the data:\n%s", figure)
	}
	// Mode 1 is the third, at 2nd/3.
	got = records(t, "design m.toml --mode 1 --at 1000nm --vary thickness -o d.toml")
	if math.Abs(cellValue(t, got[1][1])-0.75) > 1e-4 || got[1][2] != "" ||
		math.Abs(cellValue(t, records(t, "modes d.toml")[1][1])-2*math.Pi) > 1e-8 {
		t.Errorf("design gave %v", got)
	}
	for line, want := range map[string]string{
		"fit run.csv":                                   "qcmt match",
		"match film --vary n":                           "has no data",
		"match m.toml":                                  "--vary layer.1.thickness",
		"match m.toml --vary n,index":                   "twice",
		"match m.toml --vary n -o run.csv":              "would replace a table",
		"match m.toml --vary n -o fit.svg":              "saves the scene",
		"design film --vary n --at 600nm":               "--mode M or --zero Z",
		"design film --vary n --mode 1":                 "--at, --q or both",
		"design film --vary n --mode 1 --q 0":           "above 0",
		"design film --vary n --zero 99":                "--zero 99 is out of range",
		"design film --vary material --mode 1 --q 1000": "not a number",
	} {
		if _, stderr, status := command(t, line); status != 2 || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, %s", line, status, stderr)
		}
	}
}

func TestJoinedKeysInASweepAndAScan(t *testing.T) {
	const keys, both = " layer.1.thickness+layer.3.thickness 0.1 0.2 --steps 2 ",
		" --set layer.1.thickness=0.2 --set layer.3.thickness=0.2"
	t.Chdir(t.TempDir())
	file := "window = [2, 4]\nlayer = [{thickness = 0.15, index = 5}, {thickness = 1, index = 1.2}, " +
		"{thickness = 0.15, index = 5}]"
	if err := os.WriteFile("s.toml", []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	swept, modes := records(t, "sweep s.toml"+keys), records(t, "modes s.toml"+both)
	scanned, spectrum := records(t, "scan s.toml"+keys+"--at 3"), records(t, "spectrum s.toml --at 3"+both)
	if math.Abs(cellValue(t, swept[len(swept)-1][2])-cellValue(t, modes[len(modes)-1][1])) > 1e-9 ||
		scanned[2][1] != spectrum[1][1] {
		t.Errorf("sweep %v against %v; scan %v against %v", swept, modes, scanned, spectrum)
	}
}
