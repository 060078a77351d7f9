package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/model/internal/measured"
	"qcmt/model/units"
)

// FitOptions says how a material is to be fitted. The zero value will do.
type FitOptions struct {
	Band      string // two wavelengths or frequencies with units, as a window is typed
	Columns   string // as the layer key
	MostTerms int
}

// Fit is a material's terms over a band.
type Fit struct {
	Optics
	Band    [2]units.Quantity // as it was asked for, or else the default
	Source  string
	Notices []Notice

	layer Layer
	holds measured.Band
}

// FitMaterial fits a table over a band. For a material's name it returns the terms that a scene would use there.
func FitMaterial(name string, options FitOptions) (*Fit, error) {
	f, ctx := &Fit{}, context.Background()
	err := cmp.Or(f.layer.setMaterial(name), named("columns", f.layer.setColumns(options.Columns)))
	if err == nil {
		err = f.layer.readTable(ctx)
	}
	if err != nil {
		return nil, err
	}
	data, isMeasured := f.layer.band()
	if table := f.layer.source.table; table != nil {
		f.Source = table.Source
	} else {
		m, _ := findMaterial(name) // It is no table.
		f.Source, data = m.Source, measured.Band{From: m.From, To: m.To}
	}
	band, err := f.chooseBand(options.Band, data)
	if err != nil {
		return nil, err
	}
	f.holds = data
	if isMeasured {
		err = f.fit(ctx, band, cmp.Or(options.MostTerms, measured.MostTerms))
	}
	if err != nil {
		return nil, err
	}
	f.Optics = f.layer.optics(band.Omegas())
	f.Notices = append(f.layer.tableNotices(), f.Notices...)
	if f.poor() {
		f.Notices = append(f.Notices, Notice{Warning: true, Kind: FitError, Text: "The fit to " + f.Name + " errs by " +
			f.errors() + ". That fit is poor. Narrow the band, allow more terms, or check the data."})
	}
	if library := f.layer.source.library; library != nil && library.InAir {
		f.Notices = append(f.Notices, inAir(library.Name))
	}
	return f, nil
}

// chooseBand reads a band. The default is all the data, unless a few terms cannot be expected to follow so much.
func (f *Fit) chooseBand(typed string, data measured.Band) (band measured.Band, err error) {
	const widest = 100 // a ratio of wavelengths
	if typed == "" {
		band = data
		if usual := usualBand.Within(data); data.To > widest*data.From && usual == usualBand {
			band = usual
			words := fmt.Sprintf("%s spans %s; this is %s. Give a band for another part.", f.layer.Name, data, band)
			f.Notices = append(f.Notices, Notice{Text: words})
		}
		f.Band = wavelengths(band)
		return band, nil
	}
	f.Band, err = parseRange(&document.Value{Text: typed})
	if err != nil {
		return band, named("band", err)
	}
	a, b := f.Band[0].Omega(), f.Band[1].Omega()
	band = measured.Between(min(a, b), max(a, b))
	switch {
	case f.Band[0].Unit == units.Plain || f.Band[1].Unit == units.Plain || !(min(a, b) > 0):
		return band, errors.New("band: give two ends above 0 with their units, like 400nm,800nm or 1.5eV,3eV")
	case band.From == band.To:
		return band, errors.New("band: its two ends are the same; give a range, like 400nm,800nm")
	case !data.Covers(band):
		return band, fmt.Errorf("%s has data from %s, but the band is %s, and a fit is never extrapolated; "+
			"keep the band within the data", f.layer.Name, data, spanOf(band))
	}
	return band, nil
}

func (f *Fit) fit(ctx context.Context, band measured.Band, mostTerms int) (err error) {
	var fit *measured.Fit
	if library := f.layer.source.library; library != nil {
		fit = library.Fit(band, mostTerms)
	} else {
		fit, err = measured.Make(ctx, f.layer.source.table.Constants, band, mostTerms, 0)
	}
	if err != nil {
		return named(f.layer.Name, err)
	}
	if fit == nil {
		return fmt.Errorf("the library has no fit to %s over %s with at most %s; allow more, narrow the band, "+
			"or fit a file of the data", f.layer.Name, band, text.Count(mostTerms, "term"))
	}
	f.layer.take(fit)
	f.holds = fit.Band
	return nil
}

// Summary says in a line where the terms hold, and how well.
func (f *Fit) Summary() string {
	words := fmt.Sprintf("%s, %s: %s", f.Name, f.holds, text.Count(f.Terms, "term"))
	if f.Fitted {
		judged := "n + ik"
		if f.layer.source.fit.OfContrast {
			judged += " - 1"
		}
		words += "; " + judged + " errs by " + f.errors()
	}
	return words
}

// Marshal returns the terms as a layer to paste into a scene file.
func (f *Fit) Marshal() []byte {
	file := []byte("# " + f.Summary() + "\n")
	if f.Source != "" {
		file = append(file, "# "+strings.TrimSpace(text.Plain(f.Source))+"\n"...)
	}
	file = append(file, "[[layer]]\nthickness = \"100 nm\" # or a sphere's radius\n"...)
	layer := f.layer
	layer.unname()
	layer.columns = ""
	return appendEntries(file, (&Scene{Layers: []Layer{layer}}).entries(ofLayer, 0, ""))
}
