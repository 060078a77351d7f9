package optical

import (
	"errors"
	"math/cmplx"
	"regexp"
	"strings"
	"testing"
)

// forms are the layouts with offsets, complex cells or a count.
func forms() []layout {
	spaced, csv, less := rows("{nm} {n} {k}"), rows("{nm},{n},{k}"), rows("{nm},{n-1},{k}")
	decrements, both := rows("{eV} {1-n} {k}"), rows("{nm}\t{n}+{k}i")
	return []layout{
		{"offsets", "Solid\n41 = rows\n wave(um)  eps_1-1  eps_2  Re(n)-1  Im(n)\n" +
			rows("{um} {e1-1} {e2} {n-1} {k}"), "", ""},
		{"offset of ε", "nm,Re(ε) − 1,Im(ε)\n" + rows("{nm},{e1-1},{e2}"), "", ""},
		{"offset within brackets", "nm,Re(n-1),Im(n-1)\n" + less, "", ""},
		{"offset in brackets", "nm,(n-1),k\n" + less, "", ""},
		{"offset with spaces", "nm n - 1 k\n" + rows("{nm} {n-1} {k}"), "", ""},
		{"offset in words", "nm,n_minus_1,k\n" + less, "", ""},
		{"offset, reversed", "eV 1-n k\n" + decrements, "", ""},
		{"offset of ε, reversed", "nm,1 - eps1,eps2\n" + rows("{nm},{1-e1},{e2}"), "", ""},
		{"offset, stated", less, "nm n-1 k", ""},
		{"offset of ε, stated", rows("{nm},{e1-1},{e2}"), "nm, eps1 - 1, eps2", ""},
		{"offset overruled", "nm,n-1,k\n" + csv, "nm n k", "as stated"},
		{"offset overrules", "nm,n,k\n" + less, "nm n-1 k", "read as n-1"},
		{"offset overrules two blocks", "wl,n\n" + rows("{um},{n-1}") + "wl,k\n" + rows("{um},{k}"), "um n-1 k",
			"as stated"},
		{"SOPRA overruled", rows("DATA1*{i}*{eV}*{n}*{k}*"), "eV n k", ""},
		{"minus k", "nm,n,-k\n" + rows("{nm},{n},{-k}"), "", ""},
		{"first sample", "nm,n-1,k-1\n" + csv, "", ""},
		{"numbered parts", "nm,eps-1,eps-2\n" + rows("{nm},{e1},{e2}"), "", ""},
		{"a name", "nm,n (a-Si/SiO2),k\n" + csv, "", "as a name"},
		{"conditions", "nm,n (T=300 K; 5% Al) [-],k (5% Al) [-]\n" + csv, "", "as a name"},
		{"relative ε", "nm,eps1/eps0,eps2/eps0\n" + rows("{nm},{e1},{e2}"), "", ""},
		{"an unclear column to spare", "nm,n^2,n,k\n" + rows("{nm},7,{n},{k}"), "", ""},

		{"δ and β", " Film Density=2.2\n Energy(eV), Delta, Beta\n" + decrements, "", ""},
		{"δ and β in Greek", "E (keV);β;δ\n" + rows("{keV};{k};{1-n}"), "", ""},
		{"1 − δ", "nm,1-delta,beta\n" + csv, "", ""},
		{"δ and β beside n and k", "nm,delta,beta,n,k\n" + rows("{nm},7,7,{n},{k}"), "", ""},
		{"δ and β, stated", decrements, "eV delta beta", ""},
		{"Δ overruled", "eV Delta Y\n" + decrements, "eV δ β", ""},

		{"complex", "Wavelength (nm)\tIndex\n" + both, "", ""},
		{"complex, other sign", "nm,N = n - jk\n" + rows("{nm},{n}-{k}j"), "", "n − ik"},
		{"complex, NumPy", "# nm n\n" + rows(" ({nm}+0j) ({n}+{k}j)"), "", ""},
		{"complex, spaces", "nm n + ik\n" + rows("{nm} {n} + {k} i"), "", ""},
		{"complex, i first", "nm;n+i*k\n" + commas(rows("{nm};{n} + i{k}")), "", ""},
		{"complex, Julia", "nm,n,R\n" + rows("{nm},{n} + {k}im,0.5"), "", ""},
		{"complex, Fortran", "nm n\n" + rows("{nm} ( {n}, {k})"), "", ""},
		{"complex ε", "nm,ε₁+iε₂\n" + rows("{nm},{e1}+{e2}*I"), "", ""},
		{"complex, stated", both, "nm n+ik", ""},
		{"complex, stated as n", both, "nm n", ""},
		{"complex ε, stated", rows("{nm} {e1}+{e2}j"), "nm eps", ""},

		{"count and density", "# The rows and the density; then wavelength, n and k.\n 41 3.30\n" + spaced, "nm n k",
			"count"},
		{"count under a header", "nm n k\n3 41\n" + spaced, "", "count"},
		{"count as wide as a row", "nm,n,k\n41,3.3,0\n" + csv, "", "count"},
		{"count, stated", "50 3.3 1\n" + spaced, "count nm n k", ""},
		{"count alone, stated", "nm n k\n41\n" + spaced, "count", ""},
		{"a first row without a wavelength", "nm,n\n?,1.5\n" + rows("{nm},{n}+{k}i"), "", "as a title"},
		{"rows without values", "nm,n,k\n380,opaque,opaque\n" + csv, "", "left out"},
	}
}

