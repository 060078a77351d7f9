package text_test

import (
	"math/cmplx"
	"testing"

	"qcmt/internal/text"
)

func TestComplexNumbers(t *testing.T) {
	for typed, want := range map[string]complex128{"3.5": 3.5, "3.5 + 0.1j": 3.5 + 0.1i, "−2i": -2i,
		"1e-3-1e-4I": 1e-3 - 1e-4i, "(1+i)": 1 + 1i, "1,5+i0,2": 1.5 + 0.2i} {
		if got, err := text.ParseComplex(typed); got != want || err != nil {
			t.Errorf("%s is %v, %v", typed, got, err)
		}
	}
	for _, typed := range []string{"", "nan", "inf", "1+", "1e999", "2 3", "1+2"} {
		if got, err := text.ParseComplex(typed); err == nil {
			t.Errorf("%q was read as %v", typed, got)
		}
	}
}

func FuzzComplex(f *testing.F) {
	f.Add("3.5 + 0.1j")
	f.Fuzz(func(t *testing.T, typed string) {
		z, err := text.ParseComplex(typed)
		if again, _ := text.ParseComplex(text.FormatComplex(z)); err == nil && (again != z || cmplx.IsInf(z)) {
			t.Errorf("%q is %v, and then %v", typed, z, again)
		}
	})
}
