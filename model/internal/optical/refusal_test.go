package optical

import (
	"errors"
	"strings"
	"testing"
)

type refusal struct{ name, source, columns, want string }

func refusals() []refusal {
	const head, two = "nm,n,k\n", "400,1.5,0.1\n500,1.4,0.1\n"
	const glass = "0.4 1.5 0.1\n0.5 1.4 0.1\n"
	cauchy := formulaEntry(5, "1 2", "1.5")
	return []refusal{
		{"empty", " \n", "", "is empty"},
		{"header alone", head, "", "no rows of numbers"},
		{"workbook", "PK\x03\x04abc", "", "save the sheet as CSV"},
		{"binary", "\x89PNG\x00\x01\x02", "", "not plain text"},
		{"µm or eV", glass, "", `columns = "um n k" or "eV n k"`},
		{"µm or eV, ε", rows("{eV} {e1} {e2}"), "", `"um eps1 eps2" or "eV eps1 eps2"`},
		{"nm or cm⁻¹", "400 -3 1\n4000 2 1", "", `"cm-1 eps1 eps2" or "nm eps1 eps2"`},
		{"nm or Å", "wavelength n k\n4000 2 1\n8000 2 1", "", `"nm n k" or "angstrom n k"`},
		{"n or ε", two, "", `columns = "nm n k" or "nm eps1 eps2"`},
		{"n or ε, unit stated", glass, "um", `columns = "um n k" or "um eps1 eps2"`},
		{"eV or meV", "energy n k\n1 2 1\n60 2 1", "", `"eV n k" or "meV n k"`},
		{"eV or meV, X-rays", "energy n k\n4 2 1\n40000 2 1", "", `"eV n k" or "meV n k"`},
		{"unknown unit", "Wavelength (pm),n,k\n" + two, "", "unit is ambiguous"},
		{"scaled unit", "Wavelength (10^-9 m),n,k\n" + two, "", "unit is ambiguous"},
		{"reciprocal unit", "Wavenumber (1/um),n,k\n" + two, "", "unit is ambiguous"},
		{"angular or not", "ω (THz),n,k\n" + two, "", "unit is ambiguous"},
		{"two columns", "400 1.5\n500 1.4", "", `columns = "nm n"`},
		{"four columns", "400 1 2 3\n500 1 2 3", "", "4 columns"},
		{"no axis", "Angle,n,k\n" + two, "", "no column is named as a wavelength"},
		{"two rays", "nm,no,ne\n" + two, "", `"no" and "ne" both give n`},
		{"unknown loss", "nm,n,loss\n" + two, "", `"loss" may hold the loss`},
		{"ε₁ with k", "nm,eps1,k\n" + two, "", "no column is named eps2"},
		{"n, then ε", head + two + "nm,e1,e2\n600,1,1\n700,1,1", "", "another of ε"},
		{"reflectance", "Wavelength (nm),R,T\n" + two, "", "holds a measured spectrum"},
		{"angles", "Wavelength (nm) Tan(Psi) Cos(Del)\n" + glass, "", "Ψ and Δ"},
		{"angles in Greek", "nm,Ψ (°),Δ (°)\n" + two, "nm", "Ψ and Δ"},
		{"spoilt first rows", "300 1.5±0.1\n350 1.5±0.1\n400 1.5\n500 1.4", "nm n", `line 2: "1.5±0.1" is not`},
		{"spoilt last row", "400 1.5 0\n500 1.4 0\n600 1.52(3)", "nm n k", `line 3: "1.52(3)" is not`},
		{"prose", "# The first row has nothing that the others lack, the wavelength in um, n.\n" + glass, "",
			"no header says"},
		{"two losses", head + "400,1.5+0.1i,0.1\n500,1.4,0.1", "", "column of its own"},
		{"logarithmic axis", "log wavelength (nm),n,k\n" + two, "", "not wholly understood"},
		{"angles in a title", "Psi and Delta at 70 deg, film 2\n" + two, "", "Ψ and Δ"},
		{"k alone", "nm,k\n400,1\n500,1", "", "k alone"},
		{"ε₂ alone", "nm,e2\n400,1\n500,1", "", "not ε₁"},
		{"one row", head + "500,1.5,0.1", "", `index = "1.5+0.1i"`},
		{"ε taken for n", rows("{nm},{e1},{e2}"), "nm n k", "eps1 eps2"},
		{"a word", head + two + "600,abc,0\n", "", `line 4: "abc" is not a number`},
		{"a word in the first row", head + "4OO,1,0\n" + two, "", `line 2: "4OO" is not a number`},
		{"text between rows", head + two + "Sample B\n" + two, "", `line 4: "Sample B" is not a row`},
		{"infinity", head + two + "600,inf,0\n", "", "line 4"},
		{"huge", head + two + "600,1e300,0\n", "", "line 4: n = 1e+300 is too large"},
		{"short row", head + "300,1.5\n" + two, "", "line 2: the row has 2 cells"},
		{"shifted row", "um n k R\n0.3 1 2 3\n0.4 2 3\n0.5 1 2 3", "", "line 3: the row has 3 cells"},
		{"bare decimal commas", head + "400,1,5,0,1\n500,1,4,0,1", "", "line 2: the row has more"},
		{"bare decimal commas, stated", "400,1,5,0,1\n500,1,4,0,1", "nm n k", "line 1: the row has more"},
		{"mixed marks", "nm;n;k\n400;1.5;0\n500;1,523;0", "", "line 3: the mark"},
		{"mixed marks on the axis", "nm;n;k\n400;1,5;0.1\n1.200;1,5;0.1", "", "line 3: the mark"},
		{"negative wavelength", head + two + "-5,1,1", "", "line 4: a wavelength or frequency cannot be -5"},
		{"absurd wavelength", head + two + "1e30,1,1", "", "light cannot have 1e+30 nm"},
		{"two materials", head + two + head + two, "", "line 4: a second table"},
		{"bad statement", head + two, "nm q", `unknown column "q"`},

		{"YAML: syntax", database(cauchy) + "x: [\n", "", "not valid YAML"},
		{"YAML: k alone", database(tableEntry("k", "1 1\n2 1")), "", "k alone"},
		{"YAML: one row", database(tableEntry("n", "0.5893 1.498")), "", `index = "1.498"`},
		{"YAML: nonlinear", database(tableEntry("n2", "1 1e-20")), "", "nonlinear"},
		{"YAML: type", database(formulaEntry(10, "1 2", "1")), "", `line 6: unknown type "formula 10"`},
		{"YAML: short row", database(tableEntry("nk", glass+"0.6 1")), "", "line 10: the row has 2 numbers"},
		{"YAML: a word", database(tableEntry("nk", "0.6 x 1")), "", `line 8: "x" is not a number`},
		{"YAML: no rows", database(tableEntry("nk", "")), "", "no rows"},
		{"YAML: repeated key", database(cauchy + "    coefficients: 2\n"), "", "line 9: coefficients is given twice"},
		{"YAML: two formulas", database(cauchy, cauchy), "", "second formula"},
		{"YAML: two tables", database(tableEntry("nk", glass), tableEntry("k", "1 1")), "", "second table"},
		{"YAML: no range", database("  - type: formula 1\n    coefficients: 1\n"), "", "wavelength_range is missing"},
		{"YAML: empty range", database(formulaEntry(1, "1 1", "1")), "", "two different wavelengths"},
		{"YAML: no real n", database(formulaEntry(3, "1 2", "-4")), "", "no real, positive n"},
		{"YAML: many items", database(cauchy) + "x: [" + strings.Repeat("1,", mostMarks) + "]", "", "too many items"},
	}
}

