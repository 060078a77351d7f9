package worker

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"

	"qcmt/model"
	"qcmt/ui/internal/view"
)

// A frame takes 100 ms on a clock of the test's own, and a newer edit comes at once.
func TestOnlyASlowBodysFrameIsWaitedFor(t *testing.T) {
	for repeat, shown := range map[string]bool{"1": false, "80": true} {
		synctest.Test(t, func(t *testing.T) {
			s, err := model.Open("slab", "repeat="+repeat)
			if err != nil {
				t.Fatal(err)
			}
			m := New(func(time.Duration, tea.Msg) tea.Cmd { return nil })
			m.Draw = func(_ *view.Builder, ctx context.Context, state view.State) (*view.Frame, error) {
				time.Sleep(100 * time.Millisecond)
				return &view.Frame{State: state}, ctx.Err()
			}
			job, newer := m.Sync(t.Context(), view.State{Scene: s}), view.State{Scene: s, Cursor: 1}
			m.Sync(t.Context(), newer)
			if m.Update(job(), newer, Free); (m.Frame != nil) != shown {
				t.Errorf("with %s layers a frame is shown: %t", repeat, m.Frame != nil)
			}
		})
	}
}
