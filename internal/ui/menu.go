package ui

import (
	"image"
	"slices"

	"qcmt/internal/figure"
	"qcmt/internal/lesson"
	"qcmt/internal/scene"
	"qcmt/internal/screen"
	"qcmt/internal/view"
	"qcmt/presets"
)

// menu is a list to choose from. It takes the place of the panels.
type menu struct {
	title   string
	entries []entry
	at      int
}

type entry struct {
	name, title, note string
	open              func()
}

func (e *explorer) presetMenu() {
	e.menu = &menu{title: "Presets", at: max(slices.Index(presets.SceneNames, e.origin.Name), 0)}
	for _, name := range presets.SceneNames {
		if s, source, err := scene.Open(name); e.accepted(err) {
			e.menu.entries = append(e.menu.entries, entry{name, s.Title, s.Opening.Note, func() {
				e.open(view.Open(s), source)
				e.class.showing, e.worker.holding = false, false
			}})
		}
	}
}

func (e *explorer) lessonMenu() {
	e.menu = &menu{title: "Lessons"}
	for i, name := range presets.LessonNames {
		if l, err := lesson.Open(name); e.accepted(err) {
			e.menu.entries = append(e.menu.entries, entry{name, l.Title, l.Summary, func() { e.teach(l) }})
			if e.class.Lesson != nil && e.class.Title == l.Title {
				e.menu.at = min(i+1, len(presets.LessonNames)-1)
			}
		}
	}
}

// choose reports whether a key was the menu's.
func (e *explorer) choose(name string) bool {
	m := e.menu
	switch name {
	case "up", "k", "shift+tab":
		m.at = (m.at + len(m.entries) - 1) % len(m.entries)
	case "down", "j", "tab":
		m.at = (m.at + 1) % len(m.entries)
	case "enter", "space":
		e.menu = nil
		m.entries[m.at].open()
	case "esc", "p", "C":
		e.menu = nil
	case "q", "?":
		e.menu = nil
		return false
	default:
		e.say("↑↓ pick, enter opens, and esc goes back.")
	}
	return true
}

func (e *explorer) drawMenu(area image.Rectangle) {
	g, m := &e.grid, e.menu
	inside := e.box(area, m.title).Inset(1).Add(image.Pt(0, -1))
	note := g.Wrap(inside.Dx(), figure.Say(figure.Dim, m.entries[m.at].note))
	room := max(inside.Dy()+1-len(note), 1)
	first := max(min(m.at-room/2, len(m.entries)-room), 0)
	for i := first; i < min(first+room, len(m.entries)); i++ {
		y, style := inside.Min.Y+i-first, screen.Style{Strong: i == m.at}
		if i == m.at {
			style.Ink = figure.Accent
			g.Put(inside.Min.X-1, y, '▸', style)
		}
		g.Write(inside.Min.X, y, inside.Max.X, m.entries[i].name, style)
		g.Write(inside.Min.X+20, y, inside.Max.X, m.entries[i].title, style)
		e.clickable(image.Rect(area.Min.X, y, area.Max.X, y+1), func(image.Point) {
			m.at = i
			e.choose("enter")
		})
	}
	g.WriteLines(image.Rect(inside.Min.X, inside.Min.Y+min(len(m.entries)+1, room+1), inside.Max.X, area.Max.Y-1), note)
}
