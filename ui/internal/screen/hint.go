package screen

import (
	"image"
	"strings"

	"charm.land/bubbles/v2/help"
	"charm.land/bubbles/v2/key"
	"charm.land/lipgloss/v2"

	"qcmt/ui/internal/figure"
)

// Hint returns a key binding as it is shown. Without keys, what is shown is the key's name.
func Hint(shown, does string, keys ...string) key.Binding {
	if keys == nil {
		keys = []string{shown}
	}
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(shown, does))
}

// Help returns Bubbles' help in this look.
func (l Look) Help() help.Model {
	keys, words := l.Gloss(Style{Ink: figure.Accent, Strong: true}), l.Gloss(In(figure.Dim))
	return help.Model{Styles: help.Styles{ShortKey: keys, ShortDesc: words, FullKey: keys, FullDesc: l.Gloss(Style{})}}
}

// Spelled returns bindings with their help as the look spells it, so that its width can be measured.
func (l Look) Spelled(bindings []key.Binding) (spelled []key.Binding) {
	for _, b := range bindings {
		b.SetHelp(l.Spell(b.Help().Key), l.Spell(b.Help().Desc))
		spelled = append(spelled, b)
	}
	return spelled
}

// Page returns the style of a framed page that fills a size. Its text starts two cells in and one down.
func (l Look) Page(size image.Point) lipgloss.Style {
	return lipgloss.NewStyle().Border(lipgloss.RoundedBorder()).Padding(0, 1).
		BorderForeground(l.Gloss(In(figure.Faint)).GetForeground()).
		Width(size.X).Height(size.Y).MaxHeight(size.Y)
}

// Styled returns lines with escape codes.
func (l Look) Styled(lines []figure.Line) string {
	var rows []string
	for _, line := range lines {
		row := ""
		for _, span := range line {
			row += l.Gloss(Style{Ink: span.Ink, Strong: span.Strong}).Render(l.Spell(span.Text))
		}
		rows = append(rows, row)
	}
	return strings.Join(rows, "\n")
}
