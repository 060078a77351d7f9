package model

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"sort"
	"strings"

	"qcmt/internal/display"
	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/internal/measured"
	"qcmt/model/internal/optical"
	"qcmt/model/units"
)

// dataFile is the measured spectrum that a scene is compared with. It is zero if there is none.
type dataFile struct {
	path     string // absolute once the scene is settled
	columns  string
	spectrum *measured.Spectrum // nil until it is read
}

func (d *dataFile) name() string { return text.Plain(document.Spell(filepath.Base(d.path))) }

// Data is the part of a measured spectrum that lies in a scene's window. Its lists must not be changed.
type Data struct {
	Name string // of its file
	// Share is which of the Shares was measured. A particle's is in arbitrary units.
	Share int
	// Omega ascends. Sigma is each Value's standard uncertainty, or nil.
	Omega, Value, Sigma []float64
}

// Data returns the spectrum that the key data names, if there is one.
func (s Scene) Data() (d Data, given bool) {
	const rounding = 1e-9
	all := s.data.spectrum
	if all == nil {
		return d, false
	}
	low, high := s.Range()
	from, to := sort.SearchFloat64s(all.Omega, low*(1-rounding)), sort.SearchFloat64s(all.Omega, high*(1+rounding))
	d = Data{Name: s.data.name(), Share: all.Share, Omega: all.Omega[from:to], Value: all.Value[from:to]}
	if all.Sigma != nil {
		d.Sigma = all.Sigma[from:to]
	}
	return d, true
}

func dataValue() value {
	return value{
		get: func(p place) string {
			if p.data.path == "" {
				return ""
			}
			return pathFrom(p.folder, p.data.path)
		},
		given: func(p place) bool { return p.data.path != "" },
		set: func(p place, word string) error {
			word = document.Unquote(word)
			if p.data.spectrum = nil; text.Fold(word) == "" || text.Fold(word) == "none" {
				p.data = dataFile{}
			} else {
				p.data.path = cleanPath(word)
			}
			return nil
		},
		check: func(p place) error {
			switch spectrum := p.data.spectrum; {
			case spectrum == nil || (spectrum.Unit != units.Plain) == p.HasUnits():
				return nil
			case p.HasUnits():
				return fmt.Errorf("%s gives ω without a unit, and the scene has units; state one in data_columns",
					p.data.name())
			}
			return p.lacksUnits(&Layer{Name: p.data.name()})
		},
	}
}

func dataColumnsValue() value {
	return value{
		get:   func(p place) string { return p.data.columns },
		given: func(p place) bool { return p.data.columns != "" },
		set: func(p place, word string) error {
			if p.data.columns, p.data.spectrum = strings.ToValidUTF8(word, "?"), nil; text.Fold(word) == "auto" ||
				text.Fold(word) == "" {
				p.data.columns = ""
			}
			return optical.CheckSpectrumColumns(p.data.columns)
		},
	}
}

// quantityValue is always saved beside data, which give it another default.
func quantityValue() value {
	v := choice(fieldAt(func(p place) *display.Quantity { return &p.opening.quantity }), display.QuantityNames,
		display.ParseQuantity)
	given := v.given
	v.given = func(p place) bool { return given(p) || p.data.path != "" }
	return v
}

// readData reads the file if it has just been named, or if the scene has become another kind of subject.
func (s *Scene) readData(ctx context.Context) (err error) {
	d, subject := &s.data, optical.Subject{Particle: s.Geometry.HasMultipoles(), Plain: !s.HasUnits()}
	if d.path == "" || d.spectrum != nil && d.spectrum.ID.Subject == subject {
		return nil
	}
	d.path = fromFolder(".", d.path)
	if d.spectrum, err = measured.ReadSpectrum(ctx, d.path, d.columns, subject); err != nil {
		d.spectrum = nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no file %s; a scene's file names it from its own folder", text.Plain(d.path))
	}
	return place{}.beside("data").blame(err)
}

// dataWindow is the range of the data, as far as the measured materials reach.
func (s *Scene) dataWindow() (window [2]units.Quantity, ok bool) {
	spectrum := s.data.spectrum
	if spectrum == nil || (spectrum.Unit != units.Plain) != s.HasUnits() && len(s.Layers) > 0 {
		return window, false
	}
	least, most := s.Band()
	low, high := max(spectrum.Omega[0], least), min(spectrum.Omega[len(spectrum.Omega)-1], most)
	if !(low < high) {
		return window, false
	}
	if spectrum.Unit.IsLength() {
		low, high = high, low
	}
	return [2]units.Quantity{rounded(spectrum.Unit.FromOmega(low), keptDigits),
		rounded(spectrum.Unit.FromOmega(high), keptDigits)}, true
}

// dataNotices says how the file was read, and if the window misses it.
func (s Scene) dataNotices() (notes []Notice) {
	d, given := s.Data()
	if !given {
		if s.data.columns != "" {
			return []Notice{{Text: "data_columns is not used, since the scene has no data."}}
		}
		return nil
	}
	for _, note := range s.data.spectrum.Notes {
		notes = append(notes, Notice{Text: d.Name + ": " + note})
	}
	if len(d.Omega) == 0 {
		notes = append(notes, warning("No point of "+d.Name+" lies in the window; "+s.dataRange()+"."))
	}
	return notes
}

func (s Scene) dataRange() string {
	all := s.data.spectrum
	a, b := all.Unit.FromOmega(all.Omega[0]), all.Unit.FromOmega(all.Omega[len(all.Omega)-1])
	return "its points run from " + text.Number(min(a.Value, b.Value), 6) + " to " +
		units.Quantity{Value: max(a.Value, b.Value), Unit: all.Unit}.Format(6)
}
