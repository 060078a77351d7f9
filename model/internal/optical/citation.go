package optical

import (
	"html"
	"regexp"
	"strings"
	"unicode"
)

const longestCitation = 400 // characters

var (
	lineBreak    = regexp.MustCompile(`(?i)<(?:br|/?p|/?li)\s*/?>`)
	tag          = regexp.MustCompile(`</?[a-zA-Z][^<>]*>`)
	markdownLink = regexp.MustCompile(`\[([^\[\]]*)\]\((?:[^()\s]|\([^()\s]*\))*\)`)
	emphasis     = regexp.MustCompile("\\*+([^*\\s](?:[^*]*[^*\\s])?)\\*+")
)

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
