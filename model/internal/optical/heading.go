package optical

import (
	"regexp"
	"slices"
	"strings"

	"qcmt/internal/text"
)

// measure is what an axis measures.
type measure string

const (
	ofWavelength measure = "wavelength"
	ofEnergy     measure = "energy"
	ofWavenumber measure = "wavenumber"
	ofFrequency  measure = "frequency"
)

// other is what a column holds that is no optical constant by itself.
type other int

const (
	unknown   other = iota
	angle           // Ψ, or a function of Δ
	delta           // ellipsometry's Δ, or the δ of X-rays
	beta            // the β of X-rays
	spectrum        // a measured R, T, A or the like
	otherLoss       // an absorption coefficient, a conductivity or a loss tangent
	constant        // in a spectrum, an optical constant
)

// heading is what the text above a column says.
type heading struct {
	column
	measure measure // of an axis, if it is named
	strange bool    // an axis has words or a factor that may be an unknown unit
	unclear bool    // a quantity has arithmetic that is not understood
	label   string  // a quantity's further words, taken as a name
	other   other
	text    string
}

var (
	symbols = strings.NewReplacer(
		"µ", "u", "μ", "u",
		"å", "a", "ö", "o", "ä", "a", "ü", "u", "é", "e", "í", "i", "λ", " lambda ", "ω", " omega ",
		"ν", " nu ", "ε", "eps", "ϵ", "eps", "ɛ", "eps", "κ", "k", "ψ", " psi ", "δ", " delta ", "α", " alpha ",
		"β", " beta ", "ñ", "n",
		"₁", "1", "₂", "2", "¹", "1", "⁻", "-", "′", "'", "″", "''", `"`, "''", "’", "'", `\mu `, "u", `\mu`, "u",
		"$", "", "{", "", "}", "", "varepsilon", "eps", "epsilon", "eps",
	)
	perCentimetre = regexp.MustCompile(`1\s*/\s*cm|cm\s*(?:\^|\*\*)?\s*\(?-\s*1\)?|inv_?cm`)
	wordForm      = regexp.MustCompile(`[\pL\d']+`)
	phrases       = strings.NewReplacer("rad/s", " radpers ", "wave number", "wavenumber", "d'onde", "onde")
	primes        = strings.NewReplacer("''", " im ", "'", " re ")
	gluedUnit     = regexp.MustCompile(`^(wavelength|lambda|wl|wvl|energy)(nm|um|ev)$`)

	measures = spelled(map[measure]string{
		ofWavelength: "wavelength wavelengths wavelen wave wl wvl wav lambda lam lamda wellenlange wellenlaenge onde " +
			"onda 波长 波長",
		ofEnergy:     "energy energies energie energia hv",
		ofWavenumber: "wavenumber wavenumbers wn wellenzahl",
		ofFrequency:  "frequency freq frequenz omega nu",
	})
	// letters name an axis only when they stand alone or with a unit.
	letters    = map[string]measure{"e": ofEnergy, "l": ofWavelength, "w": ofWavelength, "f": ofFrequency}
	quantities = spelled(map[role]string{
		roleN:    "n nr nre nreal no ne nx ny nz index refractive refraction ri ior brechungsindex brechzahl 折射率",
		roleK:    "k kappa ni nim nimag ko ke kx ky kz extinction extinktionskoeffizient 消光系数",
		roleEps1: "eps1 e1 er epsr epsre epsreal reeps",
		roleEps2: "eps2 e2 ei epsi epsim epsimag imeps",
	})
	permittivityWords = strings.Fields("eps e permittivity dielectric")
	realWords         = strings.Fields("re real r 1")
	imaginaryWords    = strings.Fields("im imag imaginary i")
	angleWords        = strings.Fields("psi tanpsi cosdel cosdelta")
	spectrumWords     = strings.Fields("reflectance reflectivity reflection reflexion refl transmittance " +
		"transmission transmissivity trans absorbance absorptance absorbtance od intensity counts signal " +
		"emissivity scattering")
	spectrumLetters = strings.Fields("r t rs rp ts tp abs")
	otherLossWords  = strings.Fields("alpha absorption attenuation conductivity tan tand tangent db percm")
	errorWords      = strings.Fields("err error errors uncertainty unc sigma σ std stdev sd dev delta group")
	fillerWords     = strings.Fields("in vacuum vac air photon length number n k of de d longueur longitud")
)

// plain returns a text in lower case, with its symbols spelled out.
func plain(s string) string { return symbols.Replace(text.Fold(s)) }

// simplify cuts a text into words in plain lower-case letters.
func simplify(s string) []string {
	s = perCentimetre.ReplaceAllString(plain(s), " percm ")
	var words []string
	for _, word := range wordForm.FindAllString(phrases.Replace(s), -1) {
		if strings.HasPrefix(word, "'") { // in quotes, not primed
			word = strings.Trim(word, "'")
		}
		words = append(words, strings.Fields(gluedUnit.ReplaceAllString(primes.Replace(word), "$1 $2"))...)
	}
	return words
}

