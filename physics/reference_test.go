package physics_test

import (
	"encoding/json"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"qcmt/physics"
)

type pair [2]float64

func (p pair) complex() complex128 { return complex(p[0], p[1]) }

type reference struct {
	Box   [4]float64
	Poles []struct {
		Omega   pair
		Residue map[string]pair
	}
	Spectrum []map[string]json.RawMessage
}

func element(name string) physics.Element {
	return physics.Element{Out: int(name[1] - '1'), In: int(name[2] - '1')}
}

func decode[T reference | pair | float64](t *testing.T, data []byte) (value T) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestReferenceScenes(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.json")
	if len(files) != 25 {
		t.Fatalf("found %d reference files, want 25", len(files))
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			data, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			want := decode[reference](t, data)
			s := solve(t, open(t, strings.TrimSuffix(file, "json")+"toml"))
			t.Logf("%d modes, estimate %.2g, error %.2g", len(s.Modes()), s.Estimate, s.qcmtError(101))
			if !s.Verified || !s.Converged {
				t.Errorf("verified %v, converged %v", s.Verified, s.Converged)
			}
			checkPoles(t, s, want)
			checkSpectrum(t, s, want)
		})
	}
}

func checkPoles(t *testing.T, s solved, want reference) {
	inBox := slices.DeleteFunc(slices.Clone(s.Modes()), func(m physics.Mode) bool {
		re, im := real(m.Omega), imag(m.Omega)
		return re < want.Box[0] || re > want.Box[1] || im < want.Box[2] || im > want.Box[3] || m.Continuum()
	})
	if len(inBox) != len(want.Poles) {
		t.Errorf("%d poles in the box, want %d", len(inBox), len(want.Poles))
	}
	for _, pole := range want.Poles {
		omega := pole.Omega.complex()
		i := slices.IndexFunc(inBox, func(m physics.Mode) bool { return cmplx.Abs(m.Omega-omega) <= 1e-10 })
		if i < 0 {
			t.Errorf("no pole at %v", omega)
			continue
		}
		about(t, "Im ω", imag(inBox[i].Omega), imag(omega), 1e-6)
		for name, residue := range pole.Residue {
			near(t, "residue of "+name, inBox[i].Residue(element(name)), residue.complex(),
				1e-6*math.Hypot(residue[0], residue[1]))
		}
	}
}

func checkSpectrum(t *testing.T, s solved, want reference) {
	for _, row := range want.Spectrum {
		omega := complex(decode[float64](t, row["omega"]), 0)
		delete(row, "omega")
		for name, value := range row {
			exact := decode[pair](t, value).complex()
			near(t, "exact "+name, element(name).Of(s.body.Exact(omega)), exact, 1e-10)
			near(t, "QCMT "+name, element(name).Of(s.Scatter(omega)), exact, 3*s.Tolerance)
		}
	}
}
