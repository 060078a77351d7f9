package optical

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const longestCitation = 400 // characters

var (
	lineBreak    = regexp.MustCompile(`(?i)<(?:br|/?p|/?li)\s*/?>`)
	tag          = regexp.MustCompile(`</?[a-zA-Z][^<>]*>`)
	markdownLink = regexp.MustCompile(`\[([^\[\]]*)\]\((?:[^()\s]|\([^()\s]*\))*\)`)
	emphasis     = regexp.MustCompile(`\*+([^*\s](?:[^*]*[^*\s])?)\*+`)
)

// cited matches a DOI, or authors or a journal followed by a year.
var cited = regexp.MustCompile(`(?i)\b10\.\d{4,}/\S|^\W*(?:source|references?|ref\.?)\s*:|` +
	`\pL\.,? .*(?:\((?:19|20)\d\d\)|\d, (?:19|20)\d\d\b)`)

// citationInTable returns the first row's cell under a heading such as Reference, or a line above that cites a work.
func citationInTable(above []line, h header, row []string) string {
	for i, c := range h.headings[:min(len(h.headings), len(row))] {
		if slices.Contains([]string{"reference", "source", "citation"}, strings.ToLower(c.text)) {
			return citation(row[i])
		}
	}
	for _, l := range above {
		if len(l.text) < longestHeader && cited.MatchString(l.text) {
			return citation(strings.Trim(l.text, `#%!/"`+separators))
		}
	}
	return ""
}

// citation turns HTML or Markdown into one line of plain text.
func citation(marked string) string {
	const longestMarked = 20 * longestCitation // bytes; links take most of them
	s := strings.ToValidUTF8(marked[:min(len(marked), longestMarked)], "")
	s = tag.ReplaceAllString(lineBreak.ReplaceAllString(s, " "), "")
	s = emphasis.ReplaceAllString(markdownLink.ReplaceAllString(s, "$1"), "$1")
	s = strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) || unicode.IsSpace(r) {
			return r
		}
		return -1
	}, html.UnescapeString(s))
	runes := []rune(strings.Join(strings.Fields(s), " "))
	if len(runes) > longestCitation {
		return string(runes[:longestCitation-1]) + "…"
	}
	return string(runes)
}
