package optical

import (
	"fmt"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"qcmt/internal/text"
)

// addSeeds adds the first lines of those layouts and refusals that are, or are not, in YAML.
func addSeeds(f *testing.F, isYAML bool) {
	const longestSeed = 400
	add := func(source, columns string) {
		if isDatabaseFile(source) == isYAML {
			f.Add(source[:min(len(source), longestSeed)], columns)
		}
	}
	for _, l := range layouts() {
		add(l.source, l.columns)
	}
	for _, r := range refusals() {
		add(r.source, r.columns)
	}
}

func checkSound(t *testing.T, source, columns string) {
	c, err := Parse(t.Context(), "film", []byte(source), columns)
	if err != nil {
		if err.Error() != text.Plain(err.Error()) {
			t.Fatalf("control codes in %q", err)
		}
		return
	}
	if !(0 < c.Low && c.Low < c.High) || !slices.IsSorted(c.Points) {
		t.Fatalf("range %g to %g, points %v", c.Low, c.High, c.Points)
	}
	for _, omega := range append([]float64{c.Low, (c.Low + c.High) / 2, c.High}, c.Points...) {
		index := c.Index(omega)
		if omega < c.Low || omega > c.High || cmplx.IsInf(index) || !(real(index) >= 0 && imag(index) >= 0) {
			t.Fatalf("the index is %v at %g, in a range from %g to %g", index, omega, c.Low, c.High)
		}
	}
	if said := c.Source + strings.Join(c.Notes, ""); said != text.Plain(said) {
		t.Fatalf("control codes in %q", said)
	}
}

func FuzzTable(f *testing.F) {
	addSeeds(f, false)
	f.Fuzz(checkSound)
}

func FuzzYAML(f *testing.F) {
	addSeeds(f, true)
	for kind := 1; kind <= formulaKinds; kind++ {
		f.Add(database(formulaEntry(kind, "0.3 2", "0.5 0.1 0.2 0.3 1 2"), tableEntry("k", "0.5 0\n1 1")), "")
	}
	f.Fuzz(checkSound)
}

func BenchmarkParse(b *testing.B) {
	for _, count := range []int{60_000, 600_000} {
		var table strings.Builder
		for i := range count {
			l := 0.2 + 10*float64(i)/float64(count)
			fmt.Fprintf(&table, "%.7f %.6g %.6g\n", l, real(metal(l)), imag(metal(l)))
		}
		for _, l := range []layout{
			{name: "CSV", source: "um,n,k\n" + strings.ReplaceAll(table.String(), " ", ",")},
			{name: "YAML", source: database(tableEntry("nk", table.String()))},
		} {
			b.Run(fmt.Sprintf("%s/%d", l.name, count), func(b *testing.B) {
				data := []byte(l.source)
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Parse(b.Context(), "film", data, ""); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
