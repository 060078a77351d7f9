package optical

// This file says what the columns of a spectrum are, from its header or from the user's statement.

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"qcmt/internal/text"
	"qcmt/model/units"
)

// The roles of a spectrum's columns.
const (
	roleValue role = "the spectrum"
	roleSigma role = "the uncertainty"
)

// bareOmega is the axis of a scene without units.
var bareOmega = unit{"omega", units.Quantity{Value: 1}}

// kind is what was measured, by the word that states it.
type kind string

const (
	reflection   kind = "R"
	transmission kind = "T"
	absorption   kind = "A"
	extinction   kind = "extinction"
	scattering   kind = "scattering"
	uncertainty  kind = "error"
)

// signal is what a heading or a stated word says of a column of a spectrum.
type signal struct {
	kind             kind
	percent, density bool
	// unclear says that it is in arbitrary units, and warped that it is some function of what it names.
	unclear, warped bool
	text            string // "" if it was stated
}

var (
	kinds = spelled(map[kind]string{
		reflection:   "r rs rp refl reflectance reflectivity reflection reflexion reflected 反射率",
		transmission: "t ts tp trans transmittance transmission transmissivity transmitted 透过率 透射率 透過率",
		absorption:   "absorptance absorbtance absorption absorptivity absorbed emissivity qabs cabs 吸收率",
		extinction:   "ext extinction extinktion qext cext",
		scattering:   "sca scat scatt scattering scattered qsca csca",
	})
	densityWords   = strings.Fields("od absorbance abs density 吸光度")
	deviationWords = strings.Fields("err error errors uncertainty unc sigma σ std stdev stddev stderr sd se sem dev " +
		"deviation delta dr dt da u")
	arbitraryWords = strings.Fields("arb arbitrary au counts cps normalized normalised norm")
	warpedWords    = strings.Fields("db log log10 ln lg sqrt phase amplitude derivative diff differential")
	arbitraryUnits = regexp.MustCompile(`\ba\.\s?u\b`)
	warpedSignal   = regexp.MustCompile(`\b1\s*[-/]\s*[rt]\b|\b(?:d|delta\s*)[rt]\s*/\s*[rt]`)
)

func readSignal(cell string) signal {
	s := arbitraryUnits.ReplaceAllString(plain(cell), " au ")
	words := simplify(s)
	v := signal{kind: firstOf(words, kinds), text: cell, warped: warpedSignal.MatchString(s) ||
		hasAny(words, warpedWords),
		percent: strings.Contains(s, "%") || hasAny(words, []string{"percent", "pct"}),
		unclear: hasAny(words, arbitraryWords)}
	isTemperature := v.kind == transmission && hasAny(words, []string{"k", "c"}) && words[0] == "t"
	isCrossSection := v.kind == extinction || v.kind == scattering || strings.Contains(s, "section")
	switch isDensity := hasAny(words, densityWords); {
	case v.warped && v.kind != "":
	case isTemperature, v.kind == extinction && hasAny(words, []string{"k", "coefficient"}):
		v.kind = ""
	case strings.ContainsAny(s, "±") || hasAny(words, deviationWords) && (!isCrossSection || words[0] != "σ"):
		v.kind = uncertainty
	case isDensity && v.percent && v.kind == "": // "Abs (%)" is no logarithm.
		v.kind = absorption
	case isDensity:
		v.kind, v.density = cmp.Or(v.kind, transmission), true
		v.unclear = false // AU are absorbance units too.
	case v.kind == "" && len(words) > 0 && words[0] == "a":
		v.kind = absorption
	}
	return v
}

// asSpectrum gives a header's columns their roles in a spectrum. After an axis, A is no longer the ångström.
func asSpectrum(headings []heading) []heading {
	hasAxis := false
	for i, c := range headings {
		const longestHeading = 100 // bytes
		v := signal{}
		if len(c.text) <= longestHeading {
			v = readSignal(c.text)
		}
		isAxis := c.role == roleAxis && (c.measure != "" || !hasAxis) && (v.kind == "" || v.kind == absorption ||
			firstOf(simplify(c.text)[:1], kinds) == "")
		hasAxis = hasAxis || isAxis
		switch {
		case isAxis:
		case v.kind == uncertainty:
			headings[i].column = column{role: roleSigma}
		case v.kind != "":
			headings[i].column = column{role: roleValue}
		case c.isQuantity():
			headings[i].column, headings[i].other = column{role: roleSkip}, constant
		default:
			headings[i].column = column{role: roleSkip}
		}
	}
	return headings
}

var (
	percentBefore = regexp.MustCompile(`(?i)([\s,;|"])% ?([rta]\b|refl\pL*|trans\pL*|abs\pL*)`)
	percentAlone  = regexp.MustCompile(`([\s,;|"])%( *(?:$|[,;|\t"]))`)
	percentCell   = regexp.MustCompile(`([\d.]) ?%( *(?:$|[,;|\t"])| +[-+.\d])`)
)

