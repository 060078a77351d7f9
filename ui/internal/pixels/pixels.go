// Package pixels draws plots as pictures, for the terminals that can show them, at a pace that they can follow.
package pixels

import (
	"fmt"
	"image"
	"image/color"
	"reflect"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"

	"qcmt/ui/internal/chart"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"
	"qcmt/ui/internal/worker"
)

// Scenery is what is to be drawn, and where.
type Scenery struct {
	// Figure stands for the Panels' contents: it is another whenever they change.
	Figure *figure.Figure
	Panels []chart.Placed
	Object chart.Object
	Look   screen.Look
	Cell   image.Point
	Page   color.Color
}

func (s Scenery) inPixels(area image.Rectangle) image.Point {
	return image.Pt(area.Dx()*s.Cell.X, area.Dy()*s.Cell.Y)
}

// Model is what the terminal can do, and the latest pictures.
type Model struct {
	support  *tea.ImageSupportMsg
	asked    bool
	measured bool // the terminal has told its size in pixels
	oldKitty bool
	tmux     bool
	forced   bool
	echoes   bool // it has no pictures, and may print the question instead of answering
	page     color.Color
	failure  string // of our own drawing

	after worker.After
	busy  bool // drawing, or resting
	shown drawnMsg
}

type (
	drawnMsg struct {
		Scenery
		images map[string]tea.Image // by panel; "" is the body
	}
	restedMsg struct{}
	failedMsg string
)

// New reads the terminal's variables.
func New(getenv func(string) string, after worker.After) Model {
	return Model{tmux: getenv("TMUX") != "", forced: getenv("QCMT_PIXELS") == "force", after: after,
		echoes: getenv("TERM_PROGRAM") == "Apple_Terminal" || getenv("TERM") == "linux" || getenv("TERM") == "dumb"}
}

// Obstacle says why there can be no pictures. It is "" if there can, or the terminal has not yet answered.
func (m *Model) Obstacle() string {
	switch {
	case m.failure != "":
		return "Plots stay text: an internal error stopped the drawing of pixels (" + m.failure +
			"); please report it with your scene."
	case m.support == nil || m.forced:
		return ""
	case m.tmux && m.support.Protocol != tea.ImageProtocolKitty:
		return "Plots stay text: in tmux, pixels need kitty and allow-passthrough on."
	case m.support.Protocol == tea.ImageProtocolHalfBlocks:
		return "Plots stay text: this terminal cannot draw pictures."
	case m.support.Protocol == tea.ImageProtocolSixel && !m.measured:
		return "Plots stay text: this terminal does not tell the size of its cells."
	case m.oldKitty:
		return "Plots stay text: pixels need kitty 0.28 or later."
	}
	return ""
}

// Able reports whether pictures can be shown.
func (m *Model) Able() bool { return m.support != nil && m.Obstacle() == "" }

// Update takes the terminal's answers, and its own messages.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case tea.ImageSupportMsg:
		m.support = &msg
	case uv.CellSizeEvent, uv.PixelSizeEvent:
		m.measured = true
	case tea.BackgroundColorMsg:
		m.page = msg.Color
	case tea.TerminalVersionMsg:
		const firstKitty = 28
		var minor int
		_, err := fmt.Sscanf(msg.Name, "kitty(0.%d", &minor)
		m.oldKitty = err == nil && minor < firstKitty
	case drawnMsg:
		m.shown = msg
		return m.after(m.rest(), restedMsg{})
	case failedMsg:
		m.failure = string(msg)
	case restedMsg:
		m.busy = false
	}
	return nil
}

// rest is a little longer than Bubble Tea takes to encode the pictures. It holds a lock meanwhile, so keys would queue.
func (m *Model) rest() time.Duration {
	const least, perPixel, perSixel = 30 * time.Millisecond, 100 * time.Nanosecond, 200 * time.Nanosecond
	cost := perPixel
	if m.support.Protocol == tea.ImageProtocolSixel {
		cost = perSixel
	}
	rest := least
	for _, picture := range m.shown.images {
		size := picture.Image.Bounds().Size()
		rest += time.Duration(size.X*size.Y) * cost
	}
	return rest
}

// Ask has the terminal say what it can do, once. Unless pixels are wanted, one that might print the question is spared.
func (m *Model) Ask(wanted bool) tea.Cmd {
	if m.asked || m.echoes && !wanted {
		return nil
	}
	m.asked = true
	return tea.Batch(tea.RequestImageSupport, tea.RequestTerminalVersion)
}

// Sync draws the newest scenery, one at a time.
func (m *Model) Sync(scenery func() Scenery) tea.Cmd {
	if m.busy || !m.Able() {
		return nil
	}
	s, old := m.completed(scenery()), m.shown
	if s.Figure == old.Figure && s.Look == old.Look && s.Cell == old.Cell && sameObject(s, old.Scenery) &&
		slices.EqualFunc(s.Panels, old.Panels, func(a, b chart.Placed) bool {
			return a.ID == b.ID && a.Area == b.Area
		}) {
		return nil
	}
	m.busy = true
	return func() (msg tea.Msg) {
		defer func() {
			if cause := recover(); cause != nil {
				msg = failedMsg(fmt.Sprint(cause))
			}
		}()
		return draw(s, old)
	}
}

func (m *Model) completed(s Scenery) Scenery {
	const largestCell = 64 // Beyond it the terminal stretches the picture.
	s.Cell = image.Pt(min(max(m.support.CellWidth, 1), largestCell), min(max(m.support.CellHeight, 1), largestCell))
	s.Page = m.page
	if s.Page == nil || s.Look.Painted || s.Look.Bold {
		s.Page = figure.Plain.Colour(s.Look.Light)
	}
	return s
}

func sameObject(a, b Scenery) bool { return reflect.DeepEqual(a.Object, b.Object) }

func draw(s Scenery, old drawnMsg) drawnMsg {
	drawn := drawnMsg{s, map[string]tea.Image{}}
	add := func(id string, area image.Rectangle, picture image.Image) {
		drawn.images[id] = tea.Image{Image: picture, X: area.Min.X, Y: area.Min.Y, Width: area.Dx(),
			Height: area.Dy(), Fit: tea.FitStretch}
	}
	for _, p := range s.Panels {
		if p.Table == nil && !p.Area.Empty() {
			add(p.ID, p.Area, drawPanel(p, s))
		}
	}
	if before, kept := old.images[""]; kept && sameObject(s, old.Scenery) && s.Look == old.Look && s.Cell == old.Cell {
		drawn.images[""] = before // It need not be sent again.
	} else if !s.Object.Area.Empty() {
		add("", s.Object.Area, drawObject(s.Object, s))
	}
	return drawn
}

// Images returns the latest pictures that still lie where their panels do, cut off above a row.
func (m *Model) Images(s Scenery, bottom int) (images []tea.Image) {
	add := func(id string, area image.Rectangle) {
		picture, drawn := m.shown.images[id]
		if !drawn || image.Rect(picture.X, picture.Y, picture.X+picture.Width, picture.Y+picture.Height) != area {
			return
		}
		if area.Max.Y > bottom {
			area.Max.Y = bottom
			picture.Clip = &area
		}
		images = append(images, picture)
	}
	for _, p := range s.Panels {
		add(p.ID, p.Area)
	}
	add("", s.Object.Area)
	return images
}