func TestRefusalsNameTheFileAndTheCause(t *testing.T) {
	for _, r := range refusals() {
		_, err := Parse(t.Context(), "film", []byte(r.source), r.columns)
		if err == nil || !strings.Contains(err.Error(), r.want) {
			t.Errorf("%s: got %v, want %q", r.name, err, r.want)
			continue
		}
		if advised := strings.Contains(err.Error(), "--columns"); advised != errors.Is(err, ErrColumns) {
			t.Errorf("%s: %q advises to state the columns: %t, but its type does not agree", r.name, err, advised)
		}
		if CheckColumns(r.columns) == nil && !strings.HasPrefix(err.Error(), "film: ") {
			t.Errorf("%s: %q does not name the file", r.name, err)
		}
	}
}

func TestCheckColumns(t *testing.T) {
	for columns, want := range map[string]string{
		"": "", "µm": "", "Å N K": "", "EV, ε1, ε2": "", "1/cm n": "", "nm n nm k": "", "- THz k n": "",
		"meV e1 e2": "", "count keV delta beta": "", "nm n^2": "unknown column", "nm count n": "first word",
		"n k": "no unit", "skip": "no unit", "nm n n": "twice", "nm n eps2": "mix", "nm k": "neither n nor eps1",
		"nm eV n": "more units", "wavelength n k": "unknown column", "nm epz1": `did you mean "eps1"`,
	} {
		err := CheckColumns(columns)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", columns, err, want)
		}
	}
}
