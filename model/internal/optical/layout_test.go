package optical

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

type layout struct{ name, source, columns, note string }

func layouts() []layout {
	csv, tabs, spaced := rows("{nm},{n},{k}"), rows("{nm}\t{n}\t{k}"), rows("  {nm}   {n} {k}")
	microns, energies := rows("{um},{n},{k}"), rows("{eV}\t{n}\t{k}")
	const head = "Wavelength (nm),n,k\n"
	split := strings.Index(csv, "800,")
	thousands := regexp.MustCompile(`(?m)^1(\d{3})\b`)
	return append(forms(), []layout{
		{"database", database(tableEntry("nk", rows("{um} {n}\t{k}"))), "", ""},
		{"database, n, k", database(tableEntry("k", rows("{um} {k}")), tableEntry("n", rows("{um} {n}"))), "", ""},
		{"database, pasted", "```yaml\n" + database(tableEntry("nk", rows("{um} {n} {k}"))) + "```\n", "", ""},
		{"two blocks", "wl,n\n" + rows("{um},{n}") + "\nwl,k\n" + rows("{um},{k}"), "", "in µm"},
		{"two blocks, stated", "wl,n\n" + rows("{um},{n}") + "\nwl,k\n" + rows("{um},{k}"), "um n k", ""},
		{"two blocks, tabs", "wl\tn\n" + rows("{um}\t{n}") + "\nwl\tk\n" + rows("{um}\t{k}"), "um", ""},
		{"comma in quotes", "\ufeff\"Wavelength, µm\",\"n\",\"k\"\n" + microns, "", ""},
		{"capitals", "\"WAVELENGTH, ΜM\",N,K\n" + microns, "", ""},
		{"Filmetrics", "Wavelength(nm)\tn\tk\n" + tabs, "", ""},
		{"SOPRA", "VERSION*1*\nFORMAT*1*\nPOINTS*41*\n" +
			rows("DATA1*{i}*{nm}*{n}*{k}*") + "COMMENT*a 1*\nEOF*\n", "", ""},
		{"commented", "; Name  Range (nm)\n; AG  187  2066\n; lambda/um   n  k\n" + rows("{um} {n} {k}"), "", ""},
		{"IMD", ";  Lambda (A)    n     k\n;------\n" + rows("{A} {n} {k}"), "", ""},
		{"FreeSnell", " eV\tn\tk\tR(th=0) ; Silver\n" + rows("{eV}\t{n}\t{k}\t0.9"), "", ""},
		{"Woollam", "Film: 140-1700nm\neV\nNK\n" + energies, "", ""},
		{"Woollam ε", "Film 20 30\nAngstroms\nE1E2\n" + rows("{A}\t{e1}\t{e2}"), "", ""},
		{"Woollam cm⁻¹", "\n1/cm\nNK\n" + rows("{cm} {n} {k}"), "", ""},
		{"PV Lighthouse", "\"λ,n (nm)\",n,\"λ,k (nm)\",k,α (cm⁻¹),Details\n" + rows("{nm},{n},{nm},{k},1,"), "", ""},
		{"two axes", "nm,n,eV,k\n" + rows("{nm},{n},{eV},{k}"), "", ""},
		{"two axes on the right", "k,eV,n,nm\n" + rows("{k},{eV},{n},{nm}"), "", ""},
		{"Lumerical", rows("{nm}\t{e1}\t{e2}"), "", "taken as ε₁ and ε₂"},
		{"no header, eV", rows("{eV}\t{e1}\t{e2}"), "eV", "goes negative"},
		{"no header, stated", rows("{eV}\t{e1}\t{e2}"), "eV eps1 eps2", ""},
		{"no header, skipped", rows("{i} {cm} 7 {k} {n} 8"), "skip, cm-1, skip, k, n", ""},
		{"CompleteEASE", "Opt. Const. of Film vs. nm\nWavelength (nm),e1,e2\n" + rows("{nm},{e1},{e2}"), "", ""},
		{"unit in the title", "Opt. Const. of Film vs. eV\nE\tn\tk\n" + energies, "", "from line 1"},
		{"units row", "Wavelength,n,k\n[Å],-,-\n" + rows("{A},{n},{k}"), "", ""},
		{"units row, spaces", "Energy n k\n(meV)\n" + rows("{meV} {n} {k}"), "", ""},
		{"metres", "lambda [m];Re(n);Im(n)\n" + rows("{m};{n};{k}"), "", ""},
		{"millimetres", "wavelength_mm|n'|n''\n" + rows("{mm}|{n}|{k}"), "", ""},
		{"wavenumber", "Wavenumber (cm⁻¹),ε₁,ε₂\n" + rows("{cm},{e1},{e2}"), "", ""},
		{"wavenumber, caret", "nu/cm^-1 eps_real eps_imag\n" + rows("{cm} {e1} {e2}"), "", ""},
		{"terahertz", "f (THz),Re(ε),Im(ε)\n" + rows("{THz},{e1},{e2}"), "", ""},
		{"hertz", "Frequency in Hz,ε′,ε″\n" + rows("{Hz},{e1},{e2}"), "", ""},
		{"phrases", "Photon energy (eV) Refractive index n Extinction coefficient k\n" + rows("{eV} {n} {k}"), "", ""},
		{"long names, commas", "Wavelength nm,\"Refractive index, n\",\"Extinction coefficient, k\"\n" + csv, "", ""},
		{"any order", "k,Sample,n,Energy (eV),n error\n" + rows("{k},Au 1,{n},{eV},0.1"), "", ""},
		{"both forms", "eV,nm,eps1,eps2,n,k\n" + rows("{eV},{nm},{e1},{e2},{n},{k}"), "", ""},
		{"counter", "Index," + head + rows("{i},{nm},{n},{k}"), "", ""},
		{"pandas", "," + head + rows("{i},{nm},{n},{k}"), "", ""},
		{"labels", "Name " + "nm n k\n" + rows("gold {nm} {n} {k}"), "", ""},
		{"NumPy", "# columns: wavelength (nm), n, k\n" + spaced, "", ""},
		{"comment over commas", "% nm n k\n" + csv, "", ""},
		{"Markdown", "| nm | n | k |\n|---|--:|--:|\n" + rows("| {nm} | {n} | {k} |"), "", ""},
		{"padded with tabs", "Wavelength (nm)\tn\t\tk\n" + rows("{nm}\t\t{n}\t{k}"), "", ""},
		{"tabs and spaces", "nm\tn\tk\n" + strings.Replace(tabs, "\t", "  ", 5), "", ""},
		{"comma and space", "nm, n, k\n" + rows("{nm}, {n}, {k}"), "", ""},
		{"semicolons", "sep=;\nWellenlänge [µm];n;k\n" + commas(rows("{um};{n};{k}")), "", ""},
		{"declared separator", "sep=:\nnm:n:k\n" + rows("{nm}:{n}:{k}"), "", ""},
		{"decimal commas, spaces", "um n k\n" + commas(rows("{um} {n} {k}")), "", ""},
		{"decimal commas, quoted", "um,n,k\n" + commas(rows(`"{um}","{n}","{k}"`)), "", ""},
		{"rows in one cell", "\"nm,n,k\"\n" + rows(`"{nm},{n},{k}"`), "", ""},
		{"heading of two lines", "\"Wavelength\n(nm)\",n,k\n" + csv, "", ""},
		{"thousands, comma", "nm\tn\tk\n" + thousands.ReplaceAllString(tabs, "1,$1"), "", "thousands"},
		{"thousands, point", "nm\tn\tk\n" + thousands.ReplaceAllString(commas(tabs), "1.$1"), "", "thousands"},
		{"thousands, space", "nm\tn\tk\n" + thousands.ReplaceAllString(commas(tabs), "1\u202f$1,0"), "", ""},
		{"Unicode minus", "nm,e1,e2\n" + strings.ReplaceAll(rows("{nm},{e1},{e2}"), "-", "−"), "", ""},
		{"Fortran", "um n k\n" + rows("{nm}D-03 {n} {k}"), "", ""},
		{"title", "Film 7, thickness in um,,\n2024,3,12\nRange,400,1200\n,,\n" + head + csv, "", ""},
		{"empty cells", ",Wavelength (nm),n,k,,\n" + rows(",{nm},{n},{k},,\n,,,,,"), "", ""},
		{"comments", head + rows("{nm},{n},{k} # 1,2\n// 3,4,5\n"), "", ""},
		{"footer", head + csv + "\nEnd of data\n", "", ""},
		{"footer with numbers", head + csv + "Mean,1.5,2.5\n", "", "footer"},
		{"repeated header", head + csv[:split] + head + csv[split:], "", ""},
		{"repeated rows", head + csv + csv, "", ""},
		{"other sign", head + rows("{nm},{n},{-k}"), "", "n − ik"},
		{"wavelength in hundreds", "wl,n,k\n" + csv, "", "in nm"},
		{"wavelength near 1", "Wavelength,n,k\n" + microns, "", "in µm"},
		{"energy", "Energy\tn\tk\n" + energies, "", "in eV"},
		{"unit overruled", head + microns, "um", "as stated"},
		{"header overruled", "nm,k,n\n" + csv, "nm n k", "as stated"},
		{"Origin", "Wavelength\tRefractive Index\tExtinction Coefficient\nnm\t\t\n\tfilm\tfilm\n" + tabs, "", ""},
		{"names with units", "wavelength_nm,n_Au,k_Au\n" + csv, "", ""},
		{"functions of λ", "λ (nm)  n(λ)  k(λ)\n" + spaced, "", ""},
		{"pseudo-dielectric", "E(eV) <e1> <e2>\n" + rows("{eV} {e1} {e2}"), "", ""},
		{"a count of rows", "41\n" + spaced, "nm n k", ""},
		{"R", `"nm" "n" "k"` + "\n" + rows(`"{i}" {nm} {n} {k}`), "skip nm n k", ""},
		{"curly quotes in a cell", "Note," + head + rows(`"see “a, 1, 2”",{nm},{n},{k}`), "", ""},
		{"database, tabs", strings.ReplaceAll(database(tableEntry("nk", rows("{um} {n} {k}"))), "  ", "\t"), "", ""},
		{"foreign header", "Длина,n,k\n" + csv, "nm", ""},
	}...)
}

