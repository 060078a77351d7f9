package pixels

import (
	"image"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"qcmt/ui/internal/chart"
)

func TestAPanicWhileDrawingIsOursAndLeavesText(t *testing.T) {
	m := New(func(string) string { return "" }, nil)
	m.Update(tea.ImageSupportMsg{Protocol: tea.ImageProtocolKitty, CellWidth: 8, CellHeight: 16})
	withoutPanel := chart.Placed{Area: image.Rect(0, 0, 9, 9)}
	m.Update(m.Sync(func() Scenery { return Scenery{Panels: []chart.Placed{withoutPanel}} })())
	if m.Able() || !strings.Contains(m.Obstacle(), "an internal error") {
		t.Errorf("the obstacle is %q", m.Obstacle())
	}
}
