package optical

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"qcmt/internal/text"
	"qcmt/model/units"
)

// Spectrum is a measured R, T or A, as shares; or a particle's extinction, scattering or absorption, in any unit.
type Spectrum struct {
	// Share is which of those three it is, from 0.
	Share int
	// Omega ascends. Sigma is each Value's standard uncertainty, or nil.
	Omega, Value, Sigma []float64
	// Unit is that of the file's axis, or the nearest that a scene can have.
	Unit  units.Unit
	Notes []string
}

// Subject is the kind of scene that a spectrum is read for.
type Subject struct {
	// Particle says that it has cross-sections, and no R and T. Plain says that it has no units.
	Particle, Plain bool
}

// ParseSpectrum is Parse for a measured spectrum, whose columns are stated like "nm R%".
func ParseSpectrum(ctx context.Context, name string, data []byte, columns string, of Subject) (*Spectrum, error) {
	stated, err := parseSpectrumColumns(columns)
	if err != nil {
		return nil, err
	}
	source, err := decode(data)
	if err != nil {
		return nil, named(name, err)
	}
	r := &spectrumReader{Subject: of, stated: stated}
	spectrum, err := r.read(ctx, source)
	if err != nil {
		return nil, named(name, inSpectrum{err})
	}
	return spectrum, nil
}

// inSpectrum is an error whose advice names the key of a spectrum's columns.
type inSpectrum struct{ error }

func (e inSpectrum) Error() string {
	return strings.NewReplacer("the key columns, or --columns in qcmt fit", "the key data_columns",
		" (--columns in qcmt fit)", "", "like columns =", "like data_columns =", "an optical constant", "a spectrum",
	).Replace(e.error.Error())
}

func (e inSpectrum) Unwrap() error { return e.error }

// spectrumReader is a tableReader with the meanings that a spectrum gives to the columns.
type spectrumReader struct {
	tableReader
	Subject
	stated spectrumStatement
	// cellsInPercent says that the rows have % signs of their own.
	cellsInPercent bool
	// value and sigma are what the first block's columns are. Later blocks must agree.
	value, sigma signal
}

func (r *spectrumReader) read(ctx context.Context, source string) (*Spectrum, error) {
	if isDatabaseFile(source) {
		return nil, errors.New(holdsConstants)
	}
	source, r.cellsInPercent = spellPercent(source)
	r.tableReader = tableReader{dialect: sniff(source), source: source, found: &findings{}, spectrum: r}
	r.ofSpectrum, r.hasCount = true, r.stated.hasCount
	if axis := r.stated.axis(); axis.isKnown() && !r.stated.isWhole() {
		r.tableReader.stated = statement{{role: roleAxis, unit: axis}}
	}
	if r.stated.isWhole() {
		r.tableReader.stated = r.stated.columns
	}
	if err := r.readBlocks(ctx); err != nil {
		return nil, err
	}
	if len(r.blocks) == 0 {
		return nil, errors.New("the file has no rows of numbers; it needs one for each wavelength, like 500,0.31")
	}
	var rows []row
	for _, b := range r.blocks {
		more, err := r.rowsOf(b)
		if err != nil {
			return nil, err
		}
		rows = append(rows, more...)
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.omega, b.omega) })
	if len(rows) < 2 || !isAbove(rows[len(rows)-1].omega, rows[0].omega) {
		return nil, errors.New("a spectrum needs values at two wavelengths or more")
	}
	return r.convert(rows)
}

const holdsConstants = "the file holds optical constants, not a spectrum; give it as a layer's material"

// row is one point of a spectrum.
type row struct{ omega, value, sigma float64 }

