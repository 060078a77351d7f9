package optical

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qcmt/internal/text"
)

const (
	clearK     = 1e-4 // a table of k that ends below this ends in a clear region
	noisyK     = 0.01 // a few negative values of k above −noisyK are noise
	dominance  = 10   // how far negative values of k outweigh positive ones in the other sign convention
	extreme    = 1e12 // bounds ω, its inverse, n and k, far from overflow
	noteDigits = 3    // digits of a number in a note
)

// findings are what a reader has found in a file, before they are checked and mended.
type findings struct {
	n, k, eps1, eps2 series
	formula          *formula // gives n
	source           string
	notes, warnings  []string
	asPermittivity   string // the statement that would read a table as ε₁ and ε₂
}

func (f *findings) note(note string) {
	if !slices.Contains(f.notes, note) {
		f.notes = append(f.notes, note)
	}
}

func (f *findings) warn(warning string) {
	if !slices.Contains(f.warnings, warning) {
		f.warnings = append(f.warnings, warning)
	}
}

func checkSize(quantity role, value float64) error {
	if math.Abs(value) > extreme {
		return fmt.Errorf("%s = %g is too large for an optical constant; correct or remove the row", quantity, value)
	}
	return nil
}

func (f *findings) seriesOf(quantity role) *series {
	switch quantity {
	case roleN:
		return &f.n
	case roleK:
		return &f.k
	case roleEps1:
		return &f.eps1
	default:
		return &f.eps2
	}
}

func (f *findings) constants() (*Constants, error) {
	f.tidy()
	f.mendLoss(f.k, "k")
	f.mendLoss(f.eps2, "ε₂")
	if err := f.takeRoot(); err != nil {
		return nil, err
	}
	n, known, err := f.realPart()
	if err != nil {
		return nil, err
	}
	known = f.withLoss(known)
	c := &Constants{
		Low: known.low, High: known.high, Points: frequencies(known, f.n, f.k),
		Source: f.source, Notes: f.notes, Warnings: f.warnings, n: n, k: f.k.curve(),
	}
	if len(f.k) > 0 {
		c.lossy = f.k.span()
	}
	return c, nil
}

func (f *findings) tidy() {
	most := 0
	for _, s := range []*series{&f.n, &f.k, &f.eps1, &f.eps2} {
		var conflicts int
		*s, conflicts = s.tidy()
		most = max(most, conflicts)
	}
	if most > 0 {
		f.note(fmt.Sprintf("Repeated rows with different values were averaged, at %s.", text.Count(most, "wavelength")))
	}
}

// mendLoss makes k or ε₂ positive. Noise is set to 0; a column that is negative on the whole is written for n − ik.
func (f *findings) mendLoss(loss series, name string) {
	var least, most float64
	negatives := 0
	for _, s := range loss {
		least, most = min(least, s.value), max(most, s.value)
		if s.value < 0 {
			negatives++
		}
	}
	if negatives == 0 {
		return
	}
	isWidespread := 2*negatives > len(loss) || most == 0 && -least > noisyK
	if negatives == len(loss) || isWidespread && -least > max(dominance*most, clearK) {
		for i := range loss {
			loss[i].value = 0 - loss[i].value
		}
		f.note(name + " is negative, as in the convention n − ik, so its sign was changed: the material absorbs.")
		f.mendLoss(loss, name)
		return
	}
	for i := range loss {
		loss[i].value = max(loss[i].value, 0)
	}
	f.note(fmt.Sprintf("A negative %s, down to %s, was set to 0 in %s.",
		name, text.Number(least, noteDigits), text.Count(negatives, "row")))
}

