package model

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/cmplx"
	"path/filepath"
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/internal/measured"
	"qcmt/model/internal/optical"
	"qcmt/model/units"
)

// measurement says which measured constants a layer's numbers are fitted to. It is zero for other layers.
type measurement struct {
	library *measured.Material
	path    string          // of a user's table; absolute once the scene is settled
	table   *measured.Table // nil until it is read
	fit     *measured.Fit   // nil until the scene is settled
}

// Measured reports whether the layer's numbers are a fit to measured constants, which follows the window.
func (l Layer) Measured() bool { return l.source.library != nil || l.source.path != "" }

// needsUnits reports whether the layer is of a named material that varies with frequency.
func (l *Layer) needsUnits() bool { return l.Measured() || l.Name != "" && l.Oscillators != nil }

// setMaterial takes a material's name, or else a table's path.
func (l *Layer) setMaterial(word string) error {
	word = document.Unquote(word)
	m, err := findMaterial(word)
	if err == nil {
		l.use(m)
		return nil
	}
	if text.Fold(word) == "" {
		return err
	}
	path := cleanPath(word)
	l.Name, l.source = text.Plain(document.Spell(filepath.Base(path))), measurement{path: path}
	l.Constant, l.ByEpsilon, l.Oscillators = 1, true, nil
	return nil
}

func (l *Layer) setColumns(word string) error {
	word = strings.ToValidUTF8(word, "?")
	l.columns, l.source.table = word, nil
	if text.Fold(word) == "" || text.Fold(word) == "auto" {
		l.columns = ""
		return nil
	}
	return optical.CheckColumns(word)
}

// unname makes the layer's numbers its own.
func (l *Layer) unname() {
	if l.source.path != "" {
		l.columns = ""
	}
	l.Name, l.source = "", measurement{}
}

// eachMatter lets a function change each layer, and each Medium that varies with frequency.
func (s *Scene) eachMatter(change func(*Layer) error) error {
	for i := range s.Layers {
		if err := change(&s.Layers[i]); err != nil {
			return place{layerAt: i}.beside("material").blame(err)
		}
	}
	return s.eachMedium(func(m *Medium) error { return change(m.matter) })
}

// eachMedium lets a function change each Medium that varies with frequency, and its matter.
func (s *Scene) eachMedium(change func(*Medium) error) error {
	for p := range s.media() {
		m := p.key.medium.get(p)
		if m.matter == nil {
			continue
		}
		m.matter = new(*m.matter) // Other scenes share it.
		if err := change(&m); err != nil {
			return p.blame(err)
		}
		p.key.medium.put(p, m)
	}
	return nil
}

// readTables reads those that have been named since the scene was last settled.
func (s *Scene) readTables(ctx context.Context) error {
	_ = s.eachMedium(func(m *Medium) error { // It cannot fail.
		if m.matter.columns != m.columns {
			m.matter.columns, m.matter.source.table = m.columns, nil
		}
		return nil
	})
	if err := s.eachMatter(func(l *Layer) error { return l.readTable(ctx) }); err != nil {
		return err
	}
	return s.readData(ctx)
}

// ErrColumns is wrapped by an error in a table that the key columns, or one that ends in _columns, would cure.
var ErrColumns = optical.ErrColumns

func (l *Layer) readTable(ctx context.Context) (err error) {
	if l.source.path == "" || l.source.table != nil {
		return nil
	}
	l.source = measurement{path: fromFolder(".", l.source.path)}
	l.source.table, err = measured.Read(ctx, l.source.path, l.columns)
	if errors.Is(err, fs.ErrNotExist) {
		return neitherFound(l.source.path)
	}
	return err
}

// band returns the range of a measured layer's data.
func (l *Layer) band() (band measured.Band, known bool) {
	switch {
	case l.source.library != nil:
		return l.source.library.Widest().Band, true
	case l.source.table != nil:
		return l.source.table.Band, true
	}
	return band, false
}

// band returns the range that all the measured materials cover.
func (s *Scene) band() measured.Band {
	common := measured.Band{To: math.Inf(1)}
	for _, l := range s.materials() {
		if band, known := l.band(); known {
			common = common.Within(band)
		}
	}
	return common
}

// Band returns the frequencies between which the window must lie, since the measured constants end there.
// They are 0 and infinity in a scene that has none.
func (s Scene) Band() (low, high float64) {
	band := s.band()
	if band.From == 0 {
		return 0, math.Inf(1)
	}
	return band.Omegas()
}

func (s *Scene) windowBand() measured.Band { return measured.Between(s.Range()) }

// middle returns the frequency at which a material that varies is given one index.
func (s *Scene) middle() float64 {
	low, high := s.Range()
	return (low + high) / 2
}

// fitTo gives a measured layer its numbers for a window.
func (l *Layer) fitTo(ctx context.Context, window measured.Band) error {
	band, known := l.band()
	if !known {
		return nil
	}
	if !band.Covers(window) {
		return fmt.Errorf("%s has data from %s, but the window is %s, and a fit is never extrapolated; "+
			"keep the window within the data, or choose another material", l.Name, band, spanOf(window))
	}
	if l.source.library != nil {
		l.take(l.source.library.Fit(window, measured.MostTerms))
		return nil
	}
	fit, err := l.source.table.Fit(ctx, window)
	if err != nil {
		return named(l.Name, err)
	}
	l.take(fit)
	return nil
}

func spanOf(window measured.Band) string {
	const digits = 6
	if math.IsInf(window.To, 0) {
		return "from " + text.Number(window.From, digits) + " nm down to zero frequency"
	}
	return text.Number(window.From, digits) + " to " + text.Number(window.To, digits) + " nm"
}

