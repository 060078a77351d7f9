package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"qcmt/internal/display"
	"qcmt/model"
	"qcmt/presets"
)

func command(t *testing.T, line string, more ...string) (stdout, stderr string, status int) {
	var out, problems bytes.Buffer
	c := console{Out: &out, Err: &problems, Environ: []string{"LANG=C.UTF-8"}}
	status = run(t.Context(), append(strings.Fields(line), more...), c)
	return out.String(), problems.String(), status
}

func records(t *testing.T, line string) [][]string {
	t.Helper()
	stdout, stderr, status := command(t, line+" --format csv")
	rows, err := csv.NewReader(strings.NewReader(stdout)).ReadAll()
	if status != 0 || err != nil || len(rows) < 2 {
		t.Fatalf("%s: status %d, %d rows, %v, %s", line, status, len(rows), err, stderr)
	}
	return rows
}

var complexColumn = regexp.MustCompile(`(\w+)\*`)

// Scripts rely on these columns. A star stands for _re and _im.
func TestColumns(t *testing.T) {
	for line, want := range map[string]string{
		"modes sphere --all": "mode,omega*,q,residue*,gamma_rad,gamma_abs,strength",
		"modes gold-sphere": "mode,omega*,q,residue*,wavelength_nm,energy_ev*,lifetime_fs," +
			"gamma_rad,gamma_abs,strength",
		"spectrum gold-sphere": "omega,exact*,qcmt*,resonant*,background*,born*,pole*," +
			"cmt1*,cmt2*,static*,wavelength_nm,energy_ev,local*,rest*,cmt3*",
		"zeros gold-sphere":         "zero,omega*,wavelength_nm,energy_ev*",
		"modes sphere --model cmt2": "mode,omega*,q,residue*",
		"converge slab":             "modes,simplified,green,overlap,yan,pole,tapered",
		"validity faraday": "mode,omega*,q,born,drift,cmt_error,overlap," +
			"reciprocity,energy,reversal,verdict,cmt3_error,cmt3_verdict",
		"field core-shell --mode 2":             "position,field*,across*",
		"field gold-sphere --at 500nm":          "position,position_nm,exact*,qcmt*",
		"pulse gold-sphere --width 4fs":         "t,input*,exact*,qcmt*,cmt1*,cmt2*,t_fs,cmt3*",
		"sweep faraday gyration -1 1 --steps 3": "value,track,omega*,q,residue*",
		"efficiency sphere --exact-only":        "omega,qext_exact,qext_qcmt,qsca_exact,qsca_qcmt,qabs_exact,qabs_qcmt",
		"efficiency kretschmann":                "omega,r_exact,r_qcmt,t_exact,t_qcmt,a_exact,a_qcmt",
		"scan slab index 2 3 --steps 2 --at 1": "value,exact*,qcmt*,cmt1*,cmt2*," +
			"omega,r_exact,r_qcmt,t_exact,t_qcmt,a_exact,a_qcmt,cmt3*",
		"presets": "name,title,note,group",
		"materials": "name,aliases,index,from_nm,to_nm,source," +
			"terms,rms_error,largest_error,measured",
		"lesson": "name,steps,title,summary,group",
	} {
		rows := records(t, line)
		if got := strings.Join(rows[0], ","); got != complexColumn.ReplaceAllString(want, "${1}_re,${1}_im") {
			t.Errorf("%s: columns %s", line, got)
		}
		var objects []map[string]json.RawMessage
		if stdout, _, _ := command(t, line+" --format json"); json.Unmarshal([]byte(stdout), &objects) != nil ||
			len(objects) != len(rows)-1 || len(objects[0]) != len(rows[0]) {
			t.Errorf("%s: the JSON does not match the CSV", line)
		}
	}
}

