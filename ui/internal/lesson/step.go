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

// stepKeys is in the order in which they are applied.
var stepKeys = []string{"scene", "set", "text", "answer", "view", "quantity", "pick", "mode", "only", "off", "cursor",
	"highlight", "panel", "expand", "equation", "model", "zeros", "zero"}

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
	for _, key := range stepKeys[2:] {
		if item := table.Find(key); item != nil {
			if err := step.set(item); err != nil {
				return step, item.At(err)
			}
		}
	}
	if state := &step.State; state.View == display.Compare && state.Model != display.Exact && step.Panel == "" {
		state.Extra = "poles" // A step about one model speaks of its poles and zeros.
	}
	start := step.State
	step.State.Start = &start
	return step, nil
}

func (s *Step) set(item *document.Value) error {
	if item.Key == "only" || item.Key == "off" || item.Key == "highlight" {
		s.State.Switches.Only = s.State.Switches.Only || item.Key == "only"
		elements, err := item.Texts()
		for _, element := range elements {
			err = cmp.Or(err, s.add(item.Key, element))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", item.Key, err)
		}
		return nil
	}
	word, err := words(item)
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
	case "panel":
		choice, err = text.Choose("panel", word, state.View.Sheet().Panels)
		s.Panel = state.View.Sheet().Panels[choice]
		state.Extra = s.Panel
	default:
		choice, err = text.Choose("value of "+item.Key, word, []string{"false", "true"})
		*map[string]*bool{"expand": &s.Expand, "equation": &state.Equation}[item.Key] = choice == 1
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
