// Package watch says when files change.
package watch

import (
	"context"
	"os"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"
)

const interval = 250 * time.Millisecond

// Stamp changes when one of some files does.
type Stamp struct {
	modified, size int64
	// Gone is a file that is missing, or cannot be read twice.
	Gone string
}

// StampOf returns the present stamp.
func StampOf(paths []string) (s Stamp) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			return Stamp{Gone: path}
		}
		s.modified, s.size = s.modified+info.ModTime().UnixNano(), s.size+info.Size()
	}
	return s
}

// ChangedMsg says that some files have a new stamp.
type ChangedMsg struct {
	Paths []string
	Stamp
}

// Model is the files that are being watched.
type Model struct {
	paths []string
	stamp Stamp
	stop  context.CancelFunc
}

// Sync starts to watch files for a change from a stamp, unless that is under way.
func (m *Model) Sync(ctx context.Context, paths []string, stamp Stamp) tea.Cmd {
	if slices.Equal(paths, m.paths) && stamp == m.stamp && m.stop != nil {
		return nil
	}
	m.Stop()
	m.paths, m.stamp = paths, stamp
	ctx, m.stop = context.WithCancel(ctx)
	if len(paths) == 0 {
		return nil
	}
	return func() tea.Msg { return await(ctx, paths, stamp) }
}

// Follow is Sync from the stamp that the files had when they were first named, or when Update last took one.
func (m *Model) Follow(ctx context.Context, paths []string) tea.Cmd {
	if slices.Equal(paths, m.paths) {
		return m.Sync(ctx, paths, m.stamp)
	}
	return m.Sync(ctx, paths, StampOf(paths))
}

// Update reports whether a change is of the files that are followed, and takes its stamp.
func (m *Model) Update(msg ChangedMsg) bool {
	if !slices.Equal(msg.Paths, m.paths) {
		return false
	}
	m.Stop()
	m.stamp, m.stop = msg.Stamp, nil
	return true
}

// Stop ends the wait.
func (m *Model) Stop() {
	if m.stop != nil {
		m.stop()
	}
}

// await waits for a change, and then for the files to stay still for an interval, since editors write in pieces.
func await(ctx context.Context, paths []string, known Stamp) tea.Msg {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for last := known; ; {
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
		}
		now := StampOf(paths)
		if now != known && now == last {
			return ChangedMsg{paths, now}
		}
		last = now
	}
}
