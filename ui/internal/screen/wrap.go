package screen

import (
	"strings"

	"qcmt/ui/internal/figure"
)

// Wrap breaks paragraphs into lines of at most a width. A span is kept whole if
// it is short, and else broken at its spaces.
func (l Look) Wrap(cells int, paragraphs ...figure.Line) (lines []figure.Line) {
	cells = max(cells, 2)
	for _, paragraph := range paragraphs {
		var line figure.Line
		used := 0
		add := func(span figure.Span, piece string) {
			if used > 0 && used+l.Width(strings.TrimRight(piece, " ")) > cells {
				lines, line, used = append(lines, line), nil, 0
				piece = strings.TrimLeft(piece, " ")
			}
			span.Text = piece
			line, used = append(line, span), used+l.Width(piece)
		}
		for _, span := range paragraph {
			if l.Width(span.Text) <= min(cells, 34) {
				add(span, span.Text)
				continue
			}
			for word := range strings.SplitAfterSeq(l.Spell(span.Text), " ") {
				for l.Width(strings.TrimRight(word, " ")) > cells {
					var head string
					head, word = l.split(word, cells)
					add(span, head)
				}
				add(span, word)
			}
		}
		lines = append(lines, line)
	}
	return lines
}