func TestAHeadingWithOtherArithmeticIsRefused(t *testing.T) {
	for _, headings := range []string{
		"n^2,k", "n²,k", "n**2,k", "(n-1)*1e6,k", "(n-1) x 10^8,k", "n-1 (ppm),k", "n-1.5,k", "n - n0,k", "n/n0,k",
		"1/n,k",
		"n+1,k", "|n|,k", "abs(n),k", "n_film-1,k", "eps-1,eps2", "sqrt(eps),eps2", "n_g,k", "n excess,k", "-n,k",
		"n,k*1000", "n,k x 1000", "n,k (x10^-3)", "n,k (10⁻⁴)", "n,k [1e-3]", "n,k/1000", "n,1000 k", "n,log k",
		"n,ln(k)", "n,k (%)", "n,k (1/m)", "n,k (µm⁻¹)", "n,k/n", "n,2*n*k", "n,Extinction (dB/mm)", "eps1,Im(-1/eps)",
		"eps1 (F/m),eps2 (F/m)", "delta (1e-6),beta (1e-6)", "n,k\n,,x1e-3", "n and k,x",
	} {
		_, err := Parse(t.Context(), "film", []byte("nm,"+headings+"\n400,1.5,0.1\n500,1.4,0.1\n"), "")
		if err == nil || !strings.Contains(err.Error(), "not wholly understood") {
			t.Errorf("%q: got %v", headings, err)
		}
	}
}

func TestNamesAreNoArithmetic(t *testing.T) {
	for _, name := range []string{
		"?-e", "?_G", "? (50/50)", "? (1e18 cm-3)", "Sample-1 ?", "? (E||c)", "? N-BK7", "? (x = 0.3)", "? (-10 C)",
		"**?**",
	} {
		header := "nm," + strings.ReplaceAll(name, "?", "n") + "," + strings.ReplaceAll(name, "?", "k")
		checkIndex(t, mustParse(t, header+"\n400,1.5,0.1\n500,1.4,0.1\n", ""), 0.4, 1.5+0.1i, 1e-12)
	}
}

func TestRealCellsAmongComplexOnesAreClear(t *testing.T) {
	c := mustParse(t, "400 2-0.004j\n500 2-0.002j\n600 2\n700 2\n800 2\n", "nm n")
	checkRange(t, c, 0.4, 0.8)
	checkIndex(t, c, 0.4, 2+0.004i, 1e-12)
	checkIndex(t, c, 0.7, 2, 1e-12)
}

func TestARowThatHappensToHoldTheCountIsKept(t *testing.T) {
	checkRange(t, mustParse(t, "um n k\n3 2 0\n4 2 0\n5 2 0\n6 2 0\n", ""), 3, 6)
}

var advised = regexp.MustCompile(`(?:columns =|or) "([^"]*)"`)

func advice(t *testing.T, source, columns string) (statements []string) {
	t.Helper()
	_, err := Parse(t.Context(), "film", []byte(source), columns)
	if err == nil {
		t.Fatalf("%.40q was read", source)
	}
	for _, parts := range advised.FindAllStringSubmatch(err.Error(), -1) {
		statements = append(statements, parts[1])
	}
	return statements
}

func TestTheFirstAdviceReadsTheTableRightly(t *testing.T) {
	for _, l := range []layout{
		{source: "Wavelength (µm),X,Y\n" + rows("{um},{n},{k}")},
		{source: "Energy (eV),n,loss\n" + rows("{eV},{n},{k}")},
		{source: "Name,cm-1,no,ne,ko,ke\n" + rows("a,{cm},{n},7,{k},7")},
		{source: "Energy (eV),n,k\n" + rows("{eV},{e1},{e2}")},
		{source: "Wavelength (Å),Value\n" + rows("{A},{n}+{k}j")},
		{source: "Constants of a film vs. eV\n" + rows("{eV} {n} {k}")},
		{source: "x,n-1,k\n" + rows("{um},{n-1},{k}")},
		{source: rows("{eV} {e1} {e2}"), columns: "eV n k"},
	} {
		statements := advice(t, l.source, l.columns)
		if len(statements) == 0 {
			t.Fatalf("no advice for %.40q", l.source)
		}
		checkMetal(t, mustParse(t, l.source, statements[0]))
	}
}

func TestNoAdviceTakesASpectrumForAnIndex(t *testing.T) {
	const shares, percent = "400,0.31\n500,0.04\n", "400,4.2\n500,3.9\n"
	for _, source := range []string{
		shares, "400,31\n500,4\n", "400,0.3,0.6\n500,0.2,0.7\n", "nm,Sample 1\n" + shares, "Reflectance of a slide\n" +
			percent,
		"Wavelength (nm),R\n" + shares, "nm,%T\n" + percent, "nm,Reflectance (n=1.5)\n" + percent, "nm,Abs\n" + percent,
		"nm,n,alpha (1/cm)\n400,2,100\n500,2,10\n", "nm,n,R\n400,2,0.1\n500,2,0.1\n", "Energy (MeV),n\n1,1.1\n2,1.1\n",
	} {
		if statements := advice(t, source, ""); statements != nil {
			t.Errorf("%q: advised %q", source, statements)
		}
	}
	c := mustParse(t, "nm,R\n"+shares, "nm n")
	if len(c.Warnings) != 1 || cmplx.Abs(c.Index(omegaOf(0.4))-0.31) > 1e-12 {
		t.Errorf("the statement must overrule the header, with a warning; got %q", c.Warnings)
	}
}

func TestTheUnitOfXRaysIsNotGuessed(t *testing.T) {
	for _, source := range []string{"Energy,delta,beta\n4,3e-5,1e-6\n9,6e-6,1e-7",
		"Energy,n,k\n4,0.99997,0\n9,0.99999,0"} {
		_, err := Parse(t.Context(), "film", []byte(source), "")
		if !errors.Is(err, ErrColumns) || !strings.Contains(err.Error(), `"keV `) {
			t.Errorf("%q: got %v", source, err)
		}
	}
}