func TestSpectrumIsAirysAtFullPrecision(t *testing.T) {
	rows := records(t, "spectrum slab --set window=0,3 --set element=t --points 7")
	for i, row := range rows[1:] {
		number := func(k int) float64 { x, _ := strconv.ParseFloat(row[k], 64); return x }
		omega := float64(i) / 2
		airy := 1 / (1 + math.Pow(40.0/9*math.Sin(9*omega), 2))
		if number(0) != omega || math.Abs(number(1)*number(1)+number(2)*number(2)-airy) > 1e-13 ||
			math.Hypot(number(3)-number(1), number(4)-number(2)) > 3e-4 {
			t.Errorf("row %v, want |t|² = %g at ω = %g", row[:5], airy, omega)
		}
	}
}

func TestOneFrequencyAndTabulatedConstants(t *testing.T) {
	if row := records(t, "efficiency sphere --set index=0.75 --at 10")[1]; row[0] != "10" ||
		!strings.HasPrefix(row[1], "2.23226") || !strings.HasPrefix(row[2], "2.232") {
		t.Errorf("Wiscombe's case 7 gives %v", row)
	}
	const gold = "efficiency gold-sphere --set window=500..600nm --at 532nm "
	if parts, whole := records(t, gold+"--set n=0.47 --set k=2.4"),
		records(t, gold+"--set index=0.47+2.4i"); parts[1][1] != whole[1][1] {
		t.Errorf("n and k give %v, but the index %v", parts[1], whole[1])
	}
}

func TestWithoutQCMTTheExactCurveIsStillGiven(t *testing.T) {
	const line = "spectrum sphere --set window=1,30000 --points 2"
	if row := records(t, line)[1]; row[1] == "" || row[3] != "" {
		t.Errorf("row %v", row)
	}
	if stdout, stderr, _ := command(t, line+" --format json"); !strings.Contains(stdout, `"qcmt_re": null`) ||
		!strings.Contains(stderr, "warning") {
		t.Errorf("%s%s", stdout, stderr)
	}
}

func TestBadInput(t *testing.T) {
	for line, want := range map[string]string{
		"":                                      "qcmt plot sphere",
		"spectrun sphere":                       `did you mean "spectrum"`,
		"scan film wavelength 400nm 800nm":      "use spectrum or efficiency",
		"scan film angle 0 30":                  "--at 633nm",
		"modes spere":                           `did you mean "sphere"`,
		"lesson plasmon":                        `did you mean "plasmons"`,
		"modes":                                 "--help",
		"modes sphere --set indx=2":             `did you mean "index"`,
		"modes sphere --set order=0":            "1 to 1000",
		"modes sphere --format xml":             "table, csv, json",
		"field slab --at 1 --points 10001":      "2 to 10000",
		"efficiency slab --points 100001":       "2 to 100000",
		"spectrum slab --points 100001":         "2 to 100000",
		"sweep slab index 2 3 --steps 100000":   "2 to 10000",
		"sweep slab polarization 2 3":           "not a number of the body",
		"sweep nanoshell layer.1.radius 0.1 2":  "radii cannot cross",
		"modes sphere --set window=1eV,2eV":     "cannot be mixed",
		"modes gold-sphere --set diameter=50nm": "half of it",
		"modes gold-sphere --set radius=50mm":   "check the unit",
		"field slab":                            "--mode M",
		"field slab --mode 9":                   "1 to 5",
		"field gold-sphere --at 2":              "cannot be mixed",
		"pulse slab --width -1":                 "above 0",
		"pulse slab --until 1e9":                "up to 4000",
		"efficiency sphere --set radius=1e4":    "size parameter",
		"plot slab --view compere":              `did you mean "compare"`,
		"plot slab -o a.jpg":                    ".svg, .png or .pdf",
	} {
		if stdout, stderr, status := command(t, line); status != 2 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%q: status %d, stdout %.40q, stderr %q; want 2 and %q", line, status, stdout, stderr, want)
		}
	}
	if _, stderr, status := command(t, "plot slab -o", t.TempDir()+"/no/a.svg"); status != 1 {
		t.Errorf("a failed write: status %d, %s", status, stderr)
	}
}