func hasAny(words, among []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(among, word) })
}

// firstOf returns the meaning of the first word that has one.
func firstOf[T comparable](words []string, meanings map[string]T) (meaning T) {
	for _, word := range words {
		if meaning, ok := meanings[word]; ok {
			return meaning
		}
	}
	return meaning
}

func readHeading(cell string) heading {
	const longestHeading = 100 // bytes
	h := heading{column: column{role: roleSkip}, text: cell}
	if cell == "" || len(cell) > longestHeading {
		return h
	}
	words := simplify(cell)
	if axis, ok := readAxis(words); ok {
		axis.text = cell
		if isWarped(cell, words) {
			axis.unit, axis.strange = unit{}, true
		}
		return axis
	}
	if len(words) > 0 && !slices.Contains(spectrumWords, words[0]) {
		h.role = readQuantity(simplify(bothParts.ReplaceAllString(plain(cell), "$1")))
	}
	switch isNamed := firstOf(words, quantities) != ""; {
	case h.isQuantity():
		h.readForm()
	case hasAny(words, spectrumWords), !isNamed && hasAny(words[:min(1, len(words))], spectrumLetters):
		h.other = spectrum
	case !isNamed && hasAny(words, angleWords):
		h.other = angle
	case hasAny(words, otherLossWords):
		h.other = otherLoss
	case !isNamed && hasAny(words, []string{"delta", "del"}) && !hasAny(words, permittivityWords):
		h.readDecrement(delta)
	case !isNamed && slices.Contains(words, "beta"):
		h.readDecrement(beta)
	}
	return h
}

// warped matches a power of an axis, a multiple or an offset.
var warped = regexp.MustCompile(`\^\s*2|[²√]|\s-\s*\d+\s*(?:$|\()|[*×/]\s*[2-9]|^\s*[2-9]\s*[*×]`)

// isWarped reports whether an axis' heading is a function of what it names. MeV would be folded to meV.
func isWarped(cell string, words []string) bool {
	return warped.MatchString(cell) || strings.Contains(cell, "MeV") ||
		hasAny(words, []string{"log", "log10", "ln", "lg", "sqrt", "squared", "inverse", "shift", "offset", "detuning"})
}

func readAxis(words []string) (heading, bool) {
	h := heading{column: column{role: roleAxis, unit: firstOf(words, unitNames)}, measure: firstOf(words, measures)}
	others := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return unitNames[word].isKnown() })
	if h.measure == "" && len(others) == 1 && (letters[others[0]] != "" || others[0] == "x" && h.unit.isKnown()) {
		h.measure = letters[others[0]]
		return h, true
	}
	if h.measure == "" {
		return h, h.unit.isKnown() && len(others) == 0
	}
	if quantities[words[0]] != "" || words[0] == "eps" || words[0] == "alpha" { // such as n(λ)
		return h, false
	}
	// A factor, as in 10⁻⁶ m, or a reciprocal, as in 1/µm, changes the unit, and ω in Hz may or may not hold 2π.
	if h.unit.isKnown() && slices.ContainsFunc(others, isScale) || h.unit.isLength() && h.measure != ofWavelength ||
		strings.HasSuffix(h.unit.name, "Hz") && hasAny(others, []string{"omega", "angular"}) {
		h.unit, h.strange = unit{}, true
	}
	h.strange = h.strange || !h.unit.isKnown() && slices.ContainsFunc(others, func(word string) bool {
		return measures[word] == "" && !slices.Contains(fillerWords, word)
	})
	return h, true
}

func isScale(word string) bool {
	return strings.HasPrefix(strings.TrimPrefix(word, "x"), "1") || word == "per"
}

func readQuantity(words []string) role {
	quantity := firstOf(words, quantities)
	isImaginary := hasAny(words, imaginaryWords)
	switch {
	case hasAny(words, errorWords), slices.Contains(words, "percm"), // an absorption coefficient
		quantity == roleK && slices.ContainsFunc(words, isTemperature):
		return roleSkip
	case quantity == roleN && isImaginary:
		return roleK
	case quantity == roleN && slices.Contains(words, "k") && words[0] != "n": // such as "index k"
		return roleK
	case quantity != "":
		return quantity
	case !hasAny(words, permittivityWords):
		return roleSkip
	case isImaginary || slices.Contains(words, "2"):
		return roleEps2
	case hasAny(words, realWords) || !slices.Contains(words, "e"):
		return roleEps1
	}
	return roleSkip
}

func isTemperature(word string) bool { return word == "t" || strings.HasPrefix(word, "temp") }
