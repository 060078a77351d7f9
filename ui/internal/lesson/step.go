package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"qcmt/internal/display"
	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/physics"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/study"
	"qcmt/ui/internal/view"
)

// appliedKeys follow the scene and its settings, and are applied in this order.
var appliedKeys = []string{"breaks", "text", "answer", "goal", "view", "quantity", "pick", "mode", "only", "off",
	"cursor", "pulse_center", "pulse_width", "highlight", "panels", "panel", "expand", "equation", "model", "zeros",
	"zero", "play"}

var stepKeys = slices.Concat([]string{"scene", "set"}, appliedKeys, []string{"solved"})

// solvedKeys are those that a student's keys can change.
var solvedKeys = []string{"set", "view", "quantity", "mode", "only", "off", "cursor", "model", "zeros", "zero", "play"}

func readSteps(tables []*document.Value, folder string) (steps []Step, err error) {
	if len(tables) > MaxSteps {
		return nil, fmt.Errorf("%d steps are too many; allowed: up to %d", len(tables), MaxSteps)
	}
	name := ""
	for i, table := range tables {
		if table.Kind != document.Table {
			return nil, table.At(errors.New("start each step with a line [[step]]"))
		}
		for _, item := range table.Items {
			if !slices.Contains(stepKeys, item.Key) {
				return nil, item.At(text.Unknown("step key", item.Key, stepKeys))
			}
		}
		if given := table.Find("scene"); given != nil {
			name = scenePath(given.Text, folder)
		}
		if name == "" || table.Find("text") == nil {
			return nil, table.At(fmt.Errorf(`step %d needs a text, and the first step a scene, like scene = "sphere"`,
				i+1))
		}
		step, err := readStep(table, name)
		if err != nil {
			return nil, table.At(err)
		}
		steps = append(steps, step)
	}
	return steps, nil
}

