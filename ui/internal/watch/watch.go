// Package watch reads a scene's file again when it changes.
package watch

import (
	"context"
	"fmt"
	"os"
	"reflect"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/document"
	"qcmt/model"
	"qcmt/ui/internal/control"
)

const interval = 250 * time.Millisecond

// Stamp changes when a file does. It is zero for a preset, and for a file that is missing or cannot be read twice.
type Stamp struct{ modified, size int64 }

// StampOf returns a source's present stamp.
func StampOf(source control.Source) Stamp {
	info, err := os.Stat(document.ExpandHome(source.Name))
	if err != nil || !source.IsFile() || !info.Mode().IsRegular() {
		return Stamp{}
	}
	return Stamp{info.ModTime().UnixNano(), info.Size()}
}

// ChangedMsg is a scene's file as it is now.
type ChangedMsg struct {
	Name  string
	Stamp Stamp
	Scene model.Scene
	Err   error
}

// Model is the file that is being watched.
type Model struct {
	source control.Source
	stamp  Stamp
	stop   context.CancelFunc
}

// Sync starts to watch a source for a change from a stamp, unless that is under way.
func (m *Model) Sync(ctx context.Context, source control.Source, stamp Stamp) tea.Cmd {
	if reflect.DeepEqual(source, m.source) && stamp == m.stamp {
		return nil
	}
	m.Stop()
	m.source, m.stamp = source, stamp
	if !source.IsFile() {
		return nil
	}
	ctx, m.stop = context.WithCancel(ctx)
	return func() tea.Msg { return await(ctx, source, stamp) }
}

// Stop ends the wait.
func (m *Model) Stop() {
	if m.stop != nil {
		m.stop()
	}
}

// await waits for the file to change, and then to stay still for an interval, since editors write in pieces.
func await(ctx context.Context, source control.Source, known Stamp) tea.Msg {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for last := known; ; {
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
		}
		now := StampOf(source)
		if now == known || now != last {
			last = now
			continue
		}
		if now == (Stamp{}) {
			return ChangedMsg{Name: source.Name, Err: fmt.Errorf("%s is gone", source.Name)}
		}
		s, err := source.Open()
		return ChangedMsg{source.Name, now, s, err}
	}
}