// takeRoot turns ε into n + ik = √ε, wherever both of its parts are known.
func (f *findings) takeRoot() error {
	switch {
	case len(f.eps1)+len(f.eps2) == 0:
		return nil
	case len(f.n)+len(f.k) > 0:
		return errors.New("the file has one table of n or k and another of ε; keep one of the two")
	case len(f.eps1) == 0:
		return errors.New("the file gives ε₂ but not ε₁; use one that has both, or n and k")
	}
	known := f.eps1.span()
	if len(f.eps2) > 0 {
		known = known.meet(f.eps2.span())
	}
	if known.low > known.high {
		return fmt.Errorf("ε₁ is given %s and ε₂ %s; give both over one range", f.eps1.span(), f.eps2.span())
	}
	f.n, f.k = nil, nil
	re, im := f.eps1.curve(), f.eps2.curve()
	for _, omega := range frequencies(known, f.eps1, f.eps2) {
		index := cmplx.Sqrt(complex(re(omega), math.Abs(im(omega)))) // −0 would take the wrong root
		f.n, f.k = append(f.n, sample{omega, real(index)}), append(f.k, sample{omega, imag(index)})
	}
	if len(f.eps2) == 0 {
		f.note("The file gives no ε₂, so it is taken as 0.")
	}
	return nil
}

// realPart returns n, and where it is known.
func (f *findings) realPart() (func(omega float64) float64, span, error) {
	if f.formula != nil && len(f.n) < 2 {
		f.n = nil
		sound, err := f.formula.soundSpan()
		if err == nil && sound != f.formula.stated {
			f.note(fmt.Sprintf("The formula has a pole or no real n within its range, so it is used only %s.", sound))
		}
		return f.formula.at, sound, err
	}
	if f.formula != nil {
		f.note("The file has both a formula and a table for n; the table is used.")
	}
	if len(f.n) == 0 {
		return nil, span{}, errors.New("the file gives k alone, and a material needs n too; use a file with n and k")
	}
	if err := f.dropImpossibleN(); err != nil {
		return nil, span{}, err
	}
	if len(f.n) == 1 {
		only := f.n.first()
		index := complex(only.value, f.k.curve()(only.omega))
		return nil, span{}, fmt.Errorf("the file has one wavelength only, %s, and a fit needs a range; "+
			"give the layer a constant index = %q instead", wavelength(only.omega), text.FormatComplex(index))
	}
	return f.n.curve(), f.n.span(), nil
}

// dropImpossibleN drops the rows with n ≤ 0, but for those of a lossless metal, which has n = 0 and k > 0.
func (f *findings) dropImpossibleN() error {
	if !slices.ContainsFunc(f.n, func(s sample) bool { return s.value <= 0 }) {
		return nil
	}
	rows, k := len(f.n), f.k.curve()
	f.n = slices.DeleteFunc(f.n, func(s sample) bool {
		return s.value < 0 || s.value == 0 && k(s.omega) <= 0
	})
	dropped := rows - len(f.n)
	if dropped > len(f.n) {
		err := fmt.Errorf("n is zero or negative in %d of %s, and must be positive", dropped, text.Count(rows, "row"))
		if f.asPermittivity == "" {
			return err
		}
		return fmt.Errorf("%w; if the table holds ε₁ and ε₂, %w", err, cure(f.asPermittivity))
	}
	if dropped > 0 {
		f.note(fmt.Sprintf("n is zero or negative in %s, where it was left out.", text.Count(dropped, "row")))
	}
	return nil
}

// withLoss narrows the span of n to that of k, except beyond an end at which the material is clear.
func (f *findings) withLoss(ofN span) span {
	if len(f.k) == 0 {
		if f.formula == nil {
			f.note("The file gives no k, so it is taken as 0.")
		}
		return ofN
	}
	both := ofN.meet(f.k.span())
	if both.isEmpty() {
		f.note(fmt.Sprintf("k is given only %s and n %s, so k is taken as 0.", f.k.span(), ofN))
		f.k = nil
		return ofN
	}
	known := both
	if f.k.first().value < clearK {
		known.low = ofN.low
	}
	if f.k.last().value < clearK {
		known.high = ofN.high
	}
	if known != both {
		f.note(fmt.Sprintf("k is given only %s; beyond an end where it is below %s, it is taken as 0.",
			f.k.span(), text.Exact(clearK)))
	}
	return known
}
