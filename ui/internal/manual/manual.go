// Package manual is the page that ? shows.
package manual

import (
	"image"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/viewport"
	"charm.land/lipgloss/v2"

	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// Group is some keys under a title.
type Group struct {
	Title string
	Keys  []key.Binding
}

// Model is the page, and how far it is scrolled.
type Model struct {
	Above, Below []figure.Line
	Groups       []Group
	top          int
}

// Hints lists the keys that it takes.
func (m Model) Hints() []key.Binding {
	return []key.Binding{screen.Hint("↑↓", "scroll", "up", "down"), screen.Hint("esc", "back"),
		screen.Hint("q", "quit")}
}

// Update scrolls a page of some size, and reports whether the key was one for that.
func (m Model) Update(name string, look screen.Look, size image.Point) (Model, bool) {
	page := m.page(look, size)
	switch name {
	case "up", "k":
		page.ScrollUp(1)
	case "down", "j":
		page.ScrollDown(1)
	case "pgup":
		page.PageUp()
	case "pgdown", "space":
		page.PageDown()
	default:
		return m, false
	}
	m.top = page.YOffset()
	return m, true
}

const columnWidth = 38

func (m Model) page(look screen.Look, size image.Point) viewport.Model {
	width := max(size.X-4, 1)
	columns := make([]string, max(width/columnWidth, 1))
	for _, g := range m.Groups {
		shortest := slices.Index(columns, slices.MinFunc(columns, func(a, b string) int {
			return lipgloss.Height(a) - lipgloss.Height(b)
		}))
		keys := look.Help().FullHelpView([][]key.Binding{look.Spelled(g.Keys)})
		columns[shortest] += look.Gloss(screen.Style{Strong: true}).Render(g.Title) + "\n" + keys + "\n\n"
	}
	for i, column := range columns {
		columns[i] = lipgloss.PlaceHorizontal(width/len(columns), lipgloss.Left, strings.TrimSuffix(column, "\n"))
	}
	page := viewport.New(viewport.WithWidth(width), viewport.WithHeight(max(size.Y-3, 1)))
	page.SetContent(strings.Join([]string{
		look.Styled(look.Wrap(width, m.Above...)), "",
		lipgloss.JoinHorizontal(lipgloss.Top, columns...),
		look.Styled(look.Wrap(width, m.Below...)),
	}, "\n"))
	page.SetYOffset(m.top)
	return page
}

// View fills a size.
func (m Model) View(look screen.Look, size image.Point) string {
	page, more := m.page(look, size), ""
	if !page.AtBottom() {
		more = look.Gloss(screen.Style{Ink: figure.Accent, Strong: true}).Render(look.Spell("↓ more"))
	}
	return look.Page(size).Render(page.View() + "\n" + more)
}