// rowsOf pairs a block's values with their uncertainties, and settles the unit of its axis.
func (r *spectrumReader) rowsOf(b *block) (rows []row, err error) {
	find := func(quantity role) int {
		return slices.IndexFunc(b.tracks, func(t *track) bool { return t.quantity == quantity })
	}
	values := b.tracks[find(roleValue)]
	if slices.ContainsFunc(b.tracks, func(t *track) bool { return t.imaginary != nil }) {
		return nil, errors.New("the cells are complex, and a spectrum is real; give the power, |r|² or |t|²")
	}
	if len(values.values) == 0 {
		return nil, onLine(b.header.number, errors.New("the column of the spectrum is empty"))
	}
	if err := r.settleUnit(b, values); err != nil {
		return nil, err
	}
	var sigmas map[float64][]float64 // by the number on the axis, since either column may have gaps
	if i := find(roleSigma); i >= 0 && len(b.tracks[i].values) > 0 {
		sigmas = make(map[float64][]float64, len(values.values))
		for _, s := range b.tracks[i].values {
			sigmas[s.omega] = append(sigmas[s.omega], s.value)
		}
	}
	for _, s := range values.values {
		next := row{value: s.value}
		if next.omega, err = values.axis.unit.omega(s.omega); err != nil {
			return nil, err
		}
		if left := sigmas[s.omega]; len(left) > 0 {
			next.sigma, sigmas[s.omega] = left[0], left[1:]
			if next.sigma < 1/extreme/extreme/extreme {
				return nil, fmt.Errorf("at %s the uncertainty is %s, and must be above 0; correct it, or to leave "+
					"that column out, %w", text.Exact(s.omega), text.Exact(next.sigma), cure())
			}
		} else if sigmas != nil {
			continue
		}
		rows = append(rows, next)
	}
	return rows, nil
}

// settleUnit guesses an axis' unit as for any table. Only a scene without units takes a bare ω.
func (r *spectrumReader) settleUnit(b *block, t *track) error {
	if !t.axis.unit.isKnown() && r.Plain && !t.axis.strange && slices.Equal(simplify(t.axis.text), []string{"omega"}) {
		t.axis.unit = bareOmega
	}
	if t.axis.unit.isKnown() {
		return nil
	}
	if t.axis.unit = r.guessUnit(b, t); t.axis.unit.isKnown() {
		r.found.note(fmt.Sprintf("The file gives no unit, so the %s is taken to be in %s.",
			cmp.Or(t.axis.measure, ofWavelength), t.axis.unit.symbol()))
		return nil
	}
	if t.axis.strange {
		return r.unknownUnit(b, t)
	}
	reach := t.reach()
	return fmt.Errorf("the unit is ambiguous: nothing says what the numbers from %s to %s are in; %w",
		text.Number(reach.low, noteDigits), text.Number(reach.high, noteDigits), cure(likelyUnits(t, false)...))
}

// convert turns percentages and optical densities into shares.
func (r *spectrumReader) convert(rows []row) (*Spectrum, error) {
	i := slices.IndexFunc(r.blocks[0].tracks, func(t *track) bool { return t.quantity == roleValue })
	s := &Spectrum{Unit: r.blocks[0].tracks[i].axis.unit.one.Unit}
	hasSigma := !slices.ContainsFunc(rows, func(at row) bool { return at.sigma == 0 })
	for _, at := range rows {
		s.Omega, s.Value = append(s.Omega, at.omega), append(s.Value, at.value)
		if hasSigma {
			s.Sigma = append(s.Sigma, at.sigma)
		}
	}
	var err error
	if s.Share, err = r.share(); err != nil {
		return nil, err
	}
	if !r.Particle {
		err = r.toShares(s)
	} else if slices.Max(s.Value) <= 0 {
		err = errors.New("no value is above 0, and a cross-section is positive; check the sign, and the column")
	}
	s.Notes = r.found.notes
	return s, err
}

