package display

import (
	"slices"
	"strings"

	"qcmt/internal/text"
)

// View is one of the explorer's screens.
type View int

// The views, in the order of their keys.
const (
	Decompose View = iota
	Compare
	Modes
	Field
	Pulse
	Accuracy
	Sweep
	Plane
	Phasors
	Material
)

// Sheet is what there is to know of a view, but for how it is drawn.
type Sheet struct {
	Name, Key string
	// Panels lists the names by which lessons and commands ask for them, in reading order.
	Panels []string
	// Map says that it has a map of the complex plane, on which zeros can be drawn.
	Map bool
	// Quantities is how many of the quantities it can show.
	Quantities Quantity
	// Models lists those that it can take one at a time.
	Models []Model
	// Summary says in a line what it shows, and Help in a paragraph.
	Summary, Help string
}

var (
	everyModel = []Model{Exact, QCMT, CMT1, CMT2, CMT3}
	// The exact answer has no parts, and is in these views anyway.
	fittedModels = everyModel[QCMT:]
)

// Views has a row for each view.
var Views = []Sheet{
	Decompose: {
		Name: "decompose", Key: "1", Panels: []string{"poles", "parts", "total"}, Map: true, Quantities: Efficiency + 1,
		Summary: "The spectrum as resonances plus a background",
		Help: "Each pole is a mode of the body, and adds one coloured term to the wave that comes out. The terms add " +
			"up to the resonant part. With the background that is QCMT's answer, which should trace the edge of " +
			"the exact, grey one. Where only the window's modes are added, the two parts are called local and rest.",
	},
	Compare: {
		Name: "compare", Key: "2", Panels: []string{"poles", "qcmt", "cmt1", "cmt2", "cmt3"}, Map: true,
		Quantities: Efficiency,
		Models:     []Model{Exact, CMT3, QCMT, CMT1, CMT2}, // CMT₃ is first, since it may have had no room.
		Summary:    "QCMT and conventional CMT over the exact answer",
		Help: "Each model is a line over the exact answer, in grey. CMT₁ has the true poles, but can give out more " +
			"power than came in. CMT₂ conserves energy, but moves the poles. QCMT lets the couplings depend on " +
			"frequency, and is exact. CMT₃, on V, is the textbook's: its direct path is fitted to QCMT, " +
			"so it describes where QCMT predicts. Z adds a map of their zeros and poles.",
	},
	Modes: {
		Name: "modes", Key: "3", Panels: []string{"table", "poles", "plane"}, Map: true,
		Summary: "A table of the modes, and a map of all their poles",
		Help: "The table lists the modes in the window. The map shows every pole that the sum keeps: " +
			"those at negative frequency, those on the imaginary axis and the broad ones all count.",
	},
	Field: {
		Name: "field", Key: "4", Panels: []string{"wave", "total", "profile", "section", "driven", "amplitudes"},
		Quantities: Efficiency,
		Summary:    "The wave in space: a mode that rings, or steady light",
		Help: "T plays the electric field over the body: the picked mode as it rings down or, with a cursor (c), the " +
			"steady wave at that frequency. Inside it is the sum of the modes that are on. A round body shows its " +
			"one order, which comes in from all sides. w brings up the profiles, and the modes' amplitudes.",
	},
	Pulse: {
		Name: "pulse", Key: "5", Panels: []string{"space", "amplitudes", "wave", "ringing", "kernels"},
		Models:  fittedModels,
		Summary: "A pulse goes in, and the modes ring down",
		Help: "A Gaussian pulse goes in, and the modes ring down. T plays it in space. " +
			"w brings up the Memory panel: the couplings D(t) " +
			"and K(t) and the Born kernel E(t) are spread over the time that light takes to cross the body. " +
			"In CMT they are instantaneous, and just copy the pulse.",
	},
	Accuracy: {
		Name: "accuracy", Key: "6", Panels: []string{"table", "coupling", "convergence"},
		Summary: "When CMT holds, and how the sum converges",
		Help: "CMT holds for a mode when the Born term is small and the coupling barely drifts across the " +
			"resonance; then CMT's conservation laws hold for the true couplings too. Its error is measured " +
			"within 5 half-widths: for the paper's CMT₁, whose direct path is empty space, " +
			"and for the textbook's CMT₃.",
	},
	Sweep: {
		Name: "sweep", Key: "7", Panels: []string{"tracks", "map", "cut", "errors"}, Map: true,
		Quantities: Efficiency + 1, Models: fittedModels, Summary: "Poles and spectrum against one parameter",
		Help: "The poles' tracks as the picked parameter runs over a range, beside the exact spectrum at each " +
			"value. Where two modes couple, their frequencies repel: an avoided crossing. V shows each model's " +
			"error, and c cuts the map at one frequency.",
	},
	Plane: {
		Name: "plane", Key: "8", Panels: []string{"portrait", "total"}, Map: true, Quantities: Efficiency,
		Models: everyModel, Summary: "The phase of S over the complex plane",
		Help: "S over the complex plane. The colour is its phase, and the shade changes where |S| doubles. The " +
			"colours whirl one way round a pole and the other way round a zero. The spectrum is the cut along " +
			"the real axis.",
	},
	Phasors: {
		Name: "phasors", Key: "9", Panels: []string{"phasors", "total"}, Quantities: Efficiency, Models: fittedModels,
		Summary: "S at one frequency, as a sum of arrows",
		Help: "S at the cursor as arrows, head to tail: the background, then each mode's term. Through a resonance " +
			"one arrow swings round its circle, and the others set the line's shape. A passive body stays within " +
			"the grey disc, where |S| is at most 1.",
	},
	Material: {
		Name: "material", Key: "i", Panels: []string{"n", "k"}, Summary: "Each material's n and k",
		Help: "Each material's n and k, as the scene is solved with them. A measured one is a fit by oscillators, " +
			"since modes need a causal model; your own table is the area beneath it. The fit usually errs far " +
			"more than QCMT does.",
	},
}

// Sheet returns a view's row.
func (v View) Sheet() *Sheet { return &Views[v] }

// Title is a view's name as it is shown.
func (v View) Title() string { return strings.ToUpper(v.Sheet().Name[:1]) + v.Sheet().Name[1:] }

// ViewNames lists the views' names, in order.
var ViewNames = func() (names []string) {
	for _, sheet := range Views {
		names = append(names, sheet.Name)
	}
	return names
}()

// ParseView reads a view's name or number.
func ParseView(name string) (View, error) {
	if i := slices.IndexFunc(Views, func(s Sheet) bool { return s.Key == name }); i >= 0 && name <= "9" {
		return View(i), nil
	}
	i, err := text.Choose("view", name, ViewNames)
	return View(i), err
}

// KeysOf lists the keys of the views that have something, as "1, 2 and 7".
func KeysOf(has func(Sheet) bool) string {
	var keys []string
	for _, sheet := range Views {
		if has(sheet) {
			keys = append(keys, sheet.Key)
		}
	}
	return strings.Join(keys[:len(keys)-1], ", ") + " and " + keys[len(keys)-1]
}
