package ui

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/document"
	"qcmt/internal/export"
	"qcmt/internal/report"
	"qcmt/internal/scene"
	"qcmt/internal/units"
	"qcmt/internal/view"
)

// asShown returns the scene with the present view as its opening one.
func (e *explorer) asShown() scene.Scene {
	s := e.state.Scene
	s.Opening.View, s.Opening.Quantity = e.state.View, e.state.Quantity
	if e.state.View == scene.Sweep {
		knob, r := e.state.Swept()
		if _, opened := view.Open(s).Swept(); opened.Key != r.Key || opened.From != r.From || opened.To != r.To {
			s.Opening.Pick, s.Opening.Sweep = r.Key, [2]units.Quantity{{Value: r.From, Unit: knob.Value.Unit}, {Value: r.To, Unit: knob.Value.Unit}}
		}
	}
	return s
}

func (e *explorer) stem() string {
	return strings.TrimSuffix(e.origin.Name, filepath.Ext(e.origin.Name))
}

type writtenMsg struct {
	path  string
	saved *scene.Scene
	err   error
}

// write asks for a name, and before it overwrites. The file is made and written off the input's goroutine.
func (e *explorer) write(question, offer string, saved *scene.Scene, check func(string) error, content func(path string) ([]byte, error)) {
	e.ask(question, offer, func(path string) {
		if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
			path = filepath.Join(home, path[2:])
		}
		if filepath.Ext(path) == "" && !strings.HasSuffix(path, "/") {
			path += filepath.Ext(offer)
		}
		if check != nil && !e.accepted(check(path)) {
			return
		}
		begin := func() {
			e.say("Writing " + path + "…")
			e.writing.Add(1)
			written := make(chan tea.Msg, 1)
			go func() {
				defer e.writing.Done()
				written <- writtenMsg{path, saved, writeFile(path, content)}
			}()
			e.do(func() tea.Msg { return <-written })
		}
		if _, err := os.Lstat(path); err == nil {
			e.confirm(path+" exists. Overwrite it?", begin)
		} else {
			begin()
		}
	})
}

func writeFile(path string, content func(string) ([]byte, error)) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("an internal error stopped the writing of %s (%v)", path, cause)
		}
	}()
	data, err := content(path)
	if err != nil {
		return err
	}
	return document.Write(path, data)
}

func (e *explorer) written(msg writtenMsg) {
	if !e.accepted(msg.err) {
		return
	}
	e.say("Saved " + msg.path + ".")
	if msg.saved != nil {
		e.origin = origin{scene.Source{Name: msg.path, IsFile: true}, *msg.saved}
		e.watch()
	}
}

func (e *explorer) save() {
	s := e.asShown()
	e.write("Save the scene as:", e.stem()+".toml", &s, nil, func(string) ([]byte, error) { return s.Marshal(), nil })
}

// finished returns the frame on screen if it is the state's own, or says why not.
func (e *explorer) finished() *view.Frame {
	if f := e.solved(); f != nil && !e.worker.stale && (!f.Unfinished || f.State.View == scene.Sweep) {
		return f
	}
	e.say("The figure is not ready; try again when it is drawn.")
	return nil
}

func (e *explorer) saveFigure() {
	if f := e.finished(); f != nil {
		name := e.stem() + "-" + scene.ViewNames[f.State.View] + ".svg"
		e.write("Save the figure (.svg, .png or .pdf) as:", name, nil, export.Check, func(path string) ([]byte, error) { return export.Render(path, f.Printable()) })
	}
}

func (e *explorer) saveCurves() {
	if f := e.finished(); f != nil {
		e.write("Save the curves as:", e.stem()+"-"+scene.ViewNames[f.State.View]+".csv", nil, nil, func(string) ([]byte, error) {
			var data bytes.Buffer
			err := f.Data().Write(&data, report.CSV)
			return data.Bytes(), err
		})
	}
}
