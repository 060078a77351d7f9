package optical

import (
	"regexp"
	"slices"
	"strings"
)

const longestHeader = 20_000 // bytes

// header is a line that names the columns.
type header struct {
	line
	headings []heading
}

func (h header) has(r role) bool {
	return slices.ContainsFunc(h.headings, func(c heading) bool { return c.role == r })
}

func (h header) namesQuantity() bool { return slices.ContainsFunc(h.headings, heading.isQuantity) }
func (h header) holds(o other) bool {
	return slices.ContainsFunc(h.headings, func(c heading) bool { return c.other == o })
}

// worth ranks the lines that could be the header. It is 0 for one that is not.
func (h header) worth() int {
	switch {
	case len(h.headings) < 2:
		return 0
	case h.namesQuantity() && h.has(roleAxis):
		return wholeHeader
	case h.namesQuantity() || h.holds(angle) || h.holds(delta):
		return 2
	case h.has(roleAxis):
		return 1
	}
	return 0
}

const wholeHeader = 3 // the worth of one that names an axis and a quantity

// findHeader returns the worthiest header among the lines above a row, and the nearest of equals.
func (d dialect) findHeader(above []line, row []string) header {
	var best header
	for _, l := range slices.Backward(above) {
		h := d.readHeader(l, row)
		if h.worth() > best.worth() {
			best = h
		}
		if best.worth() == wholeHeader {
			break
		}
	}
	return best
}

var (
	commentMark  = regexp.MustCompile(`^\s*(?:[#%!]+|//+) *`)
	columnsLabel = regexp.MustCompile(`(?i)^\s*(?:columns?|format|fields|variables|data)\s*[:=]\s*`)
	wideSpace    = regexp.MustCompile(`\s*\t\s*|\s{2,}`)
	headerWord   = regexp.MustCompile(`[^\s(\[]*(?:\s*(?:\([^()]*\)|\[[^\[\]]*\])|\s+/\s*\S+|\s+in\s+\S+)+\S*|\S+`)
)

// spacedSigns match the spaces in "n - 1", "1 - n" and "n + ik".
var spacedSigns = []*regexp.Regexp{
	regexp.MustCompile(`([\pL\pN)']) ?(-) (1(?:$|[\s,;|)"]))`),
	regexp.MustCompile(`((?:^|[\s,;|("])1) (-) (\pL)`),
	regexp.MustCompile(`([\pL\pN']) ([-+]) ([ij]\*?(?:k|κ|eps|ε))`),
}

// closeUp makes one word of each.
func closeUp(s string) string {
	for _, spaced := range spacedSigns {
		s = spaced.ReplaceAllString(s, "$1$2$3")
	}
	return s
}

// readHeader cuts a line into headings for a row's cells. A header in a comment may have a separator of its own.
func (d dialect) readHeader(l line, row []string) header {
	best := header{line: l}
	if len(l.text) > longestHeader {
		return best
	}
	s := commentMark.ReplaceAllString(l.text, "")
	if d.separator != ';' {
		s, _, _ = strings.Cut(strings.TrimLeft(s, "; "), " ;")
	}
	s = closeUp(columnsLabel.ReplaceAllString(s, ""))
	consider := func(headings []heading) {
		h := header{l, together(headings)}
		if d.ofSpectrum {
			h.headings = asSpectrum(h.headings)
		}
		if h.worth() > best.worth() {
			best = h
		}
	}
	if d.separator != spaces {
		consider(readHeadings(d.split(nil, s)))
	}
	width, words := len(filled(row)), headerWord.FindAllString(s, mostCells)
	for _, cells := range [][]string{
		filled(dialect{separator: '\t'}.split(nil, s)), wideSpace.Split(strings.TrimSpace(s), mostCells),
		dialect{separator: ','}.split(nil, s), dialect{separator: ';'}.split(nil, s),
		dialect{separator: spaces}.split(nil, s), words,
	} {
		if len(cells) == width && !slices.ContainsFunc(cells, isNumber) && !slices.ContainsFunc(cells, isProse) {
			consider(over(row, readHeadings(cells)))
		}
	}
	joined := joinWords(words)
	if len(joined) == width {
		consider(over(row, joined))
	}
	return best
}

