package ui

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/history"
	"qcmt/ui/internal/recovery"
	"qcmt/ui/internal/view"
	"qcmt/ui/internal/watch"
)

// rescue is what saves edits from a closed window, and brings them back.
type rescue struct {
	folder recovery.Folder
	// covered holds, by epoch, the unsaved edits of the scenes that have given way to others.
	covered map[int]recovery.Edits
	// found is the fresh files that were there at the start, and offer the line on them, until the first key.
	found   []recovery.Kept
	offer   string
	touched bool
	// taken is the files that have been brought back. They stay until the end, in case the program is killed.
	taken []recovery.Kept
	// quitting says that the user has asked to leave, and so will see the last words.
	quitting bool
}

type offerMsg struct {
	found []recovery.Kept
	words string
}

// findEdits offers the newest fresh edits that can be opened. It fits no table.
func findEdits(folder recovery.Folder) tea.Cmd {
	return func() tea.Msg {
		ended, cancel := context.WithCancel(context.Background())
		cancel()
		msg := offerMsg{found: slices.DeleteFunc(folder.List(), func(k recovery.Kept) bool { return !k.IsFresh() })}
		for _, k := range msg.found {
			if edits, err := k.Open(ended); err == nil || errors.Is(err, context.Canceled) {
				msg.words = "ctrl+r brings back unsaved edits (" + describe(k, edits.Origin) + ")."
				break
			}
		}
		return msg
	}
}

func describe(k recovery.Kept, origin string) string {
	return k.Time.Format("2 Jan 15:04") + ", " + text.Plain(filepath.Base(origin))
}

// offerLine is "" once the user has begun to work.
func (r *rescue) offerLine() string {
	if r.touched {
		return ""
	}
	return r.offer
}

// recovered is kept edits, opened.
type recovered struct {
	file   recovery.Kept
	scene  model.Scene
	origin history.Origin
	more   bool // there are older files
}

var errNothingKept = errors.New("no unsaved edits are kept; they are when a window closes on them")

// openNewest opens the first of some files that can be opened. If none can, the error is that of the first.
func openNewest(ctx context.Context, files []recovery.Kept) (r recovered, first error) {
	for i, k := range files {
		edits, err := k.Open(ctx)
		if errors.Is(err, context.Canceled) {
			return r, err
		}
		if err != nil {
			if first == nil {
				first = fmt.Errorf("the kept edits cannot be opened: %w", err)
			}
			continue
		}
		source := control.Source{Name: edits.Origin}
		r = recovered{k, edits.Scene, history.Origin{Source: source, Stamp: watch.StampOf(source.Paths())},
			i+1 < len(files)}
		if r.origin.Stamp.Gone != "" { // The edits stand without their origin.
			return r, nil
		}
		if r.origin.Scene, err = model.OpenContext(ctx, source.Name); errors.Is(err, context.Canceled) {
			return r, err
		}
		return r, nil
	}
	if first == nil {
		first = errNothingKept
	}
	return r, first
}

// recoverEdits opens the newest kept edits. They are then unsaved again, and this explorer's to keep.
func recoverEdits(e *explorer) reply {
	files := slices.DeleteFunc(e.rescue.folder.List(), func(k recovery.Kept) bool {
		return slices.ContainsFunc(e.rescue.taken, k.Is)
	})
	open := func(ctx context.Context) (recovered, error) { return openNewest(ctx, files) }
	return editThen(e, open, func(e *explorer, r recovered, err error) reply {
		if err != nil {
			return refuse(err)
		}
		leaving(e)
		e.open(view.Open(r.scene), r.origin)
		e.lesson.Showing, e.rescue.taken = false, append(e.rescue.taken, r.file)
		e.rescue.covered[e.state.Epoch] = e.edits() // An undo would cover them.
		words := "The edits are back (" + describe(r.file, r.origin.Name) + "); s saves them"
		if r.more {
			words += "; ctrl+r has more"
		}
		return say(words + ".")
	})
}

func (e *explorer) edits() recovery.Edits {
	return recovery.Edits{Origin: e.origin.Name, Scene: e.state.AsShown()}
}

func quit(e *explorer) reply {
	e.rescue.quitting = true
	return reply{cmd: tea.Quit}
}

// keepEdits ends a session. Unless the user has quit, every scene's unsaved edits are kept, the present one's last.
func keepEdits(e *explorer) (err error) {
	r := &e.rescue
	if r.quitting {
		for _, k := range slices.Concat(r.found, r.taken) {
			k.PassOver()
		}
		return nil
	}
	delete(r.covered, e.state.Epoch)
	for _, epoch := range slices.Sorted(maps.Keys(r.covered)) {
		err = errors.Join(err, r.folder.Keep(r.covered[epoch]))
	}
	if e.unsaved() {
		err = errors.Join(err, r.folder.Keep(e.edits()))
	}
	if err == nil { // They have been saved, or kept anew.
		for _, k := range r.taken {
			k.Delete()
		}
	}
	return err
}