func (l *Layer) take(fit *measured.Fit) {
	l.source.fit, l.Constant, l.ByEpsilon, l.Oscillators = fit, complex(fit.Epsilon, 0), true, nil
	eV := func(x float64) units.Quantity {
		if x == 0 {
			return units.Quantity{}
		}
		return units.Quantity{Value: x, Unit: units.ElectronVolt}
	}
	for _, t := range fit.Terms {
		l.Oscillators = append(l.Oscillators, Oscillator{Plasma: eV(t.Plasma), Strength: t.Strength, Skew: eV(t.Skew),
			Resonance: eV(t.Resonance), Damping: eV(t.Damping)})
	}
}

// fitMaterials fits the measured materials over the window. It leaves a faulty window to check.
func (s *Scene) fitMaterials(ctx context.Context) error {
	if !s.HasUnits() || s.checkWindow() != nil {
		return nil
	}
	window := s.windowBand()
	if err := s.eachMatter(func(l *Layer) error { return l.fitTo(ctx, window) }); err != nil {
		return err
	}
	s.indexMedia()
	defer s.indexMedia()
	return s.tighten(ctx)
}

// indexMedia gives each Medium that varies its index in the middle of the window.
func (s *Scene) indexMedia() {
	_ = s.eachMedium(func(m *Medium) error { // It cannot fail.
		index := m.matter.indexAt(s.middle())
		m.Index, m.K = max(real(index), indexLimits.least), imag(index)
		return nil
	})
}

// checkFits refuses a window that was moved without With, and so has left a fit's band.
func (s *Scene) checkFits() error {
	for _, l := range s.materials() {
		if l.Measured() && (l.source.fit == nil || !l.source.fit.Covers(s.windowBand())) {
			return fmt.Errorf("%s is not fitted over it; change the window by With", l.Name)
		}
	}
	return nil
}

// usualBand is the visible and the near infrared.
var usualBand = measured.Band{From: 400, To: 1000}

func wavelengths(band measured.Band) [2]units.Quantity {
	return [2]units.Quantity{{Value: band.From, Unit: units.Nanometre}, {Value: band.To, Unit: units.Nanometre}}
}

// measuredWindow shows the usualBand, or else the part of the data that is nearest to it.
func (s *Scene) measuredWindow() measured.Band {
	const narrowest, widest = 1.2, 4 // ratios of its ends
	data, usual := s.band(), usualBand
	switch window := usual.Within(data); {
	case !(data.From < data.To):
		return usual // The materials share no band, as fitTo will say.
	case window.To > narrowest*window.From:
		return window.Inward()
	case data.From > usual.From:
		return measured.Band{From: data.From, To: min(data.To, widest*data.From)}.Inward()
	}
	return measured.Band{From: max(data.From, data.To/widest), To: data.To}.Inward()
}

// flatten replaces a measured layer by its index in the middle of the window, so that one part of that can be set.
func (s *Scene) flatten(ctx context.Context, l *Layer) error {
	if err := l.readTable(ctx); err != nil {
		return err
	}
	if !s.HasUnits() {
		return s.lacksUnits(l)
	}
	if err := l.fitTo(ctx, s.windowBand()); err != nil {
		return err
	}
	s.readings = append(s.readings, fmt.Sprintf("%s is now a constant, from its index at %s.", l.Name,
		units.Nanometre.FromOmega(s.middle()).Format(4)))
	index := s.roundIndex(l)
	l.unname()
	l.Constant, l.ByEpsilon, l.Oscillators = index, false, nil
	return nil
}

// roundIndex returns a material's index in the middle of the window, to the digits that a fit can have.
func (s *Scene) roundIndex(l *Layer) complex128 {
	const digits, allDigits, faintest, nearOne = 5, 14, 1e-6, 0.1
	index := l.indexAt(s.middle())
	if imag(index) < faintest*min(cmplx.Abs(index), cmplx.Abs(index-1)/nearOne) {
		index = complex(real(index), 0)
	}
	n := text.Round(real(index), digits)
	if contrast := real(index) - 1; math.Abs(contrast) < nearOne {
		n = text.Round(1+text.Round(contrast, digits-1), allDigits)
	}
	return complex(n, text.Round(imag(index), digits))
}

// release makes a named material's terms the layer's own, so that they can be edited.
func (s *Scene) release(ctx context.Context, l *Layer) error {
	if l.Measured() && !s.HasUnits() {
		return s.lacksUnits(l)
	}
	if err := l.readTable(ctx); err != nil {
		return err
	}
	if l.source.fit == nil || !l.source.fit.Covers(s.windowBand()) { // One that does may be closer than the usual.
		if err := l.fitTo(ctx, s.windowBand()); err != nil {
			return err
		}
	}
	if l.Measured() {
		s.readings = append(s.readings, fmt.Sprintf("The layer now has its own terms, from the fit to %s over %s; "+
			"they no longer follow the window.", l.Name, l.source.fit.Band))
	}
	l.unname()
	return nil
}

func (s *Scene) lacksUnits(l *Layer) error {
	if len(s.Layers) == 0 {
		return fmt.Errorf(`%s needs real frequencies; give a window like ["400 nm", "800 nm"]`, l.Name)
	}
	return fmt.Errorf("%s needs real sizes, and plain numbers cannot be mixed with units; "+
		`write %s = "50 nm", and a window in nm or eV`, l.Name, s.Geometry.SizeKey)
}
