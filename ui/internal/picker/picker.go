// Package picker is a list to choose from, which narrows as the user types.
package picker

import (
	"fmt"
	"image"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/list"
	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
)

// Item is one choice. Its Note shows while it is selected.
type Item struct{ Name, Title, Note, Group string }

// FilterValue implements list.Item.
func (i Item) FilterValue() string { return i.Name + " " + i.Title + " " + i.Group }

// Result is what became of a picker.
type Result int

// The results.
const (
	Pending Result = iota
	Chosen
	Cancelled
)

// Model is the list, and the filter typed so far.
type Model struct {
	title string
	list  list.Model
	// offered says that the filter is one to be mended, or replaced by typing or pasting.
	offered bool
}

// New starts a picker on the item with a name, or else on the first.
func New(title string, items []Item, selected string) Model {
	var all []list.Item
	for _, item := range items {
		all = append(all, item)
	}
	l := list.New(all, row{}, 0, len(all))
	l.SetShowTitle(false)
	l.SetShowFilter(false)
	l.SetShowStatusBar(false)
	l.SetShowPagination(false)
	l.SetShowHelp(false)
	l.InfiniteScrolling, l.Filter, l.Styles = true, containing, list.Styles{}
	l.Select(max(slices.IndexFunc(items, func(i Item) bool { return i.Name == selected }), 0))
	return Model{title: title, list: l}
}

// containing keeps the items that hold every typed word, those that begin so first. Fuzzy matches would crowd a short
// list.
func containing(typed string, values []string) []list.Rank {
	var first, others []list.Rank
	for i, value := range values {
		lacks := func(word string) bool { return !strings.Contains(text.Fold(value), word) }
		switch {
		case strings.HasPrefix(text.Fold(value), text.Fold(typed)):
			first = append(first, list.Rank{Index: i})
		case !slices.ContainsFunc(strings.Fields(text.Fold(typed)), lacks):
			others = append(others, list.Rank{Index: i})
		}
	}
	return append(first, others...)
}

// Choice returns the selected item. If none matches, it has the typed text as its Name.
func (m Model) Choice() (item Item, listed bool) {
	item, listed = m.list.SelectedItem().(Item)
	if !listed {
		item.Name = document.Unquote(strings.TrimSpace(m.list.FilterValue()))
	}
	return item, listed
}

// Again returns the picker for another try, after its choice was refused.
func (m Model) Again() Model {
	m.offered = true
	return m
}

// Hints lists the keys that it takes.
func (m Model) Hints() []key.Binding {
	return []key.Binding{screen.Hint("↑↓", "pick", "up", "down"), screen.Hint("enter", "choose"),
		screen.Hint("esc", "back")}
}

// Update takes a key or a paste.
func (m Model) Update(msg tea.Msg) (Model, Result) {
	typed := m.list.FilterValue()
	press, isKey := msg.(tea.KeyPressMsg)
	if m.offered && (!isKey || press.Text != "") {
		typed = ""
	}
	if paste, ok := msg.(tea.PasteMsg); ok {
		return m.filtered(typed + paste.Content), Pending
	}
	switch press.String() {
	case "enter":
		return m, Chosen
	case "esc":
		return m, Cancelled
	case "up", "shift+tab":
		m.list.CursorUp()
	case "down", "tab":
		m.list.CursorDown()
	case "backspace":
		_, size := utf8.DecodeLastRuneInString(typed)
		m = m.filtered(typed[:len(typed)-size])
	default:
		if press.Text != "" {
			m = m.filtered(typed + press.Text)
		}
	}
	return m, Pending
}

func (m Model) filtered(typed string) Model {
	m.list.FilterInput.CharLimit, m.offered = 0, false
	if typed == "" {
		m.list.ResetFilter()
	} else {
		m.list.SetFilterText(text.Plain(typed))
	}
	return m
}

// The list has the heading above it, and the note's rows beneath.
const headRows, noteRows = 2, 2

func (m Model) sized(size image.Point) list.Model {
	selected := m.list.Index()
	m.list.SetSize(size.X-4, max(size.Y-headRows-noteRows-1, 1))
	m.list.Select(selected)
	return m.list
}

// Click selects the item on a row of the View, and reports whether there is one.
func (m Model) Click(size image.Point, y int) (Model, bool) {
	l := m.sized(size)
	first, end := l.Paginator.GetSliceBounds(len(l.VisibleItems()))
	clicked := first + y - headRows
	if clicked < first || clicked >= end {
		return m, false
	}
	m.list.Select(clicked)
	return m, true
}

// View fills a size.
func (m Model) View(look screen.Look, size image.Point) string {
	l := m.sized(size)
	l.SetDelegate(row{look})
	heading := figure.Line{{Text: m.title + "  ", Strong: true}, {Text: "type to filter", Ink: figure.Dim}}
	if typed := l.FilterValue(); typed != "" {
		heading[1] = figure.Span{Text: look.Cut(typed, l.Width()/2) + "_", Ink: figure.Accent, Strong: true}
	}
	if l.Paginator.TotalPages > 1 {
		heading = append(heading, figure.Span{Text: fmt.Sprintf("  page %d of %d", l.Paginator.Page+1,
			l.Paginator.TotalPages), Ink: figure.Dim})
	}
	item, listed := m.Choice()
	rows := l.View()
	if !listed {
		rows = "Nothing listed matches. Enter opens a file of that name."
	}
	note := look.Wrap(l.Width(), figure.Say(figure.Dim, item.Note))
	rows = lipgloss.NewStyle().Height(l.Height()).Render(rows)
	return look.Page(size).Render(lipgloss.JoinVertical(lipgloss.Left,
		look.Styled([]figure.Line{heading}), rows, look.Styled(note[:min(len(note), noteRows)])))
}

// row draws an item on one line.
type row struct{ look screen.Look }

func (row) Height() int                         { return 1 }
func (row) Spacing() int                        { return 0 }
func (row) Update(tea.Msg, *list.Model) tea.Cmd { return nil }

func (r row) Render(w io.Writer, l list.Model, index int, listed list.Item) {
	item, _ := listed.(Item)
	mark, style := " ", screen.Style{}
	if index == l.Index() {
		mark, style = "▸", screen.Style{Ink: figure.Accent, Strong: true}
	}
	heading := ""
	if item.Group != "" { // It stands beside the first of its items on the page.
		const width = 19
		heading = strings.Repeat(" ", width)
		if index%l.Paginator.PerPage == 0 || l.VisibleItems()[index-1].(Item).Group != item.Group {
			heading = fmt.Sprintf("%-*s", width, item.Group)
		}
	}
	line := r.look.Spell(fmt.Sprintf("%s%-20s%s", mark, item.Name, item.Title))
	_, _ = io.WriteString(w, r.look.Gloss(screen.In(figure.Dim)).Render(heading)+
		r.look.Gloss(style).Render(r.look.Cut(line, l.Width()-len(heading))))
}