func TestEveryLayoutGivesTheSameMaterial(t *testing.T) {
	for _, l := range layouts() {
		t.Run(l.name, func(t *testing.T) {
			c := mustParse(t, l.source, l.columns)
			checkMetal(t, c)
			checkNote(t, c, l.note)
		})
	}
}

func TestEveryLayoutAsWindowsAndMacsSaveIt(t *testing.T) {
	for _, l := range layouts() {
		t.Run(l.name, func(t *testing.T) {
			windows := strings.ReplaceAll(strings.TrimSuffix(l.source, "\n"), "\n", "\r\n")
			saved := []string{windows, strings.ReplaceAll(l.source, "\n", "\r")}
			for _, e := range []encoding.Encoding{
				unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
				charmap.Windows1252,
			} {
				encoded, err := e.NewEncoder().String(windows)
				if err == nil { // Windows-1252 has no Greek.
					saved = append(saved, encoded)
				}
			}
			for _, source := range saved {
				checkMetal(t, mustParse(t, source, l.columns))
			}
		})
	}
}

func TestRowsInAnyOrder(t *testing.T) {
	shuffled := slices.Collect(strings.Lines(rows("{nm},{n},{k}")))
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(shuffled), func(i, j int) {
		shuffled[i], shuffled[j] = shuffled[j], shuffled[i]
	})
	c := mustParse(t, strings.Join(shuffled, ""), "nm n k")
	checkMetal(t, c)
	if !slices.IsSorted(c.Points) {
		t.Error("the points do not ascend")
	}
}

