package optical

import (
	"regexp"
	"slices"
	"strings"
)

// form is how a column writes its quantity.
type form int

const (
	plainForm form = iota
	lessOne        // n − 1 or ε₁ − 1
	fromOne        // 1 − n, which is δ, or 1 − ε₁
	negated        // −k or −ε₂
)

// undo returns the quantity that a cell's number stands for.
func (f form) undo(x float64) float64 {
	switch f {
	case lessOne:
		return x + 1
	case fromOne:
		return 1 - x
	case negated:
		return 0 - x
	case plainForm:
	}
	return x
}

// word returns the name by which a quantity in this form is stated.
func (f form) word(quantity role) string {
	return [...]string{fromOne: "1-", negated: "-"}[f] + string(quantity) + [...]string{lessOne: "-1", negated: ""}[f]
}

var (
	spelledOut = strings.NewReplacer("_minus_one", "-1", " minus one", "-1", "_minus_", "-", " minus ", "-",
		"_over_", "/", "||", " ")
	realOffset = strings.NewReplacer("(n-1)", "(n)", "(eps-1)", "(eps)") // It leaves an imaginary part as it is.
	// harmless matches what looks like arithmetic and is none: "no unit", ε/ε₀, and n as a function of λ/nm.
	harmless = regexp.MustCompile(`[(\[]\s*[-1/]?\s*[)\]]|/\s*[-1]\s*$|/\s*(?:eps|e)_?[0₀]|` +
		`(?:lambda|\be)\s*/\s*\pL+\s*\)`)
	// bothParts matches the second half of n + ik or ε₁ − jε₂.
	bothParts = regexp.MustCompile(`\s*[-+±]\s*[ij]\s*[*·]?\s*(?:k|kappa|n''|(?:eps|e)_?(?:2|''|i))\s*(\)|\]|$)`)
	oneAfter  = regexp.MustCompile(`^(.*?)\s*-\s*1(?:\.0*)?($|[\s)\]].*)`)
	oneBefore = regexp.MustCompile(`^\(?1(?:\.0*)?\s*-\s*(\D.*)`)
	numbered  = regexp.MustCompile(`-(\d+)$`)

	// power matches a power, and factor a power of ten or a share.
	power  = regexp.MustCompile(`(?:\^|\*\*)\s*\(?[-+]?\d|[²³√]`)
	factor = regexp.MustCompile(`(?:^|[^\pL\d.])(?:x\s*1[0e]|1(?:\.0*)?e\+?0?\d\b|(?:1(?:\.0*)?)?e-\d|` +
		`10{3,}(?:$|[)\]])|10\s*(?:\^|\*\*|-\s*\d\b|-?[⁰²³⁴-⁹]))|(?:^|[^\d\s])\s*[%‰]|\bpp[mb]\b`)
	// twoNames matches a heading over two columns.
	twoNames   = regexp.MustCompile(`\bn\s*(?:and|[,&])?\s+k\b|\bn[,&]k\b`)
	product    = regexp.MustCompile(`[*×·|]|\d\s*x\b|\bx\s*\d|^\(?(?:[2-9]|[\d.]{2,})\s*[nke]\b|m\s*-\s*1\b`)
	operations = regexp.MustCompile(`([\pL\d'.]+)[\s)]*([-+/])[\s(]*([\pL\d'.]+)`)

	// functions change a quantity if they stand before it, and operators wherever they stand.
	functions = strings.Fields("ln lg abs mod exp arg tan inv d")
	operators = strings.Fields("log log10 sqrt root square squared sq modulus magnitude minus plus times " +
		"inverse reciprocal percent db per diff " +
		"difference change shift excess offset ratio derivative dn dk scaled " +
		"normalized normalised nonlinear tangent contrast decrement increment molar g gr")
	// plainWords add nothing to a quantity's name.
	plainWords = slices.Concat(permittivityWords, realWords, imaginaryWords, fillerWords, strings.Fields(
		"2 part coefficient coeff coef constant const function complex relative the unitless dimensionless a u"))
)

