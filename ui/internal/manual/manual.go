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

// Model is the help, and how far it is scrolled. It opens on the view's meaning, the First keys and the Notes.
// Every key is on a second page.
type Model struct {
	Above, Notes, Below []figure.Line
	First               []key.Binding
	Groups              []Group

	all bool // the second page is shown
	top int
}

// Hints lists the keys that it takes.
func (m Model) Hints() []key.Binding {
	onward := screen.Hint("space", "all the keys")
	if m.all {
		onward = screen.Hint("↑↓", "scroll", "up", "down")
	}
	return []key.Binding{onward, screen.Hint("esc", "back"), screen.Hint("q", "quit")}
}

// Update scrolls a page of some size, and reports whether the key was one for that.
func (m Model) Update(name string, look screen.Look, size image.Point) (Model, bool) {
	page := m.page(look, size)
	onward, back := slices.Contains([]string{"down", "j", "pgdown", "space"}, name), name == "up" || name == "k" ||
		name == "pgup"
	if !m.all && onward && page.AtBottom() || m.all && back && page.AtTop() {
		m.all, m.top = !m.all, 0
		return m, true
	}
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
	prose := func(lines []figure.Line) string { return look.Styled(look.Wrap(width, lines...)) }
	half := len(m.First) / 2
	parts := []string{prose(m.Above), "",
		columns(look, width, []Group{{"To begin with", m.First[:half]}, {"", m.First[half:]}}), prose(m.Notes)}
	if m.all {
		parts = []string{columns(look, width, m.Groups), prose(m.Below)}
	}
	page := viewport.New(viewport.WithWidth(width), viewport.WithHeight(max(size.Y-3, 1)))
	page.SetContent(strings.Join(parts, "\n"))
	page.SetYOffset(m.top)
	return page
}

// columns puts each group under the shortest column so far.
func columns(look screen.Look, width int, groups []Group) string {
	columns := make([]string, max(width/columnWidth, 1))
	for _, g := range groups {
		shortest := slices.Index(columns, slices.MinFunc(columns, func(a, b string) int {
			return lipgloss.Height(a) - lipgloss.Height(b)
		}))
		keys := look.Help().FullHelpView([][]key.Binding{look.Spelled(g.Keys)})
		columns[shortest] += look.Gloss(screen.Style{Strong: true}).Render(g.Title) + "\n" + keys + "\n\n"
	}
	for i, column := range columns {
		columns[i] = lipgloss.PlaceHorizontal(width/len(columns), lipgloss.Left, strings.TrimSuffix(column, "\n"))
	}
	return lipgloss.JoinHorizontal(lipgloss.Top, columns...)
}

// View fills a size.
func (m Model) View(look screen.Look, size image.Point) string {
	page, more := m.page(look, size), ""
	if !page.AtBottom() || !m.all {
		more = look.Gloss(screen.Style{Ink: figure.Accent, Strong: true}).Render(look.Spell("↓ more"))
	}
	return look.Page(size).Render(page.View() + "\n" + more)
}
