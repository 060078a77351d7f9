package optical

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"qcmt/internal/text"
)

const (
	spaces       = ' '  // as a separator, any run of white space
	mostCells    = 1000 // in a row; later ones are not read
	sampledLines = 500  // from which the dialect is told
	tallestCell  = 20   // lines within one pair of quotes
)

// separators are tried in this order, so that a comma is a decimal mark wherever it can be.
const separators = "\t;|* ,"

// line is a line of a file that is not blank, or several that a quoted cell joins.
type line struct {
	number int
	text   string
}

func lines(source string) iter.Seq[line] {
	return func(yield func(line) bool) {
		for number := 1; source != ""; number++ {
			end := lineEnd(source)
			l := line{number, source[:end]}
			number += strings.Count(l.text, "\n")
			source = source[min(end+1, len(source)):]
			if strings.ContainsFunc(l.text, func(r rune) bool { return r >= utf8.RuneSelf }) {
				l.text = normal(l.text)
			}
			if strings.Count(l.text, `"`) == 2 && l.text[0] == '"' && strings.HasSuffix(l.text, `"`) {
				l.text = l.text[1 : len(l.text)-1] // a spreadsheet held the whole row in one cell
			}
			l.text = joinComplex(l.text)
			if strings.Trim(l.text, " \t,;|\"\f\v") != "" && !yield(l) {
				return
			}
		}
	}
}

var curlyQuotes = strings.NewReplacer("“", "'", "”", "'", "„", "'")

// normal is text.Normal, except that curly quotes within a quoted cell do not close it.
func normal(s string) string {
	if strings.Contains(s, `"`) {
		s = curlyQuotes.Replace(s)
	}
	return text.Normal(s)
}

// lineEnd returns the length of the first line, with those that follow if it leaves a quoted cell open.
func lineEnd(source string) int {
	first, rest, _ := strings.Cut(source, "\n")
	if strings.Count(first, `"`)%2 == 0 {
		return len(first)
	}
	opening := strings.LastIndexByte(first, '"')
	if opening > 0 && !strings.ContainsAny(first[opening-1:opening], ",;\t") {
		return len(first)
	}
	for range tallestCell {
		next, after, _ := strings.Cut(rest, "\n")
		quotes := strings.Count(next, `"`)
		if quotes%2 == 1 {
			return len(source) - len(rest) + len(next)
		}
		if quotes > 0 {
			break
		}
		rest = after
	}
	return len(first)
}

// dialect is how a file writes its rows.
type dialect struct {
	separator byte
	thousands byte         // the mark that is not the file's decimal one, or 0 if that is not known
	doubtful  decimalMarks // in a file that has both, those that the first column never has for certain
	labelled  bool         // rows start with a word
	// ofSpectrum says that the headings name what was measured, and not optical constants.
	ofSpectrum bool
}

// sniff chooses the separator that finds the most rows in lines taken from all over the file.
func sniff(source string) dialect {
	stride := 1 + strings.Count(source, "\n")/sampledLines
	var sample []string
	seen := 0
	for l := range lines(source) {
		if seen < sampledLines || seen%stride == 0 {
			sample = append(sample, l.text)
		}
		seen++
	}
	candidates := separators
	if declared, ok := strings.CutPrefix(source, "sep="); ok && declared != "" { // Excel's line
		candidates = declared[:1] + candidates
	}
	best, most := dialect{separator: spaces}, 0
	for _, separator := range []byte(candidates) {
		d, rows := try(separator, sample)
		if 2*rows > 3*most { // A few titles with numbers in them must not decide.
			best, most = d, rows
		}
	}
	return best
}

// try returns the dialect with a separator, and how many rows it finds.
func try(separator byte, sample []string) (d dialect, rows int) {
	d.separator = separator
	var cells []string
	var labelled int
	var certain, leading, likely decimalMarks
	for _, l := range sample {
		cells = d.split(cells, l)
		if !hasNumbers(cells) {
			continue
		}
		rows++
		lead := firstFilled(cells)
		if !isNumber(cells[lead]) {
			labelled++
		}
		for i, cell := range cells {
			if !isNumber(cell) {
				continue
			}
			switch isCertain := !mayBeThousands(cell, '.') && !mayBeThousands(cell, ','); {
			case isCertain && i == lead:
				leading.see(cell)
				certain.see(cell)
			case isCertain:
				certain.see(cell)
			case i > lead:
				likely.see(cell)
			}
		}
	}
	d.labelled = 2*labelled > rows
	d.thousands = cmp.Or(certain, likely).other()
	if certain.point && certain.comma {
		d.doubtful = decimalMarks{!leading.point, !leading.comma}
	}
	return d, rows
}