func scenePath(name, folder string) string {
	if name = document.Unquote(name); !(control.Source{Name: name}).IsFile() || name == "" ||
		filepath.IsAbs(document.ExpandHome(name)) {
		return name
	}
	return filepath.Join(folder, filepath.FromSlash(strings.ReplaceAll(name, `\`, "/")))
}

// blame gives the lesson's line, even if the error has a line of the scene's file.
func blame(v *document.Value, err error) error { return &document.Error{Line: v.Line, Err: err} }

func readStep(table *document.Value, name string) (Step, error) {
	source := control.Source{Name: name}
	s, err := source.Open()
	if given := table.Find("scene"); err != nil && given != nil {
		return Step{}, blame(given, err)
	}
	if set := table.Find("set"); set != nil {
		source.Sets, err = set.Texts()
		if err != nil {
			return Step{}, blame(set, fmt.Errorf(`set: %w, like ["index=3"]`, err))
		}
		s, err = source.Open()
		if err != nil {
			return Step{}, blame(set, err)
		}
	}
	if err != nil {
		return Step{}, err
	}
	step := Step{State: view.Open(s), Source: source}
	if err := step.apply(table); err != nil {
		return step, err
	}
	if state := &step.State; state.View == display.Compare && state.Model != display.Exact && step.Panel == "" &&
		state.Panels == nil {
		state.Extra = "poles" // A step about one model speaks of its poles and zeros.
	}
	start := step.State
	step.State.Start = &start
	if solved := table.Find("solved"); solved != nil {
		return step, step.solve(solved)
	}
	return step, nil
}

func (s *Step) apply(table *document.Value) error {
	for _, key := range appliedKeys {
		if item := table.Find(key); item != nil {
			if err := s.set(item); err != nil {
				return item.At(err)
			}
			s.State.Asked = append(slices.Clone(s.State.Asked), strings.Replace(key, "panels", "panel", 1))
		}
	}
	return nil
}

// solve reads what the student changes by obeying the step, so that its answer can be printed.
func (s *Step) solve(table *document.Value) (err error) {
	if table.Kind != document.Table {
		return table.At(errors.New(`solved needs a table, like { set = ["index=6"] }`))
	}
	obeyed := *s
	obeyed.Play = false
	for _, item := range table.Items {
		switch item.Key {
		case "set":
			var sets []string
			if sets, err = item.Texts(); err == nil {
				obeyed.State.Scene, err = control.Source{Name: s.Source.Name, Sets: slices.Concat(s.Source.Sets,
					sets)}.Open()
			}
		case "only", "off":
			obeyed.State.Switches = study.Switches{}
		case "view":
			obeyed.State.Panels, obeyed.State.Extra = nil, ""
		default:
			_, err = text.Choose("key of solved", item.Key, solvedKeys)
		}
		if err != nil {
			return blame(item, err)
		}
	}
	err = obeyed.apply(table)
	if obeyed.Play {
		obeyed.State.Tick = obeyed.State.MiddleTick()
	}
	s.solved = &obeyed.State
	return err
}

// setList takes a key that may have several values.
func (s *Step) setList(item *document.Value) error {
	elements, err := item.Texts()
	switch {
	case err != nil:
	case item.Key == "panels" && len(elements) == 0:
		err = errors.New("name one or more")
	case item.Key == "panels":
		err = s.State.ShowOnly(elements, false)
	default:
		s.State.Switches.Only = s.State.Switches.Only || item.Key == "only"
		for _, element := range elements {
			err = cmp.Or(err, s.add(item.Key, element))
		}
	}
	if err != nil {
		return fmt.Errorf("%s: %w", item.Key, err)
	}
	return nil
}

func (s *Step) set(item *document.Value) error {
	if slices.Contains([]string{"only", "off", "highlight", "panels", "goal"}, item.Key) {
		return s.setList(item)
	}
	read := words
	if s.keepsLines && (item.Key == "text" || item.Key == "answer") {
		read = lines
	}
	word, err := read(item)
	if err != nil {
		return err
	}
	var choice int
	switch state := &s.State; item.Key {
	case "text":
		s.text, err = word, s.askFor(word)
	case "answer":
		s.answer, err = word, s.askFor(word)
	case "view":
		state.View, err = display.ParseView(word)
	case "quantity":
		state.Quantity, err = display.ParseQuantity(word)
	case "pick":
		var knob control.Knob
		knob, err = control.KnobOf(state.Scene, word)
		if knob.Key != state.Sweep.Key {
			state.Sweep = view.Range{Key: knob.Key}
		}
	case "mode":
		state.Mode, err = modeNumber(word)
	case "zero":
		state.Zeros = view.Shown
		state.Zero, err = modeNumber(word)
	case "zeros":
		choice, err = text.Choose("value of zeros", word, []string{"true", "false"})
		state.Zeros = [...]view.Showing{view.Shown, view.Hidden}[choice]
	case "model":
		state.Model, err = display.ParseModel(word)
	case "cursor":
		state.Cursor, err = state.Scene.ParseFrequency(word)
		if low, high := state.Scene.Range(); err == nil && (state.Cursor < low || state.Cursor > high) {
			err = fmt.Errorf("the cursor is outside the window; allowed: %s to %s", state.Scene.Window[0],
				state.Scene.Window[1])
		}
	case "pulse_center":
		state.Pulse.Center, err = state.Scene.ParseFrequency(word)
		err = cmp.Or(err, state.Pulse.Filled(state.Scene).Check(state.Scene))
	case "pulse_width":
		state.Pulse.Width, err = state.Scene.ParseTime(word)
		err = cmp.Or(err, state.Pulse.Filled(state.Scene).Check(state.Scene))
	case "panel":
		choice, err = text.Choose("panel", word, state.View.Sheet().Panels)
		s.Panel = state.View.Sheet().Panels[choice]
		state.Extra = s.Panel
	default:
		choice, err = text.Choose("value of "+item.Key, word, []string{"false", "true"})
		*map[string]*bool{"expand": &s.Expand, "equation": &state.Equation, "play": &s.Play,
			"breaks": &s.keepsLines}[item.Key] = choice == 1
	}
	return err
}

func modeNumber(word string) (study.ID, error) {
	n, err := strconv.Atoi(strings.TrimSpace(word))
	if err != nil || n < 1 || n > physics.MaxModes {
		return 0, fmt.Errorf("%s is not a mode or a zero; allowed: its number in the window, from 1", text.Quote(word))
	}
	return study.ID(n), nil
}

// add takes one element of a list: a mode's number, or a name.
func (s *Step) add(key, word string) error {
	id, notAMode := modeNumber(word)
	w := &s.State.Switches
	switch {
	case key == "goal":
		return s.addCondition(word)
	case key == "highlight":
		s.State.Highlight = append(s.State.Highlight, word)
		if _, err := text.Choose("curve", word, view.CurveNames); err != nil && notAMode != nil {
			return fmt.Errorf("%w, or a mode's number", err)
		}
	case notAMode == nil:
		if w.On(id) == (key == "off") {
			*w = w.Toggled(id)
		}
	case key == "only":
		return notAMode
	default:
		i, err := text.Choose("term", word, []string{"born", "static", "negative", "continuum"})
		if err != nil {
			return fmt.Errorf("%w, or a mode's number", err)
		}
		*[...]*bool{&w.NoBorn, &w.NoStatic, &w.NoNegative, &w.NoContinuum}[i] = true
	}
	return nil
}