func TestHelpVersionAndPresets(t *testing.T) {
	for line, want := range map[string]string{"--help": "Examples:", "help sweep": "--steps", "--version": "qcmt",
		"lesson modes": "Q is 20.8", "plot slab --glyphs ascii": "Re S11"} {
		if stdout, _, status := command(t, line); status != 0 || !strings.Contains(stdout, want) {
			t.Errorf("%s: status %d, stdout %q", line, status, stdout)
		}
	}
	for _, name := range presets.SceneNames {
		file, _, _ := command(t, "presets "+name)
		want, _ := model.Open(name)
		if got, err := model.Parse([]byte(file)); err != nil || !got.Equal(want) {
			t.Errorf("%s: its file is not the preset: %v", name, err)
		}
	}
}

func TestFigureFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	const title = "</svg><script>&\x1b[2J ω"
	draw := func(view, name string) []byte {
		_, stderr, status := command(t, "plot nanoshell --view "+view+" -o "+name, "--set", "title="+title)
		data, err := os.ReadFile(name)
		if status != 0 || err != nil {
			t.Fatalf("%s as %s: status %d, %v, %s", view, name, status, err, stderr)
		}
		return data
	}
	for _, view := range display.ViewNames {
		var words strings.Builder
		for decoder := xml.NewDecoder(bytes.NewReader(draw(view, "a.svg"))); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("%s: %v", view, err)
			}
			if data, ok := token.(xml.CharData); ok {
				words.Write(data)
			}
		}
		if !strings.Contains(words.String(), `</svg><script>&\x1b[2J ω`) {
			t.Errorf("%s: the title is not there as text", view)
		}
		if pdf := draw(view, "a.pdf"); !bytes.HasPrefix(pdf, []byte("%PDF-")) ||
			bytes.Contains(pdf, []byte("/FontFile")) {
			t.Errorf("%s: want a PDF whose letters are outlines", view)
		}
	}
	if svg := draw("sweep", "a.svg"); !bytes.Contains(svg, []byte(`<image preserveAspectRatio="none"`)) ||
		!bytes.Contains(svg, []byte("data:image/png")) {
		t.Error("the SVG's map should be a PNG that fills its axes")
	}
	if picture, err := png.Decode(bytes.NewReader(draw("field", "a.PNG"))); err != nil ||
		picture.Bounds().Dx() != 1600 {
		t.Errorf("PNG: %v", err)
	}
}

func TestAPlotKeepsTheScenesCursorAndNamesNoKeys(t *testing.T) {
	for line, want := range map[string]string{
		"plot plasmon-sensor --height 50":            "at λ 633 nm",
		"plot plasmon-sensor --height 50 --at 700nm": "at λ 700 nm",
		"plot fano --view phasors --set cursor=1.5":  "QCMT at ω 1.5",
	} {
		if stdout, _, _ := command(t, line); !strings.Contains(stdout, want) || strings.Contains(stdout, " V ") {
			t.Errorf("%s:\n%s", line, stdout)
		}
	}
}

func TestAPlotKeepsToThePanelsAskedFor(t *testing.T) {
	for line, want := range map[string][]string{
		"plot sphere --panel total":                {"QCMT = resonant"},
		"plot sphere --panel Poles,parts":          {"Poles", "resonant = 1"},
		"plot sphere --panel kernels":              {"Memory"},
		"plot sphere --view compare --model cmt1":  {"CMT₁ over"},
		"plot sphere --view compare --panel poles": {"CMT₂ pole"},
	} {
		stdout, stderr, _ := command(t, line+" --glyphs lines")
		titles := regexp.MustCompile(`(?m)^[┌├].*`).FindAllString(stdout, -1)
		if !slices.EqualFunc(titles, want, strings.Contains) {
			t.Errorf("%s: the titles are %q; %s", line, titles, stderr)
		}
	}
	for line, want := range map[string]string{
		"plot sphere --panel totl":             `did you mean "total"`,
		"plot sphere --view field --panel map": "in the view field",
		"plot slab --panel section":            "needs a round body",
	} {
		if _, stderr, status := command(t, line); status != 2 || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, %s", line, status, stderr)
		}
	}
}