func TestInterpolation(t *testing.T) {
	c := mustParse(t, rows("{nm},{n},{k}"), "nm n k")
	for l := 0.61; l < 1.2; l += 0.02 {
		checkIndex(t, c, l, metal(l), 1e-4)
	}
	checkIndex(t, c, 5, metal(1.2), 1e-9)

	edge := mustParse(t, "nm n k\n400 2 3\n410 2 0.01\n500 2 0\n900 2 0", "")
	for l := 0.41; l < 0.9; l += 0.001 {
		if k := imag(edge.Index(omegaOf(l))); k > 0.01+1e-12 {
			t.Fatalf("k = %g at %g µm overshoots the rows", k, l)
		}
	}
}

func TestMends(t *testing.T) {
	sellmeier := formulaEntry(1, "0.4 2", "1.25")
	for _, m := range []struct {
		name, source, note string
		shortest, longest  float64
		at                 float64
		want               complex128
	}{
		{"n alone", "um,n\n0.4,1.5\n1,1.4", "no k", 0.4, 1, 1, 1.4},
		{"ε₁ alone", "um,eps\n0.4,4\n1,2.25", "no ε₂", 0.4, 1, 1, 1.5},
		{"lossless metal", "um,e1,e2\n0.4,-4,0\n1,-9,-0", "", 0.4, 1, 1, 3i},
		{"noise in k", "um,n,k\n0.4,2,0.5\n0.6,2,-0.02\n1,2,0", "set to 0 in 1 row", 0.4, 1, 0.6, 2},
		{"noise alone in k", "um,n,k\n0.4,2,0\n0.6,2,-0.001\n1,2,0", "set to 0", 0.4, 1, 0.6, 2},
		{"other sign, partly clear", "um,n,k\n0.4,2,-1\n0.6,2,0\n1,2,0", "n − ik", 0.4, 1, 0.4, 2 + 1i},
		{"repeats", "um,n,k\n0.4,1,0\n1,2,1\n1,3,2", "averaged, at 1 wavelength", 0.4, 1, 1, 2.5 + 1.5i},
		{"n ≤ 0", "um,n,k\n0.3,0,0\n0.4,2,0\n0.5,-1,0\n1,2,0\n2,2,0", "in 2 rows", 0.4, 2, 0.5, 2},
		{"gaps", "um,n,k\n0.4,2,1\n0.5,NaN,\n1,2,1", "no value of k", 0.4, 1, 0.5, 2 + 1i},
		{"zero frequency", "eV,n,k\n0,9,9\n1,2,1\n2,2,1", "of 0 is left out", hc / 2, hc, 1, 2 + 1i},
		{"shorter second table", "um,n,um,k\n0.4,2,0.4,1\n1,2,1,1\n2,2,,\n3,2", "", 0.4, 1, 1, 2 + 1i},
		{"k ends lossy", database(sellmeier, tableEntry("k", "0.5 0.1\n1 0.1")), "", 0.5, 1, 1, 1.5 + 0.1i},
		{"k ends clear", database(sellmeier, tableEntry("k", "0.5 0.1\n1 1e-6")), "taken as 0", 0.5, 2, 1.5, 1.5},
		{"k is wider", database(sellmeier, tableEntry("k", "0.1 0.1\n9 0.1")), "", 0.4, 2, 1, 1.5 + 0.1i},
		{"k is elsewhere", database(sellmeier, tableEntry("k", "2 0.1\n9 0.1")), "taken as 0", 0.4, 2, 2, 1.5},
		{"k of one row", database(sellmeier, tableEntry("k", "1 1e-7")), "only at 1 µm", 0.4, 2, 1, 1.5},
		{"formula and nk", database(sellmeier, tableEntry("nk", "0.5 2 1\n1 2 1")), "table is used", 0.5, 1, 1, 2 + 1i},
		{"two grids", database(tableEntry("n", "0.4 2\n1 2"), tableEntry("k", "0.5 1\n2 1")), "", 0.5, 1, 0.7, 2 + 1i},
	} {
		t.Run(m.name, func(t *testing.T) {
			c := mustParse(t, m.source, "")
			checkRange(t, c, m.shortest, m.longest)
			checkIndex(t, c, m.at, m.want, 1e-12)
			checkNote(t, c, m.note)
		})
	}
}

func TestSource(t *testing.T) {
	const table = "nm,n,k\n400,1,0\n500,1,0\n"
	entry := "DATA:\n" + formulaEntry(5, "1 2", "1.5")
	html := "|\n  A. Øre &amp; B.<br>SiO<sub>2</sub>.\n  <a href=\"x\"><i>J.</i> <b>6</b></a>\n"
	markdown := `"[*J.* **6**](http://x/(85)9) \e[2J\u202e"` + "\n"
	for want, source := range map[string]string{
		"A. Øre & B. SiO2. J. 6":            "REFERENCES: " + html + entry,
		"J. 6 [2J":                          "REFERENCES: " + markdown + entry,
		"Doe, J., J. Films, 65, 742, 1975.": "; Doe, J., J. Films, 65, 742, 1975.\n" + table,
		"Doe, Films":                        "nm,n,k,Reference\n400,1,0,\"Doe, <i>Films</i>\"\n500,1,0,\n",
		"":                                  "My film\n" + table,
	} {
		if got := mustParse(t, source, "").Source; got != want {
			t.Errorf("the source is %q, want %q", got, want)
		}
	}
}