// spellPercent keeps the % of a heading or of a cell from starting a comment. It reports whether any cell had one.
func spellPercent(source string) (_ string, inCells bool) {
	if !strings.Contains(source, "%") {
		return source, false
	}
	var spelt strings.Builder
	rows, marked := 0, 0
	for l := range strings.Lines(source) {
		l = strings.TrimSuffix(l, "\n")
		start := strings.TrimLeft(l, " \t\"")
		isRow := start != "" && unicode.IsDigit(rune(start[0]))
		if isRow {
			rows++
		}
		switch {
		case !strings.Contains(l, "%") || len(l) > longestHeader:
		case isRow && percentCell.MatchString(l):
			l = percentCell.ReplaceAllString(percentCell.ReplaceAllString(l, "$1$2"), "$1$2")
			marked++
		case !isRow:
			lead := len(l) - len(strings.TrimLeft(l, " %"))
			rest := percentBefore.ReplaceAllString(l[lead:], "$1$2(%)")
			l = l[:lead] + percentAlone.ReplaceAllString(percentAlone.ReplaceAllString(rest, "$1(%)$2"), "$1(%)$2")
		}
		spelt.WriteString(l + "\n")
	}
	return spelt.String(), 2*marked > rows
}

// spectrumStatement is what the user states: every column up to the last one needed, or the unit alone,
// or the quantity alone, or nothing.
type spectrumStatement struct {
	columns      statement
	value, sigma signal
	hasCount     bool
}

func (s spectrumStatement) axis() unit {
	if i := slices.IndexFunc(s.columns, func(c column) bool { return c.role == roleAxis }); i >= 0 {
		return s.columns[i].unit
	}
	return unit{}
}

func (s spectrumStatement) isWhole() bool { return s.axis().isKnown() && s.value.kind != "" }

// CheckSpectrumColumns checks what a user states about a spectrum's columns, like "nm R%" or "eV OD error".
func CheckSpectrumColumns(columns string) error {
	_, err := parseSpectrumColumns(columns)
	return err
}

var (
	spectrumColumnWords = strings.Fields("nm um angstrom mm cm m eV meV keV cm-1 THz GHz Hz rad/s omega " +
		"R T A R% T% A% OD extinction scattering absorption error skip count")
	// modifier matches a % or an OD that stands apart from its quantity.
	modifier = regexp.MustCompile(`(?i)\b([rta])\s+\(?(%|od\b)\)?`)
)

func parseSpectrumColumns(columns string) (s spectrumStatement, err error) {
	counts := map[role]int{}
	parts := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }
	for word := range strings.FieldsFuncSeq(modifier.ReplaceAllString(text.Normal(columns), "$1($2)"), parts) {
		c, unknown := statedColumn(word)
		v := readSignal(word)
		v.text = ""
		switch {
		case unknown == nil && c.role == roleCount && s.columns == nil && !s.hasCount:
			s.hasCount = true
			continue
		case v.kind == uncertainty:
			c, s.sigma = column{role: roleSigma}, v
		case v.kind != "" && !v.warped && word != "Å":
			c, s.value = column{role: roleValue}, v
		case slices.Equal(simplify(word), []string{"omega"}):
			c = column{role: roleAxis, unit: bareOmega}
		case unknown != nil || c.role != roleAxis && c.role != roleSkip:
			return s, text.Unknown("column", word, spectrumColumnWords)
		}
		s.columns = append(s.columns, c)
		counts[c.role]++
	}
	fault := ""
	switch {
	case counts[roleValue] > 1:
		fault = "name two spectra, and a scene takes one (write skip for the other)"
	case counts[roleAxis] > 1 || counts[roleSigma] > 1:
		fault = "name two units, or two uncertainties"
	case len(s.columns) <= 1 && counts[roleSigma]+counts[roleSkip] == 0:
	case counts[roleAxis] == 0:
		fault = "have no unit for the wavelength or energy"
	case counts[roleValue] == 0:
		fault = "do not say what was measured"
	}
	if fault != "" {
		return s, fmt.Errorf(`the columns %s %s; name them in order, like "nm R%%" or "eV T error"`,
			text.Quote(columns), fault)
	}
	return s, nil
}

// headings returns a block's columns: one axis at least, one of values, and perhaps one of uncertainties.
func (r *spectrumReader) headings(b *block, row []string) (headings []heading, err error) {
	var value, sigma signal
	if r.stated.isWhole() {
		headings, value, sigma = r.asStated(b.header, row)
	} else if headings, value, sigma, err = r.asHeaded(b.header, row); err != nil {
		return nil, err
	}
	if len(r.blocks) == 0 {
		r.value, r.sigma = value, sigma
	} else if value.text = r.value.text; value != r.value {
		return nil, onLine(b.header.number, errors.New("a second table holds another quantity; keep one in a file"))
	}
	return headings, nil
}