// decimalMarks are those seen in numbers.
type decimalMarks struct{ point, comma bool }

func (m *decimalMarks) see(number string) {
	point, comma := strings.IndexByte(number, '.'), strings.IndexByte(number, ',')
	m.point, m.comma = m.point || point > comma, m.comma || comma > point
}

// other returns the mark that was not seen, if only one was.
func (m decimalMarks) other() byte {
	switch {
	case m.point == m.comma:
		return 0
	case m.point:
		return ','
	}
	return '.'
}

// isDoubtful reports whether a number on the axis could as well be a thousand times larger.
func (d dialect) isDoubtful(cell string) bool {
	return d.doubtful.point && mayBeThousands(cell, '.') || d.doubtful.comma && mayBeThousands(cell, ',')
}

func isEmpty(cell string) bool { return cell == "" }

// firstFilled returns the position of the first cell that is not empty, or −1.
func firstFilled(cells []string) int {
	return slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
}

// filled returns the cells that are not empty.
func filled(cells []string) []string { return slices.DeleteFunc(slices.Clone(cells), isEmpty) }

// hasNumbers reports whether two numbers follow each other, with nothing but gaps between them.
func hasNumbers(cells []string) bool {
	after := false
	for _, cell := range cells {
		switch numeric := isNumber(cell); {
		case numeric && after:
			return true
		case numeric || after && !isGap(cell):
			after = numeric
		}
	}
	return false
}

// isRow reports whether cells look like data, whatever the table.
func (d dialect) isRow(cells []string) bool {
	return hasNumbers(cells) && (d.labelled || isNumber(cells[firstFilled(cells)]))
}

// startsComment reports whether a comment starts here. A spreadsheet's #N/A or #DIV/0! is a cell.
func (d dialect) startsComment(s string) bool {
	switch {
	case s == "" || s[0] == d.separator:
		return false
	case s[0] == '#':
		return !spreadsheetError.MatchString(s)
	}
	return s[0] == ';' || s[0] == '%' || s[0] == '!' || strings.HasPrefix(s, "//")
}

var spreadsheetError = regexp.MustCompile(`^#(?:N/A|NV\b|[A-Z/0]+[!?])`)

func (d dialect) parts(c byte) bool { return c == d.separator || d.separator == spaces && c == '\t' }

// splitRow is split for a line that may be a row, in which spaces may stand for some of the tabs.
func (d dialect) splitRow(cells []string, s string) []string {
	cells = d.split(cells, s)
	isText := func(cell string) bool { return cell != "" && !isNumber(cell) }
	if d.separator != '\t' || !strings.Contains(s, " ") || !slices.ContainsFunc(cells, isText) {
		return cells
	}
	words := dialect{separator: spaces}.split(nil, s)
	if slices.ContainsFunc(words, isText) {
		return cells
	}
	return words
}

// split cuts a line into cells, up to a comment, reusing the slice. Unlike encoding/csv it takes runs of spaces.
func (d dialect) split(cells []string, s string) []string {
	cells = cells[:0]
	for len(cells) < mostCells {
		for s != "" && (s[0] == ' ' || s[0] == '\t' && d.separator != '\t') {
			s = s[1:]
		}
		if d.startsComment(s) || s == "" && d.separator == spaces {
			break
		}
		var quoted string
		quoted, s = cutQuoted(s)
		end := 0
		for end < len(s) && !d.parts(s[end]) && !d.endsCell(s, end) {
			end++
		}
		cells = append(cells, strings.TrimSpace(quoted+s[:end]))
		if end == len(s) || !d.parts(s[end]) {
			break
		}
		s = s[end+1:]
	}
	return cells
}

// endsCell reports whether a comment follows a number within a cell. A % or ! needs a space before it.
func (d dialect) endsCell(s string, at int) bool {
	if at == 0 || at > longestNumber || s[at] != '#' && s[at] != ';' && s[at-1] != ' ' && s[at-1] != '\t' {
		return false
	}
	return d.startsComment(s[at:]) && isNumber(strings.TrimSpace(s[:at]))
}

// cutQuoted returns the text within the quotes that a text starts with, if it does, and the rest.
func cutQuoted(s string) (quoted, rest string) {
	if s == "" || s[0] != '"' && s[0] != '\'' {
		return "", s
	}
	quote := s[:1]
	for i := 1; i < len(s); i++ {
		switch {
		case s[i] != s[0]:
		case strings.HasPrefix(s[i+1:], quote):
			i++
		default:
			return strings.ReplaceAll(s[1:i], quote+quote, quote), s[i+1:]
		}
	}
	return "", s
}