// share returns which of the subject's three shares the values are.
func (r *spectrumReader) share() (int, error) {
	v := r.value
	switch {
	case v.unclear && !r.Particle || v.warped:
		return 0, fmt.Errorf("the heading %s is not that of a share, a percentage or an optical density; convert the "+
			"column to one, or if it is one, %w", text.Quote(v.text), r.cure("R", "T%", "OD"))
	case r.Particle && v.kind == absorption && v.text != "" && !v.density:
		return 0, fmt.Errorf("the heading %s could mean all the light that is taken out, as a spectrophotometer "+
			"measures it, or only what is absorbed; %w", text.Quote(v.text), r.cure("extinction", "absorption"))
	case r.Particle && (v.kind == reflection || v.kind == transmission && !v.density):
		return 0, fmt.Errorf("the file holds %s, and a particle has none; it takes extinction, scattering or an "+
			"optical density", v.kind)
	case !r.Particle && (v.kind == extinction && !v.density || v.kind == scattering):
		return 0, fmt.Errorf("the file holds a particle's %s, and this body has R, T and A; if it is an optical "+
			"density, %w", v.kind, r.cure("OD"))
	case v.density && v.kind != reflection && r.Particle:
		return 0, nil
	case v.density && v.kind != reflection:
		if !slices.Contains(simplify(v.text), "od") && v.text != "" {
			r.found.note(fmt.Sprintf("The column headed %s is taken as an optical density, −log₁₀ T.",
				text.Quote(v.text)))
		}
		return 1, nil
	case v.kind == absorption && strings.EqualFold(v.text, "a"):
		r.found.note(`The column A is taken as the share absorbed. If it is −log₁₀ T, state it as "OD".`)
	}
	return map[kind]int{transmission: 1, scattering: 1, absorption: 2}[v.kind], nil
}

func (r *spectrumReader) toShares(s *Spectrum) error {
	const noisyShare, leastPercent, densest = 1.25, 2, 12
	low, high := slices.Min(s.Value), slices.Max(s.Value)
	spread := fmt.Sprintf("the values run from %s to %s", text.Number(low, noteDigits), text.Number(high, noteDigits))
	name, scale := string(r.value.kind), 1.0
	switch {
	case r.value.density && (high > densest || low < -1):
		return fmt.Errorf("%s, which no optical density does; if they are something else, %w", spread, r.cure("T%"))
	case r.value.density:
		for i, density := range s.Value {
			if s.Value[i] = math.Pow(10, -density); s.Sigma != nil {
				s.Sigma[i] *= math.Ln10 * s.Value[i]
			}
		}
		return nil
	case high > 100*noisyShare || low < -high/2 && low < 1-noisyShare:
		return fmt.Errorf("%s, which is no share and no percentage; divide them by a reference, or if they are "+
			"something else, %w", spread, cure())
	case r.value.percent || r.cellsInPercent:
		if scale = 0.01; high <= 1 && r.value.text != "" {
			r.found.note("The values are read as percentages, as headed, though none is above 1.")
		}
	case high > leastPercent && (r.value.kind != absorption || r.value.text == "" || high > densest):
		scale = 0.01
		r.found.note(fmt.Sprintf("The values reach %s, so they are taken as percentages.",
			text.Number(high, noteDigits)))
	case high > noisyShare && r.value.text != "":
		return fmt.Errorf("%s, so they could be shares, percentages or optical densities; %w", spread,
			r.cure(name, name+"%", "OD"))
	}
	if floats.Scale(scale, s.Value); r.sigma.percent {
		scale = 0.01
	}
	floats.Scale(scale, s.Sigma)
	return nil
}

// cure offers statements of the first block, with its values as each of some words.
func (r *spectrumReader) cure(words ...string) error {
	b := r.blocks[0]
	headings, at := slices.Repeat([]heading{readHeading("")}, b.width), map[int]string{}
	var examples []string
	for _, word := range words {
		for _, t := range b.tracks {
			headings[t.axisAt], headings[t.position].role = t.axis, t.quantity
			if at[t.position] = word; t.quantity == roleSigma {
				at[t.position] = "error"
			}
		}
		examples = append(examples, example(headings, "nm", at))
	}
	return cure(examples...)
}