// isProse reports whether a cell is part of a sentence, whose commas part no headings.
func isProse(cell string) bool {
	const mostWords = 8
	return len(strings.Fields(cell)) > mostWords
}

func readHeadings(cells []string) []heading {
	headings := make([]heading, len(cells))
	for i, cell := range cells {
		headings[i] = readHeading(cell)
	}
	return headings
}

// over puts headings over those cells of a row that are not empty.
func over(row []string, headings []heading) []heading {
	placed := make([]heading, len(row))
	for i, cell := range row {
		placed[i] = readHeading("")
		if cell != "" && len(headings) > 0 {
			placed[i], headings = headings[0], headings[1:]
		}
	}
	return placed
}

// joinWords makes headings of words that only spaces part, as in "Photon energy eV Refractive index n".
func joinWords(words []string) []heading {
	var headings []heading
	for _, word := range words {
		h := readHeading(word)
		if slices.Contains([]string{"photon", "vacuum", "coefficient", "coeff", "of"}, strings.ToLower(word)) {
			continue
		}
		last := len(headings) - 1
		if last < 0 || h.role == roleSkip || h.role != headings[last].role || headings[last].unit.isKnown() ||
			h.measure != "" || h.isQuantity() && len(headings[last].text) < len("index") {
			headings = append(headings, h)
			continue
		}
		headings[last] = readHeading(headings[last].text + " " + word)
	}
	return headings
}

// beneath returns an axis' heading with the unit that a row under the header adds to it, if any.
func (d dialect) beneath(h header, above []line, position int) heading {
	for _, l := range above {
		if l.number <= h.number || len(l.text) > longestHeader {
			continue
		}
		cells := d.split(nil, strings.TrimLeft(commentMark.ReplaceAllString(l.text, ""), " "))
		if position >= len(cells) || position > 0 && d.separator == spaces && len(cells) != len(h.headings) {
			continue
		}
		if firstOf(simplify(cells[position]), unitNames).isKnown() {
			axis := readHeading(h.headings[position].text + " " + cells[position])
			axis.strange = !axis.unit.isKnown()
			return axis
		}
	}
	return heading{}
}

// hasFactorBeneath reports whether a row of units gives a factor to the quantity at a position.
func (d dialect) hasFactorBeneath(h header, above []line, position int) bool {
	return slices.ContainsFunc(above, func(l line) bool {
		if l.number <= h.number || len(l.text) > longestHeader {
			return false
		}
		cells := d.split(nil, commentMark.ReplaceAllString(l.text, ""))
		return len(cells) == len(h.headings) && factor.MatchString(plain(cells[position]))
	})
}

// unitInTitle returns a unit that stands alone on a line, as in Woollam's files, or that a title gives to the axis,
// as in "vs. nm" or "wavelength in nm".
func unitInTitle(above []line) (unit, line) {
	for _, l := range slices.Backward(above) {
		if len(l.text) > longestHeader {
			continue
		}
		words := slices.DeleteFunc(simplify(l.text), func(word string) bool { return word == "in" || word == "is" })
		if len(words) == 0 {
			continue
		}
		if words[0] == "unit" || words[0] == "units" {
			words = words[1:]
		}
		for i, word := range words {
			introduced := i > 0 && (measures[words[i-1]] != "" || words[i-1] == "vs") ||
				i > 1 && measures[words[i-2]] != "" && strings.HasPrefix(words[i-1], "unit")
			isLast := i == len(words)-1
			isScaled := !isLast && isScale(words[i+1])
			if unitNames[word].isKnown() && (len(words) == 1 || introduced) && (isLast || len(word) > 1) && !isScaled {
				return unitNames[word], l
			}
		}
	}
	return unit{}, line{}
}

// quantitiesInTitle returns those that a line names in Woollam's way, or nil.
func quantitiesInTitle(above []line) []role {
	for _, l := range above {
		switch strings.ToLower(strings.Trim(l.text, " \t,;#")) {
		case "nk":
			return []role{roleN, roleK}
		case "e1e2":
			return []role{roleEps1, roleEps2}
		}
	}
	return nil
}
