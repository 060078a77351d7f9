// Package view turns a solved scene into figures: one file for each view.
package view

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/model/units"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/study"
)

// State is all that decides a figure.
type State struct {
	Scene model.Scene
	// Epoch changes when a scene is opened rather than edited, so that modes get fresh identities.
	Epoch    int
	View     display.View
	Quantity display.Quantity
	// Unit is that of the frequency axis, in a scene with units. If Plain, the window decides.
	Unit units.Unit
	Mode study.ID
	// Zero is the picked zero, which then takes the mode's place under the keys; or 0.
	Zero  study.ID
	Zeros Showing
	// Model is the one that the view is about. Exact leaves that to the view.
	Model    display.Model
	Switches study.Switches
	Cursor   float64 // a frequency, or 0 for none
	Pulse    model.Pulse
	// Tick is how far the view's motion has played. It is 0 before that has begun.
	Tick  int
	Sweep Range
	Ghost *model.Scene
	// Hidden and Highlight name curves, as the legends do.
	Hidden, Highlight []string
	Equation          bool
	// Panels, unless it is nil, names the only ones to draw. Extra names one to draw that is otherwise left out.
	Panels []string
	Extra  string
	// Facts names the figures that a lesson's text asks for.
	Facts []string
	// Start is the state in which the lesson's step began, and Picks counts the modes picked since.
	Start *State
	Picks int
	// Asked lists the keys that the step gives.
	Asked []string
}

// Showing says whether something is drawn.
type Showing int

// At first the view decides.
const (
	ByView Showing = iota
	Shown
	Hidden
)

// ShowsZeros reports whether they are on the map.
func (s State) ShowsZeros() bool {
	usual := s.View == display.Plane || s.View == display.Compare && s.asksFor("poles")
	return s.View.Sheet().Map && (s.Zeros == Shown || s.Zeros == ByView && usual)
}

// asksFor reports whether a panel is wanted by name. Some are drawn only then.
func (s State) asksFor(id string) bool { return s.Extra == id || slices.Contains(s.Panels, id) }

// ShowOnly keeps to the panels with some names. If the view is free and lacks them, it takes the first that has them.
func (s *State) ShowOnly(names []string, free bool) (err error) {
	chosen := func(v display.View) (ids []string, err error) {
		for _, name := range names {
			i, err := text.Choose("panel", name, v.Sheet().Panels)
			if err != nil {
				return nil, fmt.Errorf("in the view %s, %w", v.Sheet().Name, err)
			}
			ids = append(ids, v.Sheet().Panels[i])
		}
		return ids, nil
	}
	s.Panels, err = chosen(s.View)
	for v := range display.View(len(display.Views)) {
		if ids, lacking := chosen(v); err != nil && free && lacking == nil {
			s.View, s.Panels, err = v, ids, nil
		}
	}
	return err
}

// Range is a parameter's sweep. If From equals To, it is chosen around the present value.
type Range struct {
	Key      string
	From, To float64
	Halted   bool
}

// Open returns the state in which a scene asks to be shown first.
func Open(s model.Scene) State {
	state := State{Scene: s, Sweep: Range{Key: control.FirstKey(s)}}
	if omega, err := s.ParseFrequency(s.Get("cursor")); err == nil {
		state.Cursor = omega
	}
	if low, high := s.Range(); state.Cursor < low || state.Cursor > high {
		state.Cursor = 0
	}
	if s.Get("zeros") == "true" {
		state.Zeros = Shown
	}
	state.View, _ = display.ParseView(s.Get("view")) // The scene has checked these two.
	state.Quantity, _ = display.ParseQuantity(s.Get("quantity"))
	knob, err := control.KnobOf(s, s.Get("pick"))
	if err != nil {
		return state
	}
	ends := text.SplitRange(s.Get("sweep"))
	from, err1 := knob.Read(ends[0])
	to, err2 := knob.Read(ends[len(ends)-1])
	state.Sweep.Key = knob.Key
	if err1 == nil && err2 == nil {
		state.Sweep.From, state.Sweep.To = min(from, to), max(from, to)
	}
	return state
}

// OpenAs is Open with a view and a quantity by name, either of which may be "" for the scene's own.
func OpenAs(s model.Scene, view, quantity string) (State, error) {
	state := Open(s)
	var err1, err2 error
	state.View, err1 = display.ParseView(cmp.Or(view, s.Get("view")))
	state.Quantity, err2 = display.ParseQuantity(cmp.Or(quantity, s.Get("quantity")))
	return state, cmp.Or(err1, err2)
}

// AsShown returns the scene with the present view as its opening one.
func (s State) AsShown() model.Scene {
	// None of these edits can be refused, since the values are the state's own.
	shown, _ := s.Scene.With("view", display.ViewNames[s.View])
	shown, _ = shown.With("quantity", display.QuantityNames[s.Quantity])
	shown, _ = shown.With("zeros", strconv.FormatBool(s.Zeros == Shown))
	if Open(shown).Cursor != s.Cursor && slices.Contains([]display.View{display.Field, display.Sweep, display.Phasors},
		s.View) {
		var cursor units.Quantity // In these it is a part of the figure.
		if s.Cursor > 0 {
			cursor = s.Ruler().Unit.FromOmega(s.Cursor)
		}
		shown, _ = shown.With("cursor", cursor.Format(Digits(shown)+2))
	}
	if s.Pulse.Center > 0 {
		shown, _ = shown.With("pulse_center", s.Ruler().Unit.FromOmega(s.Pulse.Center).Format(Digits(shown)+2))
	}
	if s.Pulse.Width > 0 {
		shown, _ = shown.With("pulse_width", s.Ruler().Time(s.Pulse.Width).Format(Digits(shown)+2))
	}
	if s.View != display.Sweep {
		return shown
	}
	knob, r := s.Swept()
	if _, opened := Open(shown).Swept(); opened.Key != r.Key || opened.From != r.From || opened.To != r.To {
		unit := knob.Value.Unit
		shown, _ = shown.With("pick", r.Key)
		shown, _ = shown.With("sweep",
			units.Quantity{Value: r.From, Unit: unit}.String()+";"+units.Quantity{Value: r.To, Unit: unit}.String())
	}
	return shown
}

// Swept returns the knob that the sweep turns, and its range.
func (s State) Swept() (control.Knob, Range) {
	r := s.Sweep
	knob, err := control.KnobOf(s.Scene, r.Key)
	if err != nil {
		knob, _ = control.KnobOf(s.Scene, control.FirstKey(s.Scene)) // Every scene has this one.
		r = Range{Key: knob.Key, Halted: r.Halted}
	}
	if r.From == r.To {
		r.From, r.To = knob.Around()
		// A radius must stop short of its neighbours.
		for _, end := range []*float64{&r.From, &r.To} {
			for range 12 {
				if _, err := s.Scene.WithNumber(knob.Key, *end); err == nil {
					break
				}
				*end = (*end + knob.Value.Value) / 2
			}
			if knob.Whole {
				*end = knob.Rounded(*end)
			}
		}
	}
	return knob, r
}
