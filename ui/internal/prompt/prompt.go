// Package prompt is a question on the message line.
package prompt

import (
	"strings"

	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/ui/internal/figure"
	"qcmt/ui/internal/screen"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
)

// Result is what became of a question.
type Result int

// The results.
const (
	Pending Result = iota
	Answered
	Cancelled
)

// Complete returns whole answers that begin with what has been typed.
type Complete func(typed string) []string

// Model is a question and the answer so far.
type Model struct {
	question string
	input    textinput.Model
	complete Complete
	// offered says that the text is a suggestion, which typing or pasting replaces.
	offered bool
	yesOrNo bool
}

const longestAnswer = 1000

// Ask starts a question. The offer may be "", and complete nil.
func Ask(question, offer string, complete Complete) Model {
	input := textinput.New()
	input.Prompt, input.CharLimit, input.ShowSuggestions = "", longestAnswer, complete != nil
	input.KeyMap.Paste.SetEnabled(false) // It would run a clipboard program; the terminal's own paste works.
	input.SetStyles(textinput.Styles{})  // The cursor does not blink, so an idle screen costs nothing.
	input.SetValue(text.Plain(document.Spell(offer)))
	input.Focus()
	return Model{question: strings.TrimSpace(text.Plain(question)) + " ", input: input, complete: complete,
		offered: offer != ""}
}

// Confirm starts a question that one key answers.
func Confirm(question string) Model {
	m := Ask(question+" (y/n)", "", nil)
	m.yesOrNo = true
	return m
}

// Again returns the question with its answer as an offer, to be mended or typed anew.
func (m Model) Again() Model {
	m.offered = true
	m.input.CursorEnd()
	return m
}

// YesOrNo reports whether one key answers it.
func (m Model) YesOrNo() bool { return m.yesOrNo }

// Answer returns the text so far.
func (m Model) Answer() string { return strings.TrimSpace(m.input.Value()) }

// Hints lists the keys that it takes.
func (m Model) Hints() []key.Binding {
	if m.yesOrNo {
		return []key.Binding{screen.Hint("y", "yes"), screen.Hint("n", "no")}
	}
	hints := []key.Binding{screen.Hint("enter", "accept"), screen.Hint("esc", "cancel")}
	if len(m.input.MatchedSuggestions()) > 0 {
		hints = append(hints, screen.Hint("tab", "complete"), screen.Hint("↑↓", "another", "up", "down"))
	}
	return hints
}

// Update takes a key or a paste.
func (m Model) Update(msg tea.Msg) (Model, Result) {
	press, isKey := msg.(tea.KeyPressMsg)
	switch name := press.String(); {
	case m.yesOrNo && !isKey:
		return m, Pending
	case m.yesOrNo && strings.EqualFold(name, "y"), !m.yesOrNo && name == "enter" && m.Answer() != "":
		return m, Answered
	case m.yesOrNo, name == "esc", name == "enter":
		return m, Cancelled
	case name == "tab" && len(m.input.MatchedSuggestions()) > 0:
		// The input's own completion would keep the typed letters' case, which matters in a unit or a path.
		m.input.SetValue(m.input.CurrentSuggestion())
		m.input.CursorEnd()
	default:
		if m.offered && (!isKey || press.Text != "") {
			m.input.SetValue("")
		}
		m.input, _ = m.input.Update(msg)
	}
	m.offered = false
	if m.complete != nil {
		m.input.SetSuggestions(m.complete(m.input.Value()))
	}
	return m, Pending
}

// View returns the question and the answer, scrolled so that the cursor shows.
func (m Model) View(look screen.Look, width int) string {
	room := 20
	if m.yesOrNo {
		room = 2
	}
	question := look.Spell(m.question)
	if excess := look.Width(question) + room - width; excess > 0 {
		mark := look.Spell("…")
		question = ansi.TruncateLeft(question, excess+look.Width(mark), mark)
	}
	m.input.SetStyles(textinput.Styles{Focused: textinput.StyleState{
		Text: look.Gloss(screen.Style{Reverse: m.offered}), Suggestion: look.Gloss(screen.In(figure.Dim)),
	}})
	m.input.SetWidth(max(width-look.Width(question)-1, 1))
	m.input.SetCursor(m.input.Position()) // This scrolls.
	return look.Gloss(screen.Style{Ink: figure.Accent, Strong: true}).Render(question) + m.input.View()
}
