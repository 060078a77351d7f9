// Package view turns a solved scene into figures: one file for each view.
package view

import (
	"cmp"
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
	// Model is the one that the Plane, the Phasors and Compare's map are about.
	Model    display.Model
	Switches study.Switches
	Cursor   float64 // a frequency, or 0 for none
	Pulse    study.Pulse
	// Time is how far the pulse has played, from 0 to 1; 0 shows it all.
	Time  float64
	Sweep Range
	Ghost *model.Scene
	// Hidden and Highlight name curves, as the legends do.
	Hidden, Highlight []string
	Equation          bool
	// Facts names the figures that a lesson's text asks for.
	Facts []string
	// Start is the state in which the lesson's step began, and Picks counts the modes picked since.
	Start *State
	Picks int
}

// Showing says whether something is drawn.
type Showing int

// At first the view decides.
const (
	ByView Showing = iota
	Shown
	Hidden
)

// HasMap reports whether the view has a map on which zeros can be drawn.
func (s State) HasMap() bool { return !slices.Contains(mapless, s.View) }

var mapless = []display.View{display.Field, display.Pulse, display.Accuracy, display.Phasors, display.Material}

// ShowsZeros reports whether they are on the map.
func (s State) ShowsZeros() bool {
	usual := s.View == display.Compare || s.View == display.Plane
	return s.HasMap() && (s.Zeros == Shown || s.Zeros == ByView && usual)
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
	if Open(shown).Cursor != s.Cursor && (s.View == display.Sweep || s.View == display.Phasors) {
		var cursor units.Quantity // In these two it is a part of the figure.
		if s.Cursor > 0 {
			cursor = s.Ruler().Unit.FromOmega(s.Cursor)
		}
		shown, _ = shown.With("cursor", cursor.Format(Digits(shown)+2))
	}
	if s.View != display.Sweep {
		return shown
	}
	knob, r := s.Swept()
	if _, opened := Open(shown).Swept(); opened.Key != r.Key || opened.From != r.From || opened.To != r.To {
		unit := knob.Value.Unit
		shown, _ = shown.With("pick", r.Key)
		shown, _ = control.WithRange(shown, "sweep",
			[2]units.Quantity{{Value: r.From, Unit: unit}, {Value: r.To, Unit: unit}})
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

// Titles holds the views' names as they are shown.
var Titles = []string{"Decompose", "Compare", "Modes", "Field", "Pulse", "Accuracy", "Sweep", "Plane", "Phasors",
	"Material"}

// ShortTitles are those of the numbered views that fit 80 columns together.
var ShortTitles = []string{"Decomp", "Compare", "Modes", "Field", "Pulse", "Accur", "Sweep", "Plane", "Phasor"}

// Meanings says in a few lines what each view shows.
var Meanings = []string{
	"Each pole of S is a mode, and stands over its own resonance. A mode adds Res/(ω - ω_m) to S; their sum is the " +
		"resonant part, and the rest is the background. QCMT's band, from modes and overlaps alone, " +
		"should lie under the exact line.",
	"Three models against the exact curve. CMT₁ has the true poles but can give out more power than came in. " +
		"CMT₂ conserves energy but moves the poles. The map has CMT₁'s zeros and CMT₂'s poles beside the true ones; " +
		"V takes one model at a time. QCMT lets the couplings depend on frequency, and is exact.",
	"The table lists the modes in the window. The map shows every pole that the sum keeps: " +
		"those at negative frequency, those on the imaginary axis and the broad ones all count.",
	"Above, the picked mode's field. Below, the field that a wave at the cursor's frequency drives: exact, " +
		"and rebuilt from the incident wave and the modes, whose amplitudes are the bars.",
	"A Gaussian pulse goes in, and the modes ring down. The couplings D(t) and K(t) and the Born kernel E(t) have " +
		"memory: they are spread over the time that light takes to cross the body. In CMT they are instantaneous, " +
		"and just copy the pulse. A shorter pulse shows more of the difference.",
	"CMT holds for a mode when the Born term is small and the coupling barely drifts across the resonance; " +
		"then CMT's conservation laws hold for the true couplings too. Its error is measured within 5 half-widths.",
	"The poles' tracks as the picked parameter runs over a range, beside the exact spectrum at each value. " +
		"Where two modes couple, their frequencies repel: an avoided crossing. V shows each model's error, and c " +
		"cuts the map at one frequency.",
	"S over the complex plane. The colour is its phase, and the shade changes where |S| doubles. The colours whirl " +
		"one way round a pole and the other way round a zero. The spectrum is the cut along the real axis. " +
		"V changes the model.",
	"S at the cursor as arrows, head to tail: the background, then each mode's term. Through a resonance one arrow " +
		"swings round its circle, and the others set the line's shape. A passive body stays within the unit circle. " +
		"V changes the model.",
	"Each material's n and k, as the scene is solved with them. A measured one is a fit by oscillators, since modes " +
		"need a causal model; your own table is the band beneath it. The fit usually errs far more than QCMT does.",
}

// PanelNames lists each view's panels.
var PanelNames = [][]string{
	{"poles", "parts", "total"},
	{"poles", "qcmt", "cmt1", "cmt2"},
	{"table", "poles", "plane"},
	{"profile", "section", "driven", "amplitudes"},
	{"wave", "ringing", "kernels"},
	{"table", "coupling", "convergence"},
	{"tracks", "map", "cut", "errors"},
	{"portrait", "total"},
	{"phasors", "total"},
	{"n", "k"},
}
