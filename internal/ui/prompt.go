package ui

import (
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"qcmt/internal/figure"
	"qcmt/internal/screen"
	"qcmt/internal/text"
)

// prompt is a question on the message line.
type prompt struct {
	question string
	input    textinput.Model
	// offered says that the text is a suggestion, which typing replaces.
	offered bool
	yesOrNo bool
	then    func(answer string)
}

func (e *explorer) ask(question, offer string, then func(string)) {
	input := textinput.New()
	input.CharLimit = 1000
	input.KeyMap.Paste.SetEnabled(false) // It would run a clipboard program; the terminal's own paste works.
	input.SetValue(offer)
	input.Focus()
	e.prompt, e.motion.playing = &prompt{question: strings.TrimSpace(text.Plain(question)) + " ", input: input, offered: offer != "", then: then}, false
}

func (e *explorer) confirm(question string, then func()) {
	e.ask(question+" (y/n)", "", func(string) { then() })
	e.prompt.yesOrNo = true
}

func (e *explorer) answer(msg tea.KeyPressMsg) {
	p, name := e.prompt, msg.String()
	typed := strings.TrimSpace(p.input.Value())
	switch {
	case p.yesOrNo && strings.EqualFold(name, "y") || !p.yesOrNo && name == "enter" && typed != "":
		e.prompt = nil
		p.then(typed)
	case p.yesOrNo || name == "esc" || name == "enter":
		e.prompt = nil
		e.say("Nothing was changed.")
	default:
		if p.offered && msg.Text != "" {
			p.input.SetValue("")
		}
		p.offered = false
		p.input, _ = p.input.Update(msg)
	}
}

// draw writes the question and the answer so far, scrolled so that the cursor shows.
func (p *prompt) draw(g *screen.Grid, y int) {
	end := g.Max.X
	room := 20
	if p.yesOrNo {
		room = 2
	}
	question := []rune(p.question)
	for g.Width(string(question)) > end-1-room {
		question = append([]rune("…"), question[2:]...)
	}
	x := g.Write(1, y, end, string(question), screen.Style{Ink: figure.Accent, Strong: true})
	value := []rune(p.input.Value() + " ")
	first, at := 0, min(p.input.Position(), len(value)-1)
	for first = at; first > 0 && g.Width(string(value[first-1:at+1])) <= end-x; {
		first--
	}
	x = g.Write(x, y, end, string(value[first:at]), screen.Style{Reverse: p.offered})
	x = g.Write(x, y, end, string(value[at]), screen.Style{Reverse: !p.offered})
	g.Write(x, y, end, string(value[at+1:]), screen.Style{})
}
