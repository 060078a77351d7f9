package lesson

import (
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/ui/internal/view"
)

var placeholder = regexp.MustCompile(`\{\{|\}\}|\{[^{}]*\}`)

// mark is what stands in braces: a figure, or words that depend on how it has changed since the step began.
type mark struct {
	fact  string
	words []string // for more, less and the same
}

func readMark(braced string) mark {
	name, words, compared := strings.Cut(strings.Trim(braced, "{}"), ":")
	m := mark{fact: text.Fold(name)}
	if compared {
		m.words = strings.Split(words, "|")
	}
	return m
}

func (m mark) filled(facts map[string]string) string {
	now, known := facts[m.fact]
	switch {
	case !known && m.words != nil && facts != nil:
		return strings.Join(m.words, " / ")
	case !known:
		return "…"
	case m.words == nil:
		return now
	}
	x, isNumber := numberIn(now)
	before, wasNumber := numberIn(facts[view.AtStart+m.fact])
	switch {
	case !isNumber || !wasNumber:
		return view.Missing
	case x > before:
		return m.words[0]
	case x < before:
		return m.words[1]
	}
	return m.words[2]
}

func fill(words string, facts map[string]string) string {
	return placeholder.ReplaceAllStringFunc(words, func(braced string) string {
		if braced == "{{" || braced == "}}" {
			return braced[:1]
		}
		return readMark(braced).filled(facts)
	})
}

// Text returns the step's words, with the figures of a frame filled in. Without them it shows dots.
func (s Step) Text(facts map[string]string) string { return fill(s.text, facts) }

// startOnly keeps the figures that no key changes.
func startOnly(facts map[string]string) map[string]string {
	kept := maps.Clone(facts)
	maps.DeleteFunc(kept, func(name, _ string) bool { return !strings.HasPrefix(name, view.AtStart) })
	return kept
}

// whole reports whether every figure that some words name exists.
func whole(words string, facts map[string]string) bool {
	return !slices.ContainsFunc(placeholder.FindAllString(words, -1), func(braced string) bool {
		return readMark(braced).filled(facts) == view.Missing
	})
}

const astray = "What this step speaks of is gone for now, as when its mode has left the window. u undoes an edit."

// Words is the step's answer when that is due, and otherwise its Text. Neither is shown with a figure missing.
func (s Step) Words(now view.State, facts map[string]string) string {
	due := s.Reached(facts) || s.goal == nil && s.acted(now)
	switch {
	case due && s.answer != "" && whole(s.answer, facts):
		return fill(s.answer, facts)
	case whole(s.text, facts) || now.Scene.Equal(s.State.Scene):
		return s.Text(facts)
	}
	return astray
}

// acted reports whether what is shown has changed. Freezing a ghost is only a preparation.
func (s Step) acted(now view.State) bool {
	start := s.State
	return !now.Scene.Equal(start.Scene) || now.View != start.View || now.Quantity != start.Quantity || now.Tick > 0 ||
		!reflect.DeepEqual(now.Switches, start.Switches) || now.Picks > 0 ||
		now.Model != start.Model || now.ShowsZeros() != start.ShowsZeros() ||
		now.View == display.Phasors && now.Cursor != start.Cursor
}

// askFor has the view measure the figures that some words name.
func (s *Step) askFor(words string) error {
	for _, braced := range placeholder.FindAllString(words, -1) {
		if braced == "{{" || braced == "}}" {
			continue
		}
		m := readMark(braced)
		if err := view.CheckFact(m.fact); err != nil {
			return fmt.Errorf("%w. For a plain brace write {{ or }}", err)
		}
		s.State.Facts = append(s.State.Facts, m.fact)
		if m.words == nil {
			continue
		}
		if len(m.words) != 3 || strings.HasPrefix(m.fact, view.AtStart) {
			return fmt.Errorf("%s needs a figure and three wordings, like {q:rose|fell|stayed}", text.Quote(braced))
		}
		s.State.Facts = append(s.State.Facts, view.AtStart+m.fact)
	}
	return nil
}