// readForm reads what a heading says beside its quantity's name. Arithmetic other than an offset of one, or a
// loss's sign, makes it unclear. Any other words are a label, such as a sample's name.
func (h *heading) readForm() {
	s := strings.Trim(spelledOut.Replace(plain(h.text)), " *")
	s = strings.TrimSpace(bothParts.ReplaceAllString(harmless.ReplaceAllString(s, " "), "$1"))
	if h.role.isLoss() {
		s = numbered.ReplaceAllString(realOffset.Replace(s), " $1")
		if rest, found := strings.CutPrefix(s, "-"); found {
			s, h.form = rest, negated
		}
	} else if parts := oneBefore.FindStringSubmatch(s); parts != nil {
		s, h.form = parts[1], fromOne
	} else if parts := oneAfter.FindStringSubmatch(s); parts != nil && readQuantity(simplify(parts[1])) != roleSkip {
		s, h.form = parts[1]+parts[2], lessOne
		before := simplify(parts[1])
		isBareEpsilon := len(before) == 1 && slices.Contains(permittivityWords, before[0])
		h.unclear = isBareEpsilon || label(before) != "" // "eps-1" may be ε₁, and "n_film-1" the first film's n.
	}
	words := simplify(s)
	h.label = label(words)
	h.unclear = h.unclear || hasArithmetic(s) || twoNames.MatchString(s) || hasAny(words, operators) ||
		hasAny(words[:min(1, len(words))],
			functions)
}

// label returns those of a heading's words that are not understood.
func label(words []string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return quantities[word] != "" || measures[word] != "" || slices.Contains(plainWords, word)
	}), " ")
}

// hasArithmetic tells n − n₀ and k/1000 from names like n-Si and SiO2/Si.
func hasArithmetic(s string) bool {
	isConstant := func(word string) bool {
		word = strings.TrimSuffix(word, "0")
		return quantities[word] != "" || slices.Contains(permittivityWords, word)
	}
	isOperand := func(word string) bool { return isConstant(word) || isNumber(word) }
	for _, parts := range operations.FindAllStringSubmatch(s, -1) {
		left, right := parts[1], parts[3]
		switch {
		// the extraordinary ray; a date or a mixture
		case right == "e", isNumber(left) && isNumber(right) && left != "1":
		case parts[2] == "/" && (isOperand(left) || isOperand(right) || unitNames[right].isKnown()),
			isOperand(left) && isOperand(right) && (isConstant(left) || isConstant(right)):
			return true
		}
	}
	return strings.HasPrefix(s, "-") || power.MatchString(s) || factor.MatchString(s) || product.MatchString(s)
}

// together settles the headings that only their neighbours explain.
func together(headings []heading) []heading {
	h := header{headings: headings}
	isNumbered := func(c heading) bool { return c.role.isLoss() && numbered.MatchString(c.text) }
	hasNumberedLoss := slices.ContainsFunc(headings, isNumbered)
	isDecrement := func(c heading) bool { return c.other == delta || c.role == roleN && c.form == fromOne }
	isXRay := h.holds(beta) && slices.ContainsFunc(headings, isDecrement) && !h.holds(angle) && !h.has(roleK)
	hasN, hasLossG := h.has(roleN), slices.ContainsFunc(headings, func(c heading) bool {
		return c.role.isLoss() && c.label == "g"
	})
	for i, c := range headings {
		switch {
		case hasNumberedLoss && c.isQuantity() && !c.role.isLoss(): // n-1 and k-1 are the first sample's
			headings[i] = readHeading(numbered.ReplaceAllString(c.text, " $1"))
			headings[i].text = c.text
		case hasLossG && c.label == "g": // A group index has no k, so this is a name.
			headings[i].unclear = hasArithmetic(plain(c.text))
		case isXRay && c.other == beta:
			headings[i].role, headings[i].other = roleK, unknown
		case isXRay && c.other == delta && !hasN:
			headings[i].role, headings[i].other = roleN, unknown
		}
	}
	return headings
}

// readDecrement reads δ or β of the index 1 − δ + iβ. Only the two together are taken as that.
func (h *heading) readDecrement(which other) {
	h.other = which
	h.role = map[other]role{delta: roleN, beta: roleK}[which]
	h.readForm()
	h.role, h.label = roleSkip, label(slices.DeleteFunc(simplify(h.text), func(word string) bool {
		return word == "delta" || word == "beta" || word == "1"
	}))
	switch {
	case which == beta:
	case h.form == plainForm:
		h.form = fromOne
	case h.form == fromOne:
		h.form = plainForm
	default:
		h.unclear = true
	}
}
