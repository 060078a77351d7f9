package ui

import (
	"context"
	"fmt"
	"os"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/internal/scene"
)

const watchInterval = 250 * time.Millisecond

// changedMsg is a scene's file as it is now.
type changedMsg struct {
	name  string
	scene scene.Scene
	err   error
	stamp string
}

func stampOf(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return "missing"
	}
	return fmt.Sprint(info.ModTime().UnixNano(), info.Size())
}

func (e *explorer) watch() {
	stamp := ""
	if e.origin.IsFile {
		stamp = stampOf(e.origin.Name)
	}
	e.watchFrom(stamp)
}

// watchFrom waits for the scene's file to change, and then to stay still for an interval, since editors write in pieces.
func (e *explorer) watchFrom(stamp string) {
	if e.watching != nil {
		e.watching()
	}
	if !e.origin.IsFile {
		return
	}
	ctx, cancel := context.WithCancel(e.ctx)
	e.watching = cancel
	source := e.origin.Source
	e.do(func() tea.Msg {
		ticker := time.NewTicker(watchInterval)
		defer ticker.Stop()
		for last := stamp; ; {
			select {
			case <-ctx.Done():
				return nil
			case <-ticker.C:
			}
			now := stampOf(source.Name)
			if now != stamp && now == last {
				s, _, err := scene.Open(source.Name, source.Sets...)
				return changedMsg{source.Name, s, err, now}
			}
			last = now
		}
	})
}

func (e *explorer) reload(msg changedMsg) {
	if msg.name != e.origin.Name {
		return
	}
	e.watchFrom(msg.stamp)
	if msg.stamp == "missing" {
		msg.err = fmt.Errorf("%s is gone", msg.name)
	}
	if msg.err != nil {
		e.accepted(fmt.Errorf("%w. The last good scene is kept", msg.err))
		return
	}
	e.edit(msg.scene, nil)
	e.origin.scene = msg.scene
	e.say("Reloaded " + msg.name + "; u goes back.")
}
