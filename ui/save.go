package ui

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"regexp"
	"strings"
	"sync"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/display"
	"qcmt/internal/document"
	"qcmt/internal/text"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/export"
	"qcmt/ui/internal/history"
	"qcmt/ui/internal/prompt"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/view"
	"qcmt/ui/internal/watch"
)

// file is something to be saved under a name that is yet to be asked for.
type file struct {
	question, offer string
	// name completes and checks a typed name.
	name    func(typed string) (string, error)
	content func(path string) ([]byte, error)
	// state is the one whose scene is in the file, if any.
	state *view.State
}

type writtenMsg struct {
	path  string
	state *view.State
	entry *entry // that gave the name
	err   error
}

var extension = regexp.MustCompile(`\.[A-Za-z]{1,5}$`)

// ending adds an extension to a name that has none. The end of n4.5 is no extension.
func ending(usual string) func(string) (string, error) {
	return func(typed string) (string, error) {
		if last := typed[strings.LastIndexAny(typed,
			`/\`)+1:]; last == "" || last == "." || last == ".." || typed == "~" {
			return "", fmt.Errorf("%s is a folder; add a name for the file", text.Quote(typed))
		}
		if extension.MatchString(typed) {
			return typed, nil
		}
		return typed + usual, nil
	}
}

// save asks for a name, and before it overwrites.
func save(e *explorer, f file) reply {
	return ask(e, prompt.Ask(f.question, f.offer, prompt.Paths), func(e *explorer, typed string) reply {
		path, err := f.name(document.ExpandHome(document.Unquote(typed)))
		if err == nil {
			err = document.CheckWrite(path)
		}
		if err != nil {
			return refuse(err)
		}
		named := e.entry
		begin := func(e *explorer, _ string) reply { return write(e.writing, path, f, named) }
		if _, err := os.Stat(path); err != nil {
			return begin(e, "")
		}
		loss := ""
		if f.state != nil && hasComments(path) {
			loss = ", and its comments would be lost"
		}
		return ask(e, prompt.Confirm(path+" exists"+loss+". Overwrite it?"), begin)
	})
}

func hasComments(path string) bool {
	data, err := document.Read(path)
	return err == nil && document.HasComments(data)
}

// write starts at once, rather than in the command, so that quitting cannot drop it.
func write(writing *sync.WaitGroup, path string, f file, named *entry) reply {
	done := make(chan tea.Msg, 1)
	writing.Go(func() { done <- writtenMsg{path, f.state, named, writeFile(path, f.content)} })
	return reply{words: "Writing " + path + "…", cmd: func() tea.Msg { return <-done }}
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

func written(e *explorer, msg writtenMsg) reply {
	if msg.err == nil && msg.state != nil {
		delete(e.rescue.covered, msg.state.Epoch)
	}
	if msg.err == nil && msg.state != nil && msg.state.Epoch == e.state.Epoch {
		source := control.Source{Name: msg.path}
		e.origin = history.Origin{Source: source, Scene: msg.state.AsShown(), Stamp: watch.StampOf(source.Paths())}
		e.saved = msg.state.Scene
	}
	return reply{words: "Saved " + msg.path + ".", err: msg.err}
}

func stem(e *explorer) string { return extension.ReplaceAllString(e.origin.Name, "") }

func saveScene(e *explorer) reply {
	state := e.state
	content := func(path string) ([]byte, error) { return state.AsShown().MarshalFor(path), nil }
	return save(e, file{"Save the scene as:", stem(e) + ".toml", ending(".toml"), content, &state})
}

// withFrame runs a function on the frame on screen if that is the state's own, or says why not.
func withFrame(e *explorer, run func(f *view.Frame, offer string) reply) reply {
	f := e.solved()
	if f == nil || e.worker.Stale || f.Unfinished && f.State.View != display.Sweep {
		return say("The figure is not ready; try again when it is drawn.")
	}
	return run(f, stem(e)+"-"+display.ViewNames[f.State.View])
}

func saveFigure(e *explorer) reply {
	name := func(typed string) (string, error) {
		path, err := ending(".svg")(typed)
		return path, cmp.Or(err, export.Check(path))
	}
	return withFrame(e, func(f *view.Frame, offer string) reply {
		shown, weight := f.Printable(render(e).plots.Shown(*e.worker.Figure)), export.WeightOf(e.look.Bold)
		content := func(path string) ([]byte, error) { return weight.Render(path, shown) }
		return save(e, file{"Save the figure (.svg, .png or .pdf) as:", offer + ".svg", name, content, nil})
	})
}

func saveCurves(e *explorer) reply {
	return withFrame(e, func(f *view.Frame, offer string) reply {
		content := func(string) ([]byte, error) {
			var data bytes.Buffer
			err := f.Data().Write(&data, report.CSV)
			return data.Bytes(), err
		}
		return save(e, file{"Save the curves as:", offer + ".csv", ending(".csv"), content, nil})
	})
}