func (r *spectrumReader) asStated(h header, row []string) (headings []heading, value, sigma signal) {
	lead := max(slices.IndexFunc(row, isNumber), 0)
	if r.stated.columns[0].role == roleSkip {
		lead = 0
	}
	headings, value, sigma = r.stated.columns.headings(lead), r.stated.value, r.stated.sigma
	for i, c := range h.headings[:min(len(h.headings), len(headings))] {
		v, s := readSignal(c.text), headings[i]
		if s.role == roleValue && c.role == roleValue && (v.kind != value.kind || v.density != value.density ||
			v.percent && !value.percent) || s.role == roleAxis && c.unit.isKnown() && c.unit != s.unit {
			r.found.note(fmt.Sprintf("The column headed %s is read otherwise, as stated.", text.Quote(c.text)))
		}
	}
	switch next := len(headings); {
	case sigma.kind != "" || usedWidth(row) <= next || headings[next-1].role != roleValue:
	case next < len(h.headings) && h.headings[next].role == roleSigma:
		headings, sigma = append(headings, h.headings[next]), readSignal(h.headings[next].text)
	case usedWidth(row) == next+1 && (next >= len(h.headings) || h.headings[next].role == roleSkip):
		r.found.note("The last column is left out. If it is the uncertainty, add the word error to data_columns.")
	}
	return headings, value, sigma
}

func (r *spectrumReader) asHeaded(h header, row []string) (headings []heading, value, sigma signal, err error) {
	headings, lead := slices.Clone(h.headings), max(slices.IndexFunc(row, isNumber), 0)
	if h.worth() == 0 {
		headings = statement{}.headings(usedWidth(row))
	}
	if !(header{headings: headings}).has(roleAxis) && lead < len(headings) && headings[lead].role == roleSkip {
		headings[lead].role, headings[lead].strange = roleAxis, len(simplify(headings[lead].text)) > 1
	}
	var found []int
	for i, c := range headings {
		if c.role != roleValue {
			continue
		}
		if headings[i].role = roleSkip; r.stated.value.kind == "" || readSignal(c.text).kind == r.stated.value.kind {
			found = append(found, i)
		}
	}
	if found == nil && usedWidth(row) == lead+2 && lead+1 < len(headings) && r.stated.value.kind != "" {
		found = []int{lead + 1}
	}
	if len(found) != 1 {
		return nil, value, sigma, r.whichColumn(h, headings, found, row)
	}
	at := found[0]
	headings[at].column, value = column{role: roleValue}, readSignal(headings[at].text)
	value.percent = value.percent || r.hasPercentBeneath(h, at)
	if stated := r.stated.value; stated.kind != "" {
		stated.percent = stated.percent || value.percent && !stated.density
		value = stated
	}
	// Its uncertainty is the next column of that kind, unless another spectrum comes between.
	mine := true
	for i, c := range h.headings {
		mine = mine && (i <= at || c.role != roleValue)
		if c.role == roleSigma && i > at && mine && sigma.kind == "" {
			sigma = readSignal(c.text)
		} else if headings[i].role == roleSigma {
			headings[i].role = roleSkip
		}
	}
	return headings, value, sigma, nil
}

// hasPercentBeneath reports whether a row of units has a % under the column at a position.
func (r *spectrumReader) hasPercentBeneath(h header, position int) bool {
	return slices.ContainsFunc(r.above, func(l line) bool {
		cells := r.split(nil, commentMark.ReplaceAllString(l.text, ""))
		return l.number > h.number && position < len(cells) && strings.Trim(cells[position], "()[]") == "%"
	})
}

// whichColumn is the error for a table with no column of values that is known, or with several.
func (r *spectrumReader) whichColumn(h header, headings []heading, found []int, row []string) error {
	unit := cmp.Or(r.stated.axis().name, "nm")
	var examples []string
	offer := func(at int, word string) {
		roles := slices.Clone(headings)
		roles[at].role = roleValue
		examples = append(examples, example(roles, unit, map[int]string{at: word}))
	}
	if len(found) > 1 {
		for _, at := range found[:2] {
			offer(at, readSignal(headings[at].text).word())
		}
		return onLine(h.number, fmt.Errorf(
			"the columns %s and %s are both spectra, and a scene takes one; to choose, %w",
			text.Quote(headings[found[0]].text), text.Quote(headings[found[1]].text), cure(examples...)))
	}
	if h.holds(constant) {
		return errors.New(holdsConstants)
	}
	words := map[bool][]string{false: {"R", "T%", "OD"}, true: {"extinction", "scattering"}}[r.Particle]
	if at := slices.IndexFunc(row, isNumber) + 1; at < len(headings) && headings[at].role != roleAxis {
		for _, word := range words {
			offer(at, word)
		}
	}
	if h.worth() == 0 {
		return fmt.Errorf("no header says what was measured; %w", cure(examples...))
	}
	return onLine(h.number, fmt.Errorf("the header %s does not say what was measured; %w", text.Quote(h.text),
		cure(examples...)))
}

// word returns the one that states a signal.
func (v signal) word() string {
	switch {
	case v.density && v.kind != reflection:
		return "OD"
	case v.density:
		return "R(OD)"
	case v.percent:
		return string(v.kind) + "%"
	}
	return string(v.kind)
}
