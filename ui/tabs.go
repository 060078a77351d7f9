package ui

import (
	"image"
	"slices"

	"qcmt/internal/display"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/picker"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/view"
)

// tab is a view's key and name in the header, or the way to those that have no room.
type tab struct {
	key, name string
	shown     bool
}

const tabGap = 2

var moreTab = tab{key: "W", name: "more"}

func (t tab) String() string {
	if t.shown {
		return "[" + t.key + " " + t.name + "]"
	}
	return t.key + " " + t.name
}

func widthOf(tabs []tab) (width int) {
	for _, t := range tabs {
		width += len(t.String()) + tabGap
	}
	return width
}

// offered lists the views that have something to show. A constant index needs no Material view.
func offered(state view.State) (views []display.View) {
	for i := range display.Views {
		if v := display.View(i); v != display.Material || v == state.View || len(view.Dispersive(state.Scene)) > 0 {
			views = append(views, v)
		}
	}
	return views
}

// tabsWithin returns the tabs that fit some columns whole. The shown one is always among them.
func tabsWithin(columns int, state view.State) (tabs []tab) {
	for _, v := range offered(state) {
		tabs = append(tabs, tab{v.Sheet().Key, v.Title(), v == state.View})
	}
	if widthOf(tabs) <= columns {
		return tabs
	}
	tabs = append(tabs, moreTab)
	for i := len(tabs) - 2; i >= 0 && widthOf(tabs) > columns; i-- {
		if !tabs[i].shown {
			tabs = slices.Delete(tabs, i, i+1)
		}
	}
	return tabs
}

// header reports whether it had room for the scene's title.
func (p *page) header(e *explorer) (titled bool) {
	const leastTitle = 24
	end, strong := e.size.X, screen.Style{Ink: figure.Accent, Strong: true}
	tabs, x := tabsWithin(end, e.state), 1
	if room := end - widthOf(tabs) - len(" qcmt  "); room >= leastTitle {
		x = p.Write(x, 0, end, "qcmt  ", strong)
		title := view.Title(e.state.Scene)
		if p.Width(title) > room { // The parameters show the wave too.
			title = view.ShortTitle(e.state.Scene)
		}
		p.Write(x, 0, end, p.Cut(title, room), screen.Style{Strong: true})
		x, titled = end-widthOf(tabs)+1, true
	}
	for _, t := range tabs {
		next := p.Write(x, 0, end, t.String(), screen.In(figure.Dim))
		if t.shown {
			p.Write(x, 0, end, t.String(), screen.Style{Ink: figure.Accent, Strong: true, Reverse: true})
		} else {
			p.Write(x, 0, end, t.key, strong)
		}
		if e.question == nil && e.choice == nil {
			p.buttons = append(p.buttons, button{image.Rect(x, 0, next, 1), t.key})
		}
		x = next + tabGap
	}
	return titled
}

// pickView lists every view, with its key.
func pickView(e *explorer) reply {
	var items []picker.Item
	for _, v := range offered(e.state) {
		items = append(items, picker.Item{Name: v.Sheet().Name, Title: v.Sheet().Key + "  " + v.Sheet().Summary})
	}
	e.choice = &choice{picker.New("Views", items, e.state.View.Sheet().Name), func(e *explorer, name string) reply {
		v, err := display.ParseView(name)
		if err != nil {
			return refuse(err)
		}
		return showView(e, v)
	}}
	return reply{}
}
